package dev.polyinv.model;

import static dev.polyinv.model.NumberType.INT;
import static dev.polyinv.model.NumberType.LONG;
import static java.util.Map.entry;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.polynomial.Interval;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.LongBinaryOperator;
import org.junit.jupiter.api.Test;

class WholeNumbersTest {
    private record Java(IntBinaryOperator ints, LongBinaryOperator longs) {}

    private static final Map<Operation, Java> JAVA = Map.ofEntries(
            entry(Operation.ADD, new Java((a, b) -> a + b, (a, b) -> a + b)),
            entry(Operation.SUBTRACT, new Java((a, b) -> a - b, (a, b) -> a - b)),
            entry(Operation.MULTIPLY, new Java((a, b) -> a * b, (a, b) -> a * b)),
            entry(Operation.DIVIDE, new Java((a, b) -> a / b, (a, b) -> a / b)),
            entry(Operation.REMAINDER, new Java((a, b) -> a % b, (a, b) -> a % b)),
            entry(Operation.FLOOR_DIVIDE, new Java((a, b) -> Math.floorDiv(a, b), (a, b) -> Math.floorDiv(a, b))),
            entry(Operation.FLOOR_MOD, new Java((a, b) -> Math.floorMod(a, b), (a, b) -> Math.floorMod(a, b))),
            entry(Operation.NEGATE, new Java((a, b) -> -a, (a, b) -> -a)),
            entry(Operation.ABS, new Java((a, b) -> Math.abs(a), (a, b) -> Math.abs(a))),
            entry(Operation.MIN, new Java((a, b) -> Math.min(a, b), (a, b) -> Math.min(a, b))),
            entry(Operation.MAX, new Java((a, b) -> Math.max(a, b), (a, b) -> Math.max(a, b))),
            entry(Operation.SIGNUM, new Java((a, b) -> Long.signum(a), (a, b) -> Long.signum(a))),
            entry(Operation.AND, new Java((a, b) -> a & b, (a, b) -> a & b)),
            entry(Operation.OR, new Java((a, b) -> a | b, (a, b) -> a | b)),
            entry(Operation.XOR, new Java((a, b) -> a ^ b, (a, b) -> a ^ b)),
            entry(Operation.SHIFT_LEFT, new Java((a, b) -> a << b, (a, b) -> a << b)),
            entry(Operation.SHIFT_RIGHT, new Java((a, b) -> a >> b, (a, b) -> a >> b)),
            entry(Operation.UNSIGNED_SHIFT_RIGHT, new Java((a, b) -> a >>> b, (a, b) -> a >>> b)));

    @Test
    void computesAsJavaDoesAndEnclosesEachResult() {
        JAVA.forEach((operation, java) -> {
            Random random = new Random(7);
            for (int i = 0; i < 4000; i++) {
                NumberType type = i % 2 == 0 ? INT : LONG;
                long a = number(type, random);
                long b = number(type, random);
                if (b == 0 && operation.divides()) {
                    continue;
                }
                long real = type == INT ? java.ints.applyAsInt((int) a, (int) b) : java.longs.applyAsLong(a, b);
                List<Interval> ranges = List.of(around(a, type, random), around(b, type, random))
                        .subList(0, operation.arity());
                String place = operation + " " + type + " " + a + " " + b + " in " + ranges;
                assertEquals(real, WholeNumbers.apply(operation, type, a, b), place);
                assertTrue(WholeNumbers.enclose(operation, type, ranges).contains(outward(real)), place);
            }
        });
    }

    @Test
    void givesRemaindersAndMasksTheirExactRanges() {
        Interval five = Interval.point(5);
        assertEquals(new Interval(-4, 4), WholeNumbers.enclose(Operation.REMAINDER, LONG, List.of(LONG.range(), five)));
        assertEquals(new Interval(0, 4), WholeNumbers.enclose(Operation.FLOOR_MOD, LONG, List.of(LONG.range(), five)));
        assertEquals(
                new Interval(1, 3),
                WholeNumbers.enclose(Operation.REMAINDER, INT, List.of(new Interval(11, 13), five)));
        assertEquals(
                new Interval(0, 255),
                WholeNumbers.enclose(Operation.AND, INT, List.of(INT.range(), Interval.point(255))));
        assertEquals(
                new Interval(0, 15),
                WholeNumbers.enclose(Operation.UNSIGNED_SHIFT_RIGHT, LONG, List.of(LONG.range(), Interval.point(60))));
    }

    @Test
    void seesAnOverflowByOne() {
        Interval top = Interval.point(Integer.MAX_VALUE);
        assertFalse(WholeNumbers.mayOverflow(Operation.ADD, INT, List.of(top, Interval.ZERO)));
        assertTrue(WholeNumbers.mayOverflow(Operation.ADD, INT, List.of(top, Interval.ONE)));
        assertTrue(WholeNumbers.mayOverflow(Operation.DIVIDE, LONG, List.of(LONG.range(), Interval.point(-1))));
        assertEquals(top, WholeNumbers.enclose(Operation.SATURATED_ADD, INT, List.of(top, Interval.ONE)));
    }

    /** Mostly near a power of two, or at an end of the type. */
    private static long number(NumberType type, Random random) {
        long number = random.nextBoolean()
                ? random.nextLong() >> random.nextInt(64)
                : (random.nextBoolean() ? 1L : -1L) * (1L << random.nextInt(type.bits())) + random.nextInt(-2, 3);
        return type == INT ? (int) number : number;
    }

    private static Interval around(long value, NumberType type, Random random) {
        Interval range = outward(value);
        for (int ends = random.nextInt(3); ends > 0; ends--) {
            range = range.hull(outward(number(type, random)));
        }
        return range;
    }

    private static Interval outward(long value) {
        double near = (double) value;
        int side = new BigDecimal(near).compareTo(BigDecimal.valueOf(value));
        return new Interval(side > 0 ? Math.nextDown(near) : near, side < 0 ? Math.nextUp(near) : near);
    }
}
