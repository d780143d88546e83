package dev.polyinv.engine.error;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Clause;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs one branch as the JVM does, or in wide numbers. Inputs come in one array for all the branches of a system. */
final class TwinBranch {
    /** An input, its place in that array, and the values that this branch may admit. */
    record Slot(int index, NumberType type, Interval range) {}

    final Branch branch;
    final List<Slot> slots = new ArrayList<>();

    /** About the time of one run of each kind, in additions. */
    final int cost;

    private final Instruction[] body;
    private final int[][] operands;
    private final int[] results;
    private final @Nullable Slot[] inputs;

    /** The assumptions that the slots' ranges don't express. Their test is dear. */
    private final List<Clause> relations = new ArrayList<>();

    private final double[] values;
    private final Wide[] wide;

    private TwinBranch(Branch branch, BranchBounds bounds, Map<String, Integer> names) {
        this.branch = branch;
        body = branch.body().toArray(Instruction[]::new);
        operands = new int[body.length][];
        inputs = new Slot[body.length];
        results = branch.results().stream().mapToInt(k -> k).toArray();
        values = new double[body.length];
        wide = new Wide[body.length];
        int series = 0;
        for (int k = 0; k < body.length; k++) {
            List<Integer> read = body[k].operands();
            operands[k] = new int[3];
            Arrays.setAll(operands[k], j -> read.isEmpty() ? 0 : read.get(Math.min(j, read.size() - 1)));
            if (body[k] instanceof Input input) {
                int index = names.computeIfAbsent(input.name(), name -> names.size());
                Slot slot = new Slot(index, input.type(), bounds.at(k).range());
                inputs[k] = slot;
                slots.add(slot);
            } else if (body[k] instanceof Assume assume) {
                assume.condition().clauses().stream()
                        .filter(clause -> !isRange(clause))
                        .forEach(relations::add);
            } else if (body[k] instanceof Compute compute && compute.operation().isApproximate()) {
                series++;
            }
        }
        cost = body.length + 60 * (series + relations.size());
    }

    /** Empty if a real run may never take the branch. */
    static Optional<TwinBranch> of(Branch branch, Map<String, Integer> names) {
        boolean isReal = branch.body().stream()
                .noneMatch(each -> each instanceof Choice || (each instanceof Input input && !input.realizable()));
        Box anywhere = Box.entire(branch.results().size());
        return BranchBounds.of(branch, anywhere, Arithmetic.JVM)
                .or(() -> BranchBounds.of(branch, anywhere, Arithmetic.REAL))
                .filter(bounds -> isReal)
                .map(bounds -> new TwinBranch(branch, bounds, names));
    }

    private boolean isRange(Clause clause) {
        return clause.alternatives().size() == 1
                && clause.alternatives().get(0).excess().degree() == 1
                && clause.variables().size() == 1
                && body[clause.variables().first()] instanceof Input;
    }

    /** The next state, if the JVM takes this branch, and all its numbers are finite and held exactly. */
    double @Nullable [] run(double[] state, double[] given) {
        for (int k = 0; k < body.length; k++) {
            int[] at = operands[k];
            Slot slot = inputs[k];
            if (body[k] instanceof Compute compute) {
                values[k] = compute.operation().apply(compute.type(), values[at[0]], values[at[1]], values[at[2]]);
                if (!isHeld(compute.type(), values[k])) {
                    return null;
                }
            } else if (body[k] instanceof Load load) {
                values[k] = state[load.variable()];
            } else if (body[k] instanceof Constant constant) {
                values[k] = constant.value();
            } else if (slot != null) {
                values[k] = given[slot.index];
                if (!slot.range.contains(values[k]) || !slot.type.represents(values[k])) {
                    return null;
                }
            } else if (body[k] instanceof Guard guard
                    && guard.comparison().test(values[at[0]], values[at[1]]) != guard.outcome()) {
                return null;
            }
        }
        for (Clause relation : relations) {
            if (!relation.holdsAt(values)) {
                return null;
            }
        }
        double[] next = new double[results.length];
        Arrays.setAll(next, k -> values[results[k]]);
        return next;
    }

    /** The twin's next state, if it takes this branch, and all its numbers are finite. */
    Wide @Nullable [] run(Wide[] state, double[] given) {
        for (int k = 0; k < body.length; k++) {
            int[] at = operands[k];
            Slot slot = inputs[k];
            if (body[k] instanceof Compute compute) {
                wide[k] = compute(compute, wide[at[0]], wide[at[1]], wide[at[2]]);
                if (!wide[k].isFinite() || !isHeld(compute.type(), wide[k].hi())) {
                    return null;
                }
            } else if (body[k] instanceof Load load) {
                wide[k] = state[load.variable()];
            } else if (body[k] instanceof Constant constant) {
                wide[k] = Wide.of(constant.value());
            } else if (slot != null) {
                wide[k] = Wide.of(given[slot.index]);
                if (!slot.range.contains(given[slot.index]) || !slot.type.represents(given[slot.index])) {
                    return null;
                }
            } else if (body[k] instanceof Guard guard
                    && guard.comparison().test(wide[at[0]].compareTo(wide[at[1]]), 0) != guard.outcome()) {
                return null;
            }
        }
        Wide[] next = new Wide[results.length];
        Arrays.setAll(next, k -> wide[results[k]]);
        return next;
    }

    private static Wide compute(Compute compute, Wide a, Wide b, Wide c) {
        return compute.type().isWhole()
                ? Wide.of(compute.operation().apply(compute.type(), a.truncate().hi(), b.hi(), c.hi()))
                : WideMath.apply(compute.operation(), a, b, c);
    }

    private static boolean isHeld(NumberType type, double value) {
        return type == NumberType.LONG ? Math.abs(value) < NumberType.EXACT_WHOLES : Double.isFinite(value);
    }
}
