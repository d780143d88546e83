package dev.polyinv.engine.global;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.sdp.StoppingRule;
import dev.polyinv.engine.sdp.Termination;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Degrees;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.sos.SosResult;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.engine.sos.SosSolver;
import dev.polyinv.engine.sos.TooManyMonomialsException;
import dev.polyinv.engine.sublevel.GivenInvariant;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Climbs the paper's hierarchy, and offers each solution to the checker. */
public final class GlobalProver implements Prover {
    /**
     * The program has no strictly feasible point, since p∘T = p at a fixed point, and often no exact solution. The
     * solver goes as far as it can, and a rough last iterate still serves as an estimate.
     */
    public static final StoppingRule GOAL =
            StoppingRule.OPTIMUM.withResidual(1e-3).withGap(1e-5);

    private static final int LOWEST_DEGREE = 4;
    private static final int HIGHEST_DEGREE = 10;

    /**
     * The sublevel set p ≤ 0 touches the initial set, and leaves no room for rounding. The checker is offered p ≤ η
     * instead, for these shares of |w| in turn, which raises the bound by η.
     */
    private static final List<Double> LEVELS = List.of(1e-5, 5e-4);

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Climb climb = new Climb(task, known);
        for (int degree : degrees(task.settings())) {
            task.progress().report("global: degree " + degree);
            if (!climb.step(degree)) {
                break;
            }
        }
        return new Attempt(
                climb.best,
                "global: " + String.join("; ", climb.notes),
                task.property().kind() == Property.Kind.BOUNDED ? OptionalDouble.empty() : climb.estimate);
    }

    /** What the steps so far have given. Each starts from the same knowledge, so that its result is its own. */
    private static final class Climb {
        private final SosSolver solver = new SosSolver();
        private final List<String> notes = new ArrayList<>();
        private final Task task;
        private final Knowledge start;
        private Knowledge best;
        private double gap = Double.POSITIVE_INFINITY;
        private OptionalDouble estimate = OptionalDouble.empty();

        Climb(Task task, Knowledge start) {
            this.task = task;
            this.start = start;
            this.best = start;
        }

        /** Solves the program of one degree, and tells whether a higher one is worth trying. */
        boolean step(int degree) {
            Optional<PublishedProgram> program;
            try {
                program = PublishedProgram.of(start.system(), task, degree);
            } catch (TooManyMonomialsException tooLarge) {
                notes.add("degree " + degree + " is too large");
                return false;
            }
            if (program.isEmpty()) {
                notes.add(PublishedProgram.NOT_POLYNOMIAL);
                return false;
            }
            SosResult result = solver.solve(program.get().toSos(), GOAL, task.work());
            String outcome = result.solution()
                    .map(solution -> offer(program.get().invariants(solution), solution))
                    .orElseGet(() -> failure(result));
            notes.add("degree " + degree + " " + outcome);
            task.progress().report("global: " + notes.get(notes.size() - 1));
            return gap > Task.GOOD_ENOUGH
                    && result.outcome() != Termination.TOO_LARGE
                    && !task.work().isExhausted();
        }

        private String offer(List<Polynomial> invariants, SosSolution solution) {
            double w = solution.objective();
            estimate = OptionalDouble.of(Math.min(w, estimate.orElse(w)));
            Optional<Knowledge> checked = Optional.empty();
            for (int i = 0; i < LEVELS.size() && checked.isEmpty(); i++) {
                double level = LEVELS.get(i) * Math.abs(w);
                checked = GivenInvariant.establish(
                        task,
                        start,
                        invariants.stream().map(p -> p.plus(-level)).toList());
            }
            double reached = checked.map(task::gap).orElse(Double.POSITIVE_INFINITY);
            if (reached < gap) {
                best = checked.orElseThrow();
                gap = reached;
            }
            return String.format(
                    Locale.ROOT,
                    "gives w = %.6g with residual %.0e, and the checker %s its invariant",
                    w,
                    solution.residual(),
                    checked.isPresent() ? "accepts" : "rejects");
        }
    }

    /** The hierarchy has even degrees only. */
    private static List<Integer> degrees(Degrees settings) {
        if (settings.degree() > 0) {
            return List.of(Math.max(2, settings.degree() / 2 * 2));
        }
        int highest = settings.maxDegree() > 0 ? Math.max(2, settings.maxDegree()) : HIGHEST_DEGREE;
        return IntStream.rangeClosed(Math.min(LOWEST_DEGREE, highest) / 2, highest / 2)
                .mapToObj(half -> 2 * half)
                .toList();
    }

    private static String failure(SosResult result) {
        return switch (result.outcome()) {
            case SOLVED, STALLED -> "stalls";
            case INFEASIBLE -> "has no solution";
            case OUT_OF_TIME -> "ran out of time";
            case TOO_LARGE -> "needs " + (result.bytes() >> 20) + " MiB, so lower --degree or raise -Xmx in JAVA_OPTS";
        };
    }
}
