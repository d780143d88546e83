package dev.polyinv.transition;

import static dev.polyinv.model.Operation.ABS;
import static dev.polyinv.model.Operation.ADD;
import static dev.polyinv.model.Operation.CEIL;
import static dev.polyinv.model.Operation.DIVIDE;
import static dev.polyinv.model.Operation.FLOOR;
import static dev.polyinv.model.Operation.FLOOR_DIVIDE;
import static dev.polyinv.model.Operation.FLOOR_MOD;
import static dev.polyinv.model.Operation.FMA;
import static dev.polyinv.model.Operation.HYPOT;
import static dev.polyinv.model.Operation.MAX;
import static dev.polyinv.model.Operation.MIN;
import static dev.polyinv.model.Operation.MULTIPLY;
import static dev.polyinv.model.Operation.NEGATE;
import static dev.polyinv.model.Operation.REMAINDER;
import static dev.polyinv.model.Operation.RINT;
import static dev.polyinv.model.Operation.SATURATED_ADD;
import static dev.polyinv.model.Operation.SATURATED_SUBTRACT;
import static dev.polyinv.model.Operation.SHIFT_LEFT;
import static dev.polyinv.model.Operation.SHIFT_RIGHT;
import static dev.polyinv.model.Operation.SIGNUM;
import static dev.polyinv.model.Operation.SQRT;
import static dev.polyinv.model.Operation.SUBTRACT;
import static dev.polyinv.model.Operation.UNSIGNED_SHIFT_RIGHT;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Instruction.Value;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A branch of the idioms that exact facts are about, and one step along it. The values and the ends of their ranges are
 * a few numbers and their neighbours, since a false fact would be off by only an ulp.
 */
final class EdgeStep {
    private static final List<Operation> OPERATIONS = List.of(
            ADD,
            SUBTRACT,
            SUBTRACT,
            MULTIPLY,
            DIVIDE,
            REMAINDER,
            MIN,
            MAX,
            ABS,
            NEGATE,
            SIGNUM,
            FLOOR,
            CEIL,
            RINT,
            FMA,
            SQRT,
            FLOOR_DIVIDE,
            FLOOR_MOD);

    /** The state is three numbers, and this one: a gain from 0 to 1, or for whole numbers to 16. */
    private static final int GAIN = 3;

    final Branch branch;
    final Box states;

    /** The value at each position. */
    final List<Double> values = new ArrayList<>();

    private final SplittableRandom random;
    private final NumberType type;
    private final double[] scales = new double[2];
    private final List<Instruction> body = new ArrayList<>();
    private final List<Integer> results = new ArrayList<>();

    EdgeStep(long seed) {
        random = new SplittableRandom(seed);
        type = any(NumberType.values());
        double tiny = type.above(0);
        for (int k = 0; k < scales.length; k++) {
            scales[k] =
                    random.nextDouble(0.5, 2) * any(1.0, 1.0, 100.0, 1e-17, 1e9, 1e38, 1e308, 9 * tiny, 0x1p53 * tiny);
        }
        List<Interval> sides = new ArrayList<>();
        for (int k = 0; k <= GAIN; k++) {
            double value = k == GAIN ? gain() : number();
            double other = k == GAIN ? gain() : number();
            results.add(add(new Load(k, type), value));
            Interval side = Interval.point(value).hull(Interval.point(other));
            sides.add(random.nextInt(30) == 0 ? Interval.ENTIRE : side);
        }
        for (int left = random.nextInt(1, 6); left > 0; left--) {
            switch (random.nextInt(6)) {
                case 0 -> guard(pick());
                case 1 -> assume();
                case 2 -> results.add(apply(OPERATIONS.get(random.nextInt(OPERATIONS.size())), pick(), pick(), pick()));
                default ->
                    results.add(
                            type.isWhole() && random.nextBoolean()
                                    ? fixedPoint(pick(), pick())
                                    : idiom(pick(), pick()));
            }
        }
        states = new Box(sides);
        branch = new Branch("", 0, 0, body, results.subList(results.size() - sides.size(), results.size()));
    }

    private int idiom(int x, int y) {
        int way = apply(SUBTRACT, x, y);
        return switch (random.nextInt(22)) {
            case 0 -> apply(ADD, y, apply(MULTIPLY, GAIN, way));
            case 1 -> apply(SUBTRACT, x, apply(MULTIPLY, way, GAIN));
            case 2 -> apply(FMA, GAIN, way, y);
            case 3 -> apply(ADD, y, apply(DIVIDE, way, constant(random.nextInt(1, 5))));
            case 4 -> blend(x, y, GAIN);
            case 5 -> blend(x, y, apply(SUBTRACT, constant(1), GAIN));
            case 6 -> apply(any(ADD, SUBTRACT), y, apply(any(MIN, MAX), pick(), any(way, y)));
            case 7 -> apply(SUBTRACT, x, apply(any(FLOOR, CEIL, RINT, REMAINDER), x, y));
            case 8 -> apply(SUBTRACT, x, cast(cast(x, any(NumberType.values())), type));
            case 9 -> apply(DIVIDE, x, apply(ADD, any(x, apply(ABS, x)), y));
            case 10 -> apply(MULTIPLY, way, apply(SUBTRACT, x, apply(ADD, y, apply(MULTIPLY, GAIN, way))));
            case 12 ->
                apply(
                        MULTIPLY,
                        apply(SUBTRACT, constant(1), GAIN),
                        apply(ADD, y, apply(MULTIPLY, x, apply(MULTIPLY, GAIN, pick()))));
            case 13 -> {
                int weight = apply(ABS, pick());
                yield apply(
                        DIVIDE,
                        apply(ADD, apply(MULTIPLY, weight, y), apply(MULTIPLY, GAIN, x)),
                        apply(ADD, weight, GAIN));
            }
            case 14 -> {
                int count = cast(apply(ABS, pick()), any(NumberType.INT, NumberType.LONG));
                int next = apply(any(ADD, SATURATED_ADD), count, cast(constant(1), typeOf(count)));
                yield apply(DIVIDE, apply(ADD, apply(MULTIPLY, cast(count, type), y), x), cast(next, type));
            }
            case 15 -> apply(SUBTRACT, apply(any(FLOOR, CEIL), x), apply(any(FLOOR, CEIL), any(x, y)));
            case 16 ->
                apply(
                        SUBTRACT,
                        apply(any(SATURATED_ADD, SATURATED_SUBTRACT, SQRT), x, y),
                        any(x, apply(SATURATED_ADD, y, y)));
            case 17, 18 -> normalised(x, y);
            case 19 -> apply(DIVIDE, apply(MULTIPLY, constant(100), x), any(y, apply(MAX, x, y)));
            case 20 -> apply(SUBTRACT, cast(cast(apply(MULTIPLY, x, GAIN), any(type, NumberType.INT)), type), x);
            case 11 -> apply(ADD, y, apply(MULTIPLY, apply(SIGNUM, way), pick()));
            default -> {
                NumberType other = any(NumberType.values());
                int step = apply(MULTIPLY, cast(GAIN, other), cast(way, other));
                yield random.nextBoolean()
                        ? apply(ADD, y, cast(step, type))
                        : cast(apply(ADD, cast(y, other), step), type);
            }
        };
    }

    /** A coordinate of a vector that is divided by its length, or the squared length of that. */
    private int normalised(int x, int y) {
        int squares = squares(x, y);
        int wide = random.nextInt(4) == 0
                ? apply(HYPOT, cast(x, NumberType.DOUBLE), cast(y, NumberType.DOUBLE))
                : apply(SQRT, cast(squares, NumberType.DOUBLE));
        int length = cast(wide, type);
        results.add(length);
        guard(length);
        int inverse = apply(DIVIDE, any(constant(1), pick()), length);
        boolean divides = random.nextBoolean();
        int u = divides ? apply(DIVIDE, x, length) : apply(MULTIPLY, x, inverse);
        int v = divides ? apply(DIVIDE, y, length) : apply(MULTIPLY, y, inverse);
        results.addAll(List.of(u, v));
        return any(u, squares(u, v), squares(u, u), apply(MULTIPLY, u, v));
    }

    private int squares(int x, int y) {
        return random.nextBoolean()
                ? apply(FMA, x, x, apply(MULTIPLY, y, y))
                : apply(ADD, apply(MULTIPLY, x, x), apply(MULTIPLY, y, y));
    }

    private int blend(int x, int y, int weight) {
        return apply(ADD, apply(MULTIPLY, weight, x), apply(MULTIPLY, apply(SUBTRACT, constant(1), weight), y));
    }

    private int fixedPoint(int x, int y) {
        Operation shift = any(SHIFT_RIGHT, SHIFT_RIGHT, UNSIGNED_SHIFT_RIGHT, FLOOR_DIVIDE, DIVIDE);
        int distance = any(GAIN, constant(4));
        return switch (random.nextInt(4)) {
            case 0 -> apply(ADD, y, apply(shift, apply(SUBTRACT, x, y), distance));
            case 1 -> apply(ADD, y, apply(shift, apply(MULTIPLY, GAIN, apply(SUBTRACT, x, y)), constant(4)));
            case 2 -> apply(ADD, x, apply(SUBTRACT, y, apply(shift, y, distance)));
            default -> apply(SUBTRACT, x, apply(any(SHIFT_LEFT, MULTIPLY), apply(shift, x, distance), distance));
        };
    }

    private void guard(int left) {
        int right = random.nextBoolean() || Double.isNaN(values.get(left)) ? pick() : constant(near(values.get(left)));
        Comparison comparison = any(Comparison.values());
        int first = any(left, right);
        int second = first == left ? right : left;
        body.add(new Guard(comparison, first, second, comparison.test(values.get(first), values.get(second)), 0));
        values.add(0.0);
    }

    private void assume() {
        int degree = any(1, 1, 2);
        Polynomial line = Polynomial.variable(pick())
                .pow(degree)
                .plus(Polynomial.variable(pick()).pow(degree).times(any(1, 1, -1, -3)))
                .times(any(1, -1));
        double[] point = values.stream().mapToDouble(value -> value).toArray();
        if (line.variables().stream().allMatch(k -> Math.abs(point[k]) < 1e150)) {
            body.add(new Assume(
                    Condition.of(Inequality.atMost(line, line.valueAt(point).ceilingDouble()))));
            values.add(0.0);
        }
    }

    /** The first operand, if there is no such operation, or if its result is a long that may be no double. */
    private int apply(Operation operation, int... operands) {
        return compute(operation, typeOf(operands[0]), operands);
    }

    private int cast(int operand, NumberType to) {
        return typeOf(operand) == to ? operand : compute(Operation.cast(typeOf(operand), to), to, operand);
    }

    private int compute(Operation operation, NumberType result, int... operands) {
        List<Integer> read = new ArrayList<>();
        for (int k = 0; k < operation.arity(); k++) {
            read.add(operands[k]);
        }
        if (!operation.existsFor(result) || !read.stream().allMatch(k -> operation.takes(typeOf(k), result))) {
            return operands[0];
        }
        double second = values.get(read.get(Math.min(1, read.size() - 1)));
        double value = operation.apply(result, values.get(operands[0]), second, values.get(read.get(read.size() - 1)));
        return result == NumberType.LONG && Math.abs(value) >= NumberType.EXACT_WHOLES
                ? operands[0]
                : add(new Compute(operation, result, read, 0), value);
    }

    private int constant(double value) {
        return add(new Constant(type, representable(value)), representable(value));
    }

    private int add(Value value, double result) {
        body.add(value);
        values.add(result);
        return body.size() - 1;
    }

    private NumberType typeOf(int position) {
        return ((Value) body.get(position)).type();
    }

    private int pick() {
        return results.get(random.nextInt(results.size()));
    }

    private double number() {
        return near(any(0.0, 1.0, scales[0], scales[0], scales[0], scales[1]) * any(1, 1, -1));
    }

    private double gain() {
        double gain = any(0.0, 1.0, 1.0, random.nextDouble(), Math.pow(2, -random.nextDouble(60)), 1 - 0x1p-20);
        return type.isWhole() ? Math.rint(16 * gain) : Math.max(0, Math.min(1, near(gain)));
    }

    private double near(double value) {
        double near = representable(value);
        for (int steps = any(0, 0, 1, 2); steps > 0; steps--) {
            near = random.nextBoolean() ? type.above(near) : type.below(near);
        }
        return representable(near);
    }

    private double representable(double value) {
        double greatest = type == NumberType.LONG ? 0x1p52 : type.below(Double.POSITIVE_INFINITY);
        return type.cast(Math.max(-greatest, Math.min(greatest, value)));
    }

    @SafeVarargs
    private <T> T any(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
