package dev.polyinv.transition;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A random branch together with one step along it. Each condition is written so that this step satisfies it. */
final class RandomBranch {
    static final int DIMENSION = 3;

    private static final double[] SPECIAL = {0, 1, -1, 2, 0.5, 3, 0.1, 1e16, 1e-40, 2e9, 1e38};

    final Branch branch;
    final Box states;
    /** The value at each position. The first ones are the state. */
    final double[] values = new double[64];

    private final Random random;
    private final List<Instruction> body = new ArrayList<>();
    private final List<Integer> positions = new ArrayList<>();

    RandomBranch(long seed, List<Operation> operations) {
        random = new Random(seed);
        NumberType main = List.of(NumberType.values()).get(random.nextInt(6) % 4);
        List<Interval> sides = new ArrayList<>();
        for (int k = 0; k < DIMENSION; k++) {
            add(new Load(k, main), number(main));
            sides.add(random.nextInt(12) == 0 ? Interval.ENTIRE : around(values[k]));
        }
        addInput(main);
        for (int steps = random.nextInt(2, 12); steps > 0; steps--) {
            switch (random.nextInt(8)) {
                case 0 -> addConstant(main, number(main));
                case 1, 2 -> addGuard();
                case 3 -> addAssumption();
                default -> addOperation(operations.get(random.nextInt(operations.size())));
            }
        }
        states = new Box(sides);
        branch = new Branch("", 0, 0, body, positions.subList(positions.size() - DIMENSION, positions.size()));
    }

    private void addInput(NumberType type) {
        boolean wild = random.nextInt(6) == 0;
        double value =
                wild && type != NumberType.LONG && random.nextBoolean() ? random.nextInt(-1, 2) / 0.0 : number(type);
        int position = add(new Input("u", type, true, 0), type.cast(value));
        if (!wild) {
            Interval range = around(values[position]);
            body.add(new Assume(Condition.between(range.lo(), Polynomial.variable(position), range.hi())));
        }
    }

    private int addConstant(NumberType type, double value) {
        return add(new Constant(type, type.cast(value)), type.cast(value));
    }

    private void addGuard() {
        int left = pick();
        int right = random.nextBoolean()
                ? pick()
                : addConstant(type(left), random.nextBoolean() ? values[left] : number(type(left)));
        Comparison comparison = List.of(Comparison.values()).get(random.nextInt(3));
        int first = random.nextBoolean() ? left : right;
        int second = first == left ? right : left;
        body.add(new Guard(comparison, first, second, comparison.test(values[first], values[second]), 0));
    }

    private void addAssumption() {
        Polynomial x = Polynomial.variable(pick());
        Polynomial y = Polynomial.variable(pick());
        Polynomial p = x.pow(random.nextInt(1, 5))
                .plus(y.pow(2).times(random.nextInt(-1, 3)))
                .plus(x.times(y).times(random.nextInt(-1, 2)))
                .plus(x.times(random.nextInt(-3, 4)));
        if (p.variables().stream().allMatch(k -> Math.abs(values[k]) < 1e50)) {
            Condition met = Condition.of(Inequality.atMost(p, p.valueAt(values).ceilingDouble() + random.nextInt(2)));
            body.add(new Assume(
                    random.nextBoolean()
                            ? met
                            : Condition.of(Inequality.atMost(y, number())).or(met)));
        }
    }

    private void addOperation(Operation operation) {
        int first = pick();
        NumberType type = type(first);
        if (operation.isCast()) {
            addCast(first, List.of(NumberType.values()).get(random.nextInt(4)));
            return;
        } else if (!operation.existsFor(type)) {
            type = operation.existsFor(NumberType.DOUBLE) ? NumberType.DOUBLE : NumberType.INT;
            first = addCast(first, type);
        }
        List<Integer> operands = new ArrayList<>(List.of(first));
        while (operands.size() < operation.arity()) {
            int other =
                    operation == Operation.POW && random.nextBoolean() ? addConstant(type, random.nextInt(7)) : pick();
            operands.add(type(other) == type ? other : addConstant(type, number(type)));
        }
        double second = values[operands.get(Math.min(1, operands.size() - 1))];
        if (!type.isWhole() || !operation.divides() || second != 0) {
            double result = operation.apply(type, values[first], second, values[operands.get(operands.size() - 1)]);
            if (isHeld(type, result)) {
                add(new Compute(operation, type, operands, 0), result);
            }
        }
    }

    private int addCast(int operand, NumberType type) {
        Operation cast = Operation.cast(type(operand), type);
        double result = cast.apply(type, values[operand], 0, 0);
        return isHeld(type, result) ? add(new Compute(cast, type, List.of(operand), 0), result) : operand;
    }

    /** The step's values are doubles, so it has no large long. */
    private static boolean isHeld(NumberType type, double value) {
        return type != NumberType.LONG || Math.abs(value) < NumberType.EXACT_WHOLES;
    }

    private double number(NumberType type) {
        double number = type.cast(number() * (type.isWhole() && random.nextBoolean() ? 100 : 1));
        return isHeld(type, number) ? number : 0x1p40;
    }

    private int add(Instruction.Value value, double result) {
        values[body.size()] = result;
        positions.add(body.size());
        body.add(value);
        return body.size() - 1;
    }

    private int pick() {
        return positions.get(Math.max(random.nextInt(positions.size()), random.nextInt(positions.size())));
    }

    private NumberType type(int position) {
        return ((Instruction.Value) body.get(position)).type();
    }

    private double number() {
        return random.nextInt(4) == 0 ? SPECIAL[random.nextInt(SPECIAL.length)] : random.nextDouble(-4, 4);
    }

    /** Often the value is at an end, where errors show. */
    private Interval around(double value) {
        double scale = Math.pow(10, random.nextInt(-3, 2));
        return new Interval(
                value - random.nextInt(2) * scale * random.nextDouble(),
                value + random.nextInt(2) * scale * random.nextDouble());
    }
}
