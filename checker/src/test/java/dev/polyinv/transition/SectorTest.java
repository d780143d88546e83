package dev.polyinv.transition;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Elementary;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** What a lifted transition says of a library function, and of an extreme. */
class SectorTest {
    private static final double ROUNDING = 1e-12;

    @Test
    void theChordsOfTanhFromZeroFallFromOneToThatOfTheFartherEnd() {
        for (Interval range : List.of(new Interval(-2, 1), new Interval(0, 2))) {
            Interval slopes = Chords.slopes(Elementary.TANH, 0, range);
            assertTrue(slopes.contains(new Interval(Math.tanh(2) / 2, 1)), slopes.toString());
            assertEquals(Math.tanh(2) / 2, slopes.lo(), 0.01);
            assertEquals(1, slopes.hi(), 0.01);
        }
    }

    /** The least slope of sin(x)/x is at x = 4.4934, inside a piece. */
    @Test
    void findsAnExtremeChordThatEndsInsideTheRange() {
        double least = Chords.slopes(Elementary.SIN, 0, new Interval(0, 7)).lo();
        assertTrue(-0.26 < least && least <= Math.sin(4.4934) / 4.4934, "" + least);
    }

    /** Equal steps from the anchor add up to 0, since the end is less than an ulp of it. */
    @Test
    void reachesAnEndThatRoundingWouldMiss() {
        Interval slopes = Chords.slopes(Elementary.EXP, -1e20, new Interval(-1e20, 100));
        assertTrue(slopes.contains(Math.exp(100) / 1e20), slopes.toString());
    }

    @Test
    void admitsTheGraphOfEachFunction() {
        List<Interval> ranges = List.of(new Interval(0.1, 0.9), new Interval(-0.6, 0.9), new Interval(-3, 7));
        for (Operation operation : Operation.values()) {
            for (Interval range : operation.elementary().isPresent() ? ranges : List.<Interval>of()) {
                Elementary function = operation.elementary().orElseThrow();
                Transition step = lifted(range, b -> b.apply(operation, b.get("x")));
                for (int i = 0; i <= 40 && step.updates().get(0).isFinite(); i++) {
                    double x = Math.min(range.hi(), range.lo() + i * range.width() / 40);
                    assertTrue(admits(step, x, function.range(Interval.point(x)).midpoint()), operation + " at " + x);
                }
            }
        }
    }

    @Test
    void excludesWhatLiesInTheStripButNotInTheSectorAndTheReverse() {
        Transition tanh = lifted(Interval.symmetric(2), b -> b.apply(Operation.TANH, b.get("x")));
        assertTrue(admits(tanh, 0.1, 0.099));
        assertFalse(admits(tanh, 0.1, 0.103));
        assertFalse(admits(tanh, 0.1, 0.045));
        assertFalse(admits(tanh, 2, 1.8));
    }

    @Test
    void anExtremeIsOneOfItsOperands() {
        Transition greater = lifted(Interval.symmetric(2), b -> b.apply(Operation.MAX, b.get("x"), b.constant(1)));
        assertTrue(admits(greater, 0, 1) && admits(greater, 1.5, 1.5));
        assertFalse(admits(greater, 0, 1.01) || admits(greater, 1.5, 1.51) || admits(greater, 1.5, 1));
    }

    /** Whether some value of the one extra takes x to y. */
    private static boolean admits(Transition step, double x, double y) {
        double[] point = {
            x, y - step.updates().get(0).value().valueAt(new double[] {x, 0}).approximate()
        };
        return step.domain().side(1).widen(ROUNDING).contains(point[1])
                && step.hypotheses().stream().allMatch(h -> h.valueAt(point).approximate() >= -ROUNDING);
    }

    private static Transition lifted(Interval x, Function<Path, Term> next) {
        return Transitions.of(
                        new PpsBuilder(NumberType.DOUBLE, "x")
                                .start(b -> b.set("x", b.constant(0)))
                                .loop(b -> b.set("x", next.apply(b)))
                                .build()
                                .branches()
                                .get(1),
                        Box.of(x),
                        Arithmetic.REAL,
                        new Detail(1, 1, false, true))
                .get(0);
    }
}
