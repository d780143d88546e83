package dev.polyinv.frontend.confirm;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.WholeNumbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * A straight line of operations that takes some variables to their next values, for as long as some guards hold. It runs
 * turn by turn at a few nanoseconds an operation, and jumps where each variable moves by a fixed stride.
 */
final class StraightLine {
    /** A value for each term. Whole numbers are exact in one array, and rounded in the other. */
    static final class Row {
        final double[] reals;
        final long[] wholes;

        Row(double[] reals, long[] wholes) {
            this.reals = reals;
            this.wholes = wholes;
        }

        Row copy() {
            return new Row(reals.clone(), wholes.clone());
        }

        void set(int term, Constant value) {
            reals[term] = value.value();
            wholes[term] = value.whole();
        }

        Constant get(int term, NumberType type) {
            return type.isWhole() ? Term.whole(type, wholes[term]) : new Constant(type, reals[term]);
        }
    }

    /** The term of this index is an operation on earlier ones. Operands past the arity repeat the last. */
    record Node(int index, Operation operation, NumberType type, int a, int b, int c) {}

    record Guard(Comparison comparison, int left, int right, boolean isWhole, boolean holds) {
        boolean test(Comparison relation, Row row) {
            return isWhole
                    ? relation.test(row.wholes[left], row.wholes[right])
                    : relation.test(row.reals[left], row.reals[right]);
        }
    }

    /** So many operations take about as long as one statement of the interpreter. */
    private static final int OPERATIONS_PER_STATEMENT = 256;

    /** Turns after which a jump is tried again, at first. */
    private static final int FIRST_PAUSE = 16;

    private static final int LONGEST_PAUSE = 1 << 16;

    /** The variables come first. */
    private final List<Term> terms;

    private final Map<Term, Integer> indices = new HashMap<>();
    private final Node[] nodes;
    private final Guard[] guards;
    private final int[] updates;
    private final Row row;
    private final Row next;

    private StraightLine(
            List<Term> terms, Map<Term, Constant> start, Map<Term, Term> results, Map<Test, Boolean> tests) {
        this.terms = terms;
        row = new Row(new double[terms.size()], new long[terms.size()]);
        next = row.copy();
        List<Node> operations = new ArrayList<>();
        for (Term term : terms) {
            int index = indices.size();
            indices.put(term, index);
            if (term instanceof Term.Op op) {
                int last = op.operands().size() - 1;
                operations.add(new Node(
                        index,
                        op.operation(),
                        op.type(),
                        index(op.operands().get(0)),
                        index(op.operands().get(Math.min(1, last))),
                        index(op.operands().get(last))));
            } else {
                row.set(index, term instanceof Constant constant ? constant : requireNonNull(start.get(term)));
            }
        }
        nodes = operations.toArray(Node[]::new);
        updates = results.values().stream().mapToInt(this::index).toArray();
        guards = tests.entrySet().stream()
                .map(test -> new Guard(
                        test.getKey().comparison(),
                        index(test.getKey().left()),
                        index(test.getKey().right()),
                        test.getKey().left().type().isWhole()
                                && test.getKey().right().type().isWhole(),
                        test.getValue()))
                .toArray(Guard[]::new);
    }

    /** Empty if it reads a value that isn't known. */
    static Optional<StraightLine> of(Map<Term, Constant> start, Map<Term, Term> results, Map<Test, Boolean> tests) {
        List<Term> roots = new ArrayList<>(results.values());
        tests.keySet().forEach(test -> roots.addAll(List.of(test.left(), test.right())));
        Set<Term> others = Term.closure(roots, results::containsKey);
        return others.stream().allMatch(term -> term instanceof Constant || term instanceof Term.Op)
                ? Optional.of(new StraightLine(
                        Stream.concat(results.keySet().stream(), others.stream())
                                .toList(),
                        start,
                        results,
                        tests))
                : Optional.empty();
    }

    private int index(Term term) {
        return requireNonNull(indices.get(term));
    }

    Constant value(Term variable) {
        return row.get(index(variable), variable.type());
    }

    Stream<Long> wholeConstants() {
        return terms.stream()
                .flatMap(
                        term -> term instanceof Constant constant && term.type().isWhole()
                                ? Stream.of(constant.whole())
                                : Stream.empty());
    }

    /** Makes up to so many turns, and says how many. It stops where a guard fails, and where a stride is about to change. */
    long advance(long most, ExtractionBudget budget, BooleanSupplier mayGoOn) {
        long done = 0;
        for (long pause = FIRST_PAUSE;
                done < most && mayGoOn.getAsBoolean();
                pause = Math.min(2 * pause, LONGEST_PAUSE)) {
            if (!evaluate(row)) {
                break;
            }
            Progression progression = new Progression(terms, nodes, guards, updates, row.copy(), this::evaluate);
            long far = progression.farthest(most - done - 1, budget);
            if (far > 0) {
                // One more turn, which is known to pass, sets the variables that nothing reads.
                progression.moveTo(far, row);
                return done + far + turns(1);
            }
            long wanted = Math.min(pause, most - done);
            budget.charge(wanted * (nodes.length + guards.length + updates.length) / OPERATIONS_PER_STATEMENT);
            long made = turns(wanted);
            done += made;
            if (made < wanted) {
                break;
            }
        }
        return done;
    }

    private long turns(long most) {
        long done = 0;
        for (; done < most && evaluate(row); done++) {
            for (int k = 0; k < updates.length; k++) {
                next.reals[k] = row.reals[updates[k]];
                next.wholes[k] = row.wholes[updates[k]];
            }
            for (int k = 0; k < updates.length; k++) {
                row.reals[k] = next.reals[k];
                row.wholes[k] = next.wholes[k];
            }
        }
        return done;
    }

    /** Computes the operations from the variables, as {@link Terms} folds them, and tells whether the guards hold. */
    private boolean evaluate(Row values) {
        double[] reals = values.reals;
        long[] wholes = values.wholes;
        for (Node node : nodes) {
            if (node.type.isWhole()) {
                if (node.operation.divides() && wholes[node.b] == 0) {
                    return false;
                }
                wholes[node.index] = node.operation == Operation.CONVERT
                        ? (long) node.type.cast(reals[node.a])
                        : WholeNumbers.apply(node.operation, node.type, wholes[node.a], wholes[node.b]);
                reals[node.index] = (double) wholes[node.index];
            } else if (node.operation == Operation.FROM_LONG && node.type == NumberType.FLOAT) {
                reals[node.index] = (float) wholes[node.a];
            } else {
                reals[node.index] = node.operation.apply(node.type, reals[node.a], reals[node.b], reals[node.c]);
            }
        }
        for (Guard guard : guards) {
            if (guard.test(guard.comparison, values) != guard.holds) {
                return false;
            }
        }
        return true;
    }
}
