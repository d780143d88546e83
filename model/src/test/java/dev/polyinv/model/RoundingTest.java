package dev.polyinv.model;

import static dev.polyinv.model.Arithmetic.JVM;
import static dev.polyinv.model.Arithmetic.REAL;
import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.FLOAT;
import static dev.polyinv.model.NumberType.INT;
import static dev.polyinv.model.NumberType.LONG;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RoundingTest {
    private static final double[] SPECIAL = {
        0,
        1,
        2,
        3,
        0.5,
        Double.MIN_VALUE,
        Float.MIN_VALUE,
        Float.MAX_VALUE,
        Double.MAX_VALUE,
        0x1p31,
        Double.POSITIVE_INFINITY
    };

    private final Random random = new Random(5);

    @ParameterizedTest
    @EnumSource(Operation.class)
    void enclosesEveryResultAndBoundsItsError(Operation operation) {
        for (NumberType type : NumberType.values()) {
            for (int i = 0; i < 1500 && operation.existsFor(type); i++) {
                List<NumberType> taken = Arrays.stream(NumberType.values())
                        .filter(each -> operation.takes(each, type))
                        .toList();
                NumberType operandType = taken.get(i % taken.size());
                double[] x = new double[3];
                List<Enclosure> operands = new ArrayList<>();
                for (int k = 0; k < operation.arity(); k++) {
                    x[k] = value(operandType);
                    operands.add(around(x[k], operandType));
                }
                boolean throwsInJava = type.isWhole() && x[1] == 0 && operation.divides();
                if (!throwsInJava) {
                    checkOne(operation, type, x, operands);
                }
            }
        }
    }

    private static void checkOne(Operation operation, NumberType type, double[] x, List<Enclosure> operands) {
        double result = operation.apply(type, x[0], x[1], x[2]);
        Enclosure enclosure = Rounding.enclose(operation, type, operands, JVM);
        String place = operation + " " + type + " " + Arrays.toString(x) + " in " + operands + ": " + enclosure;
        assertTrue(enclosure.contains(result), place);
        // A double can't hold a large long, so WholeNumbersTest has those.
        boolean held = type != LONG
                || DoubleStream.concat(Arrays.stream(x), DoubleStream.of(result))
                        .allMatch(each -> Math.abs(each) < NumberType.EXACT_WHOLES);
        if (held && enclosure.isFinite() && operands.stream().allMatch(Enclosure::isFinite)) {
            List<Interval> ranges = operands.stream().map(Enclosure::range).toList();
            double error = Rounding.error(operation, type, ranges, enclosure.range(), JVM);
            exact(operation, x).ifPresent(real -> {
                assertTrue(real.minus(Rational.of(result)).abs().ceilingDouble() <= error, place);
                assertTrue(
                        type.isWhole()
                                || Rounding.enclose(operation, type, operands, REAL)
                                        .range()
                                        .contains(Interval.around(real)),
                        place);
            });
        }
    }

    private static Optional<Rational> exact(Operation operation, double[] x) {
        Rational a = Rational.of(x[0]);
        Rational b = Rational.of(x[1]);
        return Optional.ofNullable(
                switch (operation) {
                    case ADD -> a.plus(b);
                    case SUBTRACT -> a.minus(b);
                    case MULTIPLY -> a.times(b);
                    case DIVIDE, FLOOR_DIVIDE -> a.dividedBy(b);
                    case FMA -> a.times(b).plus(Rational.of(x[2]));
                    case CONVERT, FROM_LONG, RESIZE -> a;
                    case NEGATE -> a.negate();
                    case ABS -> a.abs();
                    case POW -> Operation.isSmallPower(Interval.point(x[1])) ? a.pow((int) x[1]) : null;
                    default -> null;
                });
    }

    @Test
    void computesAsJavaDoes() {
        for (int i = 0; i < 3000; i++) {
            float a = (float) value(FLOAT);
            float b = (float) value(FLOAT);
            assertEquals((double) (a + b), Operation.ADD.apply(FLOAT, a, b, 0));
            assertEquals((double) (a * b), Operation.MULTIPLY.apply(FLOAT, a, b, 0));
            assertEquals((double) (a / b), Operation.DIVIDE.apply(FLOAT, a, b, 0));
            assertEquals((double) (a % b), Operation.REMAINDER.apply(FLOAT, a, b, 0));
            assertEquals((double) Math.fma(a, b, -(a * b)), Operation.FMA.apply(FLOAT, a, b, -(a * b)));
            int m = (int) value(INT);
            int n = (int) value(INT) | 1;
            List<Integer> expected = List.of(m + n, m - n, m * n, m / n, m % n, -m, Math.abs(m));
            assertEquals(
                    expected.stream().map(Integer::doubleValue).toList(),
                    List.of(
                                    Operation.ADD,
                                    Operation.SUBTRACT,
                                    Operation.MULTIPLY,
                                    Operation.DIVIDE,
                                    Operation.REMAINDER,
                                    Operation.NEGATE,
                                    Operation.ABS)
                            .stream()
                            .map(operation -> operation.apply(INT, m, n, 0))
                            .toList());
        }
    }

    @Test
    void chargesHalfAnUlpAndNothingForExactOperations() {
        Interval x = new Interval(1, 1.5);
        assertEquals(0x1p-53, Rounding.error(Operation.ADD, DOUBLE, List.of(x, x), x, JVM));
        assertEquals(0x1p-24, Rounding.error(Operation.MULTIPLY, FLOAT, List.of(x, x), x, JVM));
        assertEquals(0, Rounding.error(Operation.MULTIPLY, FLOAT, List.of(x, Interval.point(-4)), x, JVM));
        assertEquals(0, Rounding.error(Operation.ADD, FLOAT, List.of(x, x), x, REAL));
        assertEquals(0, Rounding.error(Operation.ADD, INT, List.of(x, x), x, JVM));
        assertEquals(5 * 0x1p-52, Rounding.error(Operation.TANH, DOUBLE, List.of(x), x, JVM));
    }

    @Test
    void keepsAClampsLimitAndItsNaN() {
        Enclosure one = Enclosure.of(1);
        Enclosure low = Rounding.enclose(Operation.MIN, DOUBLE, List.of(Enclosure.ANY, one), JVM);
        assertEquals(new Enclosure(new Interval(Double.NEGATIVE_INFINITY, 1), true), low);
        assertFalse(low.isFinite());
    }

    @Test
    void givesTheCornersOfAnOperationExactly() {
        Enclosure small = Enclosure.of(new Interval(-1, 2));
        Enclosure huge = Enclosure.of(new Interval(1, Double.POSITIVE_INFINITY));
        Enclosure positive = Enclosure.of(new Interval(2, 4));
        assertEquals(Enclosure.of(new Interval(-4, 8)), enclose(Operation.MULTIPLY, small, positive));
        assertEquals(Enclosure.of(new Interval(-4, 8)), enclose(Operation.MULTIPLY, positive, small));
        assertEquals(Enclosure.of(new Interval(-0.5, 1)), enclose(Operation.DIVIDE, small, positive));
        assertEquals(
                Enclosure.of(new Interval(2, Double.POSITIVE_INFINITY)), enclose(Operation.MULTIPLY, huge, positive));
        assertEquals(Enclosure.ANY, enclose(Operation.MULTIPLY, huge, small));
        assertEquals(Enclosure.ANY, enclose(Operation.MULTIPLY, small, huge));
    }

    @Test
    void castsNaNToZero() {
        Interval range = new Interval(2.5, 4.5);
        assertEquals(
                new Interval(2, 4),
                Rounding.enclose(Operation.CONVERT, INT, List.of(new Enclosure(range, false)), JVM)
                        .range());
        assertEquals(
                new Interval(0, 4),
                Rounding.enclose(Operation.CONVERT, INT, List.of(new Enclosure(range, true)), JVM)
                        .range());
    }

    @Test
    void knowsWhereEachFunctionIsDefined() {
        assertEquals(new Interval(0, 2), Operation.SQRT.realRange(List.of(new Interval(0, 4))));
        assertEquals(Interval.ENTIRE, Operation.SQRT.realRange(List.of(new Interval(-1, 4))));
        assertTrue(
                Operation.isSmallPower(Interval.ZERO) && Operation.isSmallPower(Interval.point(Operation.MAX_POWER)));
        assertTrue(Operation.FMA.existsFor(FLOAT) && !Operation.FMA.existsFor(INT));
        assertTrue(Operation.SQRT.existsFor(DOUBLE) && !Operation.SQRT.existsFor(FLOAT));
        assertEquals(
                0,
                Rounding.error(
                        Operation.MULTIPLY,
                        FLOAT,
                        List.of(Interval.ONE, Interval.symmetric(3)),
                        Interval.symmetric(3),
                        JVM));
    }

    private static Enclosure enclose(Operation operation, Enclosure left, Enclosure right) {
        return Rounding.enclose(operation, DOUBLE, List.of(left, right), JVM);
    }

    @Test
    void findsTheValuesOfATypeNextToANumber() {
        assertEquals((double) 0.1f, FLOAT.ceiling(0.1));
        assertEquals((double) Math.nextDown(0.1f), FLOAT.floor(0.1));
        assertEquals((double) Float.MAX_VALUE, FLOAT.floor(1e300));
        assertEquals(-2, INT.floor(-1.5));
    }

    private double value(NumberType type) {
        double size = switch (random.nextInt(4)) {
            case 0 -> SPECIAL[random.nextInt(SPECIAL.length)];
            case 1 -> Math.scalb(random.nextDouble(), random.nextInt(-160, 130));
            case 2 -> random.nextInt(50) == 0 ? Double.NaN : random.nextDouble(70_000);
            default -> random.nextDouble(8);
        };
        return type.cast(random.nextBoolean() ? size : -size);
    }

    private Enclosure around(double value, NumberType type) {
        Interval range = Interval.point(Double.isNaN(value) ? 0 : value);
        for (int ends = random.nextInt(3); ends > 0; ends--) {
            double other = value(type);
            range = Double.isNaN(other) ? range : range.hull(Interval.point(other));
        }
        return new Enclosure(range, Double.isNaN(value));
    }
}
