package dev.polyinv.check.affine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ZonotopeTest {
    @Test
    void holdsTheExactExtremesAndLittleMore() {
        Random random = new Random(1);
        for (int i = 0; i < 1000; i++) {
            int size = 1 + i % 5;
            double scale = i % 7 == 0 ? 0x1p-540 : 1;
            double centres = scale * random.nextInt(2);
            double widths = scale * random.nextInt(2);
            List<Interval> box = random.doubles(size, -1, 1)
                    .mapToObj(c -> Interval.point(c * centres).widen(widths * random.nextDouble()))
                    .toList();
            List<double[]> generators = Stream.generate(
                            () -> random.doubles(size, -scale, scale).toArray())
                    .limit(random.nextInt(3))
                    .toList();
            double[] v = random.doubles(size, -scale, scale).toArray();
            double floor = i % 11 == 0 ? 0.5 : 0;
            Interval range = new Zonotope(box, generators, floor).along(v);
            double hi = highest(box, generators, v).plus(Rational.of(floor)).ceilingDouble();
            double[] opposite = Arrays.stream(v).map(weight -> -weight).toArray();
            double lo =
                    -highest(box, generators, opposite).plus(Rational.of(floor)).ceilingDouble();
            assertTrue(range.contains(new Interval(lo, hi)), "case " + i);
            assertTrue(new Interval(lo, hi).widen(1e-13).contains(range), "case " + i);
        }
    }

    @Test
    void countsEachRoundingOfALongSum() {
        // Each small entry is lost when it is added to the first.
        List<Interval> box = new ArrayList<>(Collections.nCopies(40, Interval.point(0x1p-53)));
        box.set(0, Interval.ONE);
        double[] ones = box.stream().mapToDouble(side -> 1).toArray();
        assertTrue(new Zonotope(box, List.of(), 0).along(ones).hi() >= 1 + 40 * 0x1p-53);
        List<double[]> generators =
                box.stream().map(side -> new double[] {side.hi()}).toList();
        assertTrue(new Zonotope(List.of(Interval.ZERO), generators, 0)
                        .along(new double[] {1})
                        .hi()
                >= 1 + 40 * 0x1p-53);
    }

    @Test
    void isUnboundedOnlyAlongAnUnboundedSideOrAfterOverflow() {
        Zonotope spread = new Zonotope(List.of(Interval.ENTIRE, Interval.point(1e300)), List.of(), 0);
        assertEquals(Interval.ENTIRE, spread.along(new double[] {1e-300, 0}));
        assertEquals(Interval.ENTIRE, spread.along(new double[] {0, 1e10}));
        assertEquals(Interval.ENTIRE, spread.along(new double[] {0, Double.NaN}));
        assertTrue(spread.along(new double[] {0, 1}).isBounded());
    }

    private static Rational highest(List<Interval> box, List<double[]> generators, double[] v) {
        Rational sum = dot(
                v,
                IntStream.range(0, v.length)
                        .mapToDouble(
                                k -> v[k] > 0 ? box.get(k).hi() : box.get(k).lo())
                        .toArray());
        return generators.stream().map(g -> dot(v, g).abs()).reduce(sum, Rational::plus);
    }

    static Rational dot(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToObj(k -> Rational.of(a[k]).times(Rational.of(b[k])))
                .reduce(Rational.ZERO, Rational::plus);
    }
}
