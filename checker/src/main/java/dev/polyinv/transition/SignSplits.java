package dev.polyinv.transition;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;

/** Chooses a finite value whose sign is worth a case of its own. Any choice is sound. */
final class SignSplits {
    private final Branch branch;
    private final BranchBounds bounds;
    /** For each position, itself and those that it is computed from. */
    private final List<BitSet> ancestors = new ArrayList<>();

    private SignSplits(Branch branch, BranchBounds bounds) {
        this.branch = branch;
        this.bounds = bounds;
    }

    /** Lists of conditions of which every run satisfies one, or no list if no sign is wanted. */
    static List<List<Instruction>> first(Branch branch, BranchBounds bounds) {
        SignSplits splits = new SignSplits(branch, bounds);
        for (Instruction instruction : branch.body()) {
            BitSet ancestry = new BitSet();
            ancestry.set(splits.ancestors.size());
            instruction.operands().forEach(operand -> ancestry.or(splits.ancestors.get(operand)));
            splits.ancestors.add(ancestry);
            List<List<Instruction>> cases = instruction instanceof Compute compute ? splits.of(compute) : List.of();
            if (!cases.isEmpty()) {
                return cases;
            }
        }
        return List.of();
    }

    private List<List<Instruction>> of(Compute compute) {
        int first = compute.operands().get(0);
        int last = compute.operands().get(compute.operands().size() - 1);
        Enclosure divisor = bounds.at(last);
        if (compute.operation() == Operation.DIVIDE
                && divisor.isFinite()
                && divisor.range().contains(0)
                && !divisor.range().isPoint()) {
            return cases(last, true);
        }
        OptionalInt chosen = switch (compute.operation()) {
            case CONVERT ->
                compute.type().isWhole() && hasBothSigns(first) ? OptionalInt.of(first) : OptionalInt.empty();
            case MULTIPLY -> commonSign(first, last);
            case ADD, SUBTRACT -> {
                OptionalInt way = way(first, last, 0);
                yield way.isPresent() ? way : way(last, first, 0);
            }
            default -> OptionalInt.empty();
        };
        return chosen.isPresent() ? cases(chosen.getAsInt(), false) : List.of();
    }

    /** The last value that both factors come from, as d in {@code g * d * d}, or in Welford's product of two deviations. */
    private OptionalInt commonSign(int first, int second) {
        BitSet common = (BitSet) ancestors.get(first).clone();
        common.and(ancestors.get(second));
        if (first == second || !hasBothSigns(first) || !hasBothSigns(second)) {
            return OptionalInt.empty();
        }
        return common.stream().filter(this::hasBothSigns).max().stream()
                .filter(k -> isMultiple(first, k) || isMultiple(second, k))
                .findFirst();
    }

    private boolean isMultiple(int position, int of) {
        return position == of
                || (branch.body().get(position) instanceof Compute compute
                        && scales(compute)
                        && compute.operands().stream()
                                .anyMatch(k ->
                                        ancestors.get(k).get(of) && isOnlySigned(k, compute) && isMultiple(k, of)));
    }

    /**
     * The difference in {@code y + (x - y) * dt / tau}. {@link Differences} needs no sign if it is scaled only once. After
     * several roundings, only its sign shows that y doesn't creep outward.
     */
    private OptionalInt way(int start, int step, int roundings) {
        if (!(branch.body().get(step) instanceof Compute compute) || !hasBothSigns(step)) {
            return OptionalInt.empty();
        } else if (compute.operation() == Operation.SUBTRACT) {
            boolean returns = compute.operands().stream().anyMatch(k -> uncast(k) == uncast(start));
            return roundings > 1 && returns ? OptionalInt.of(step) : OptionalInt.empty();
        }
        int more = compute.operation().isCast() && compute.type() == NumberType.DOUBLE ? 0 : 1;
        return compute.operands().stream()
                .filter(k -> scales(compute) && isOnlySigned(k, compute))
                .findFirst()
                .map(k -> way(start, k, roundings + more))
                .orElse(OptionalInt.empty());
    }

    private int uncast(int position) {
        return branch.body().get(position) instanceof Compute compute
                        && compute.operation().isCast()
                ? uncast(compute.operands().get(0))
                : position;
    }

    private static boolean scales(Compute compute) {
        Operation operation = compute.operation();
        return operation == Operation.MULTIPLY
                || operation == Operation.DIVIDE
                || operation == Operation.NEGATE
                || operation.isCast();
    }

    private boolean isOnlySigned(int operand, Compute compute) {
        return compute.operands().stream().filter(this::hasBothSigns).toList().equals(List.of(operand));
    }

    private boolean hasBothSigns(int position) {
        Enclosure value = bounds.at(position);
        return value.isFinite() && value.range().lo() < 0 && value.range().hi() > 0;
    }

    /** Negative and not, or else negative, positive and zero. */
    private List<List<Instruction>> cases(int position, boolean zeroApart) {
        int zero = branch.body().size();
        Instruction constant = new Constant(branch.typeAt(position), 0);
        List<Instruction> negative = List.of(constant, new Guard(Comparison.LESS, position, zero, true, 0));
        if (!zeroApart) {
            return List.of(negative, List.of(constant, new Guard(Comparison.LESS, position, zero, false, 0)));
        }
        return List.of(
                negative,
                List.of(constant, new Guard(Comparison.LESS, zero, position, true, 0)),
                List.of(constant, new Guard(Comparison.EQUAL, position, zero, true, 0)));
    }
}
