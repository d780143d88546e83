package dev.polyinv.engine.polytope;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.PolytopeFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.polytope.PolytopeRule;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Proves and tightens loops of a few variables with changing gains, clamps or mild nonlinearities, by convex polytopes. */
public final class PolytopeProver implements Prover {
    /** For a loop that others may prove. Most that have a convex invariant show progress at once. */
    public static final PolytopeProver BRIEF = new PolytopeProver(0.15 * Work.SECOND, Work.SECOND);

    /** For what others have left open or loose. */
    public static final PolytopeProver PATIENT = new PolytopeProver(0.5 * Work.SECOND, 6.0 * Work.SECOND);

    /** A step that is piecewise affine in the state suits no other prover as well, and gets this many times the work. */
    private static final int AT_HOME = 4;

    private static final int MAX_VARIABLES = 6;

    /** How far past the simulated ranges the domains reach, in half ranges. The second is for when simulation fell short. */
    private static final List<Double> ROOMS = List.of(1.0, 8.0);

    /** The same for a step that is curved in the state, and so harder to bound the further out it starts. */
    private static final List<Double> SNUG_ROOMS = List.of(0.15, 1.0);

    /** The half range of a variable that simulation saw at one value only, relative to that value or to 1. */
    private static final double LEAST_UNIT = 1e-6;

    /** The rest of the work is left for the checker, which bounds each face once more. */
    private static final double SEARCH_SHARE = 0.7;

    private final double patience;
    private final double most;

    private PolytopeProver(double patience, double most) {
        this.patience = patience;
        this.most = most;
    }

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Influences influences = new Influences(known, task.property());
        List<Integer> candidates = influences.followed(k -> false);
        if (influences.isAffine() || !suits(task, candidates) || hasHole(task)) {
            return Attempt.of(known, "");
        }
        long start = task.work().spent();
        boolean isAtHome = influences.isPiecewiseAffineIn(influences.followed(influences::isGain));
        try {
            for (double room : isAtHome ? ROOMS : SNUG_ROOMS) {
                Transient course = new Transient(known, candidates, domains(task, known, candidates, room));
                List<Integer> variables = influences.followed(k -> influences.isGain(k) && !course.converges(k));
                if (variables.size() > MAX_VARIABLES) {
                    return Attempt.of(known, "");
                }
                Work work = task.work().share(SEARCH_SHARE).atMost(most * (isAtHome ? AT_HOME : 1));
                Optional<PolytopeFact> fact = new PolytopeSearch(
                                task.within(work),
                                known,
                                variables,
                                influences.settings(variables),
                                course.stages(variables),
                                patience)
                        .run();
                if (fact.isPresent()) {
                    return Attempt.of(known.with(fact.get()), "polytopes: the ranges found are too wide");
                }
                if (task.work().spent() - start > 2 * patience) {
                    break;
                }
            }
            return Attempt.of(known, "polytopes: no convex invariant was found");
        } catch (UnmetObligation rejection) {

            return Attempt.of(known, "polytopes: " + rejection.getMessage());
        }
    }

    /** Whether the mean of the simulated states breaks the condition, as it does for a ring. Any convex invariant has it. */
    private static boolean hasHole(Task task) {
        return task.property().sites().stream().anyMatch(site -> {
            List<ImmutableDoubleArray> states = task.seen().samples().getOrDefault(site.location(), List.of());
            if (states.isEmpty()) {
                return false;
            }
            double[] mean = new double[states.get(0).length()];
            Arrays.setAll(
                    mean,
                    k -> states.stream().mapToDouble(state -> state.get(k)).sum() / states.size());
            return !site.condition().holdsAt(mean);
        });
    }

    private static boolean suits(Task task, List<Integer> variables) {
        return task.templates().isEmpty()
                && !task.seen().modelled().boxes().isEmpty()
                && !task.seen().diverges()
                && !variables.isEmpty()
                && variables.size() <= PolytopeRule.MAX_VARIABLES
                && task.seen().modelled().hull().bounds(variables);
    }

    /** What simulation reached at any location, with some room, as far as the known boxes allow. */
    private static Map<Integer, Box> domains(Task task, Knowledge known, List<Integer> variables, double room) {
        Box seen = task.seen().modelled().hull();
        Map<Integer, Box> domains = new TreeMap<>();
        for (int location = 0; location < known.system().locations().size(); location++) {
            Region proved = known.at(location);
            if (!proved.isEmpty()) {
                domains.put(location, Box.of(variables.size(), k -> {
                    Interval reached = seen.side(variables.get(k));
                    Interval roomy = reached.widen(
                            room * Math.max(reached.radius(), LEAST_UNIT * Math.max(1, reached.magnitude())));
                    return roomy.intersect(proved.box().side(variables.get(k))).orElse(roomy);
                }));
            }
        }
        return domains;
    }
}
