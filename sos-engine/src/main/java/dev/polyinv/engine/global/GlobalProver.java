package dev.polyinv.engine.global;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.sdp.Goal;
import dev.polyinv.engine.sdp.Outcome;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.sos.SosResult;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.engine.sos.SosSolver;
import dev.polyinv.engine.sos.TooManyMonomialsException;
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
    public static final Goal GOAL = Goal.OPTIMUM.withResidual(1e-3).withGap(1e-5);

    private static final int LOWEST_DEGREE = 4;
    private static final int HIGHEST_DEGREE = 10;

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        SosSolver solver = new SosSolver();
        List<String> tried = new ArrayList<>();
        Knowledge best = known;
        OptionalDouble estimate = OptionalDouble.empty();
        for (int degree : degrees(task.settings())) {
            task.progress().report("global: degree " + degree);
            Optional<PublishedProgram> program;
            try {
                program = PublishedProgram.of(known.system(), task, degree);
            } catch (TooManyMonomialsException tooLarge) {
                tried.add("degree " + degree + " is too large");
                break;
            }
            if (program.isEmpty()) {
                return Attempt.of(known, "global: " + PublishedProgram.NOT_POLYNOMIAL);
            }
            SosResult result = solver.solve(program.get().toSos(), GOAL, task.deadline());
            tried.add("degree " + degree + " " + describe(result));
            if (result.solution().isPresent()) {
                SosSolution solution = result.solution().get();
                estimate = OptionalDouble.of(Math.min(solution.objective(), estimate.orElse(Double.POSITIVE_INFINITY)));
            }
            if (result.outcome() == Outcome.TOO_LARGE || task.deadline().expired()) {
                break;
            }
        }
        return new Attempt(
                best,
                "global: " + String.join(", ", tried),
                task.property().kind() == Property.Kind.BOUNDED ? OptionalDouble.empty() : estimate);
    }

    /** The hierarchy has even degrees only. */
    private static List<Integer> degrees(Settings settings) {
        if (settings.degree() > 0) {
            return List.of(Math.max(2, settings.degree() / 2 * 2));
        }
        int highest = settings.maxDegree() > 0 ? Math.max(2, settings.maxDegree()) : HIGHEST_DEGREE;
        return IntStream.rangeClosed(Math.min(LOWEST_DEGREE, highest) / 2, highest / 2)
                .mapToObj(half -> 2 * half)
                .toList();
    }

    private static String describe(SosResult result) {
        return result.solution()
                .map(solution -> String.format(
                        Locale.ROOT, "gives w = %.6g with residual %.0e", solution.objective(), solution.residual()))
                .orElseGet(() -> switch (result.outcome()) {
                    case SOLVED, STALLED -> "stalls";
                    case INFEASIBLE -> "has no solution";
                    case OUT_OF_TIME -> "ran out of time";
                    case TOO_LARGE -> "needs " + (result.bytes() >> 20) + " MiB (raise -Xmx, or lower --degree)";
                });
    }
}
