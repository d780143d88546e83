package dev.polyinv.engine;

import dev.polyinv.check.premise.Images;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transitions;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds assumptions that no value satisfies. Under them any property would be true, and its proof worthless. */
final class Contradictions {
    /** Of bisection, for assumptions that are no box. A contradiction that needs more goes unnoticed. */
    private static final int CELLS = 2000;

    private static final Detail DETAIL = new Detail(3, 256);

    /** The share of the time that this may take from the search. */
    private static final double TURN = 0.25;

    private Contradictions() {}

    static Optional<Verdict.Invalid> contradiction(Pps system, Work work) {
        Work turn = work.share(TURN);
        List<Branch> entries = system.from(Branch.ENTRY);
        if (!entries.isEmpty() && entries.stream().allMatch(entry -> isImpossible(entry, turn))) {
            return Optional.of(invalid(entries.get(0)));
        }
        // Paths through one input share its assumption, so each distinct list of them is tested once.
        return system.branches().stream()
                .filter(branch -> !branch.isEntry())
                .collect(Collectors.toMap(
                        Contradictions::assumptionsOf, branch -> branch, (first, later) -> first, LinkedHashMap::new))
                .values()
                .stream()
                .filter(branch -> readsOnlyInputs(branch) && isImpossible(branch, turn))
                .findFirst()
                .map(Contradictions::invalid);
    }

    private static Verdict.Invalid invalid(Branch branch) {
        String names = assumedValues(branch)
                .flatMap(value -> value instanceof Instruction.Input input
                        ? Stream.of(Diagnosis.mention(branch, input))
                        : Stream.empty())
                .distinct()
                .collect(Collectors.joining(", "));
        return new Verdict.Invalid("the assumptions contradict each other: no value"
                + (names.isEmpty() ? "" : " of " + names)
                + " satisfies them all, so any property would hold. Check their limits and directions.");
    }

    private static List<Instruction> assumptionsOf(Branch branch) {
        return branch.body().stream().filter(Assume.class::isInstance).toList();
    }

    private static Stream<Instruction> assumedValues(Branch branch) {
        return assumptionsOf(branch).stream()
                .flatMap(assume -> assume.operands().stream())
                .map(branch.body()::get);
    }

    /** An assumption on a computed value may fail on one path and hold on another. */
    private static boolean readsOnlyInputs(Branch branch) {
        return assumedValues(branch).noneMatch(Instruction.Compute.class::isInstance);
    }

    private static boolean isImpossible(Branch branch, Work work) {
        return !assumptionsOf(branch).isEmpty()
                && Transitions.of(slice(branch), Box.entire(branch.results().size()), Arithmetic.JVM, DETAIL, work)
                        .stream()
                        .allMatch(transition -> new Images(transition, List.of(), CELLS, work).isEmpty());
    }

    /** Keeps the assumptions and the values that they read. The rest may be a whole unrolled loop. */
    private static Branch slice(Branch branch) {
        List<Instruction> body = new ArrayList<>(branch.body());
        Set<Integer> read = new HashSet<>();
        for (int position = body.size() - 1; position >= 0; position--) {
            Instruction instruction = body.get(position);
            if (instruction instanceof Assume || read.contains(position)) {
                read.addAll(instruction.operands());
            } else {
                body.set(
                        position,
                        instruction instanceof Instruction.Value value
                                ? new Constant(value.type(), 0)
                                : Choice.realizable("a guard"));
            }
        }
        return new Branch(branch.label(), branch.from(), branch.to(), body, branch.results());
    }
}
