package dev.polyinv.check.polytope;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.PolytopeFact.Stage;
import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.cells.BranchSlice;
import dev.polyinv.check.cells.Dynamics;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The states one step on from the entry and from some polytopes, on which it bounds functions by branch and bound. */
public final class PostImage {
    /** For one bound, and for all that are kept, which take about a kilobyte each. */
    private static final int MAX_SPLITS = 5_000;

    private static final int MAX_KEPT_SPLITS = 200_000;

    /** In units of work: a look at a patch, and an instruction on forms. */
    private static final int VISIT = 300;

    private static final int INSTRUCTION = 120;

    /** Says when a bound needs no more splitting, given about how much of it is due to linearization. */
    public interface Precision {
        boolean suffices(double bound, double looseness);
    }

    /**
     * The greatest value of a function after a step.
     *
     * @param bound at least that value
     * @param looseness about how much of the bound is due to linearization
     * @param source the polytope from which it seems to be reached, unless that is the entry
     * @param slope about how the value changes with the state there
     * @param state about where the step then ends
     */
    public record Maximum(
            double bound,
            double looseness,
            Optional<Polytope> source,
            ImmutableDoubleArray slope,
            ImmutableDoubleArray state) {}

    /** A patch with a bound on it, which comes from the peak if there is one, and else from ranges. */
    private record Candidate(double bound, Patch patch, List<AffineForm> alternatives, Patch.@Nullable Peak peak)
            implements Comparable<Candidate> {
        @Override
        public int compareTo(Candidate other) {
            return Double.compare(other.bound, bound);
        }
    }

    private final Map<Integer, List<Stage>> stages;
    private final Map<List<Integer>, Polytope> byStage = new HashMap<>();
    private final List<Polytope> reached = new ArrayList<>();
    private final ListMultimap<Polytope, Patch> arrivals = ArrayListMultimap.create();
    private int keptSplits;
    private final Work work;

    private PostImage(Map<Integer, List<Stage>> stages, Work work) {
        this.work = work;
        this.stages = stages;
    }

    /** Each location has at least one stage, and each domain is a bounded box of the variables. */
    public static PostImage of(
            Premises known, List<Integer> variables, List<List<Integer>> settings, Map<Integer, List<Stage>> stages)
            throws UnmetObligation {
        Map<Integer, Box> domains = Maps.transformValues(
                stages, all -> all.stream().map(Stage::domain).reduce(Box::hull).orElseThrow());
        Dynamics dynamics = new Dynamics(known, SetterInlining.branches(known, settings), variables, domains);
        PostImage image = new PostImage(stages, known.work());
        Stage nothing = new Stage(Box.of(variables.size(), k -> Interval.ZERO), List.of());
        image.addSteps(new Polytope(Branch.ENTRY, -1, nothing), dynamics);
        for (int i = 0; i < image.reached.size(); i++) {
            known.spend(VISIT);
            image.addSteps(image.reached.get(i), dynamics);
        }
        return image;
    }

    private void addSteps(Polytope source, Dynamics dynamics) throws UnmetObligation {
        Box all = dynamics.root(source.location());
        Box domain = source.domain();
        Box root = Box.of(all.dimension(), k -> (k < domain.dimension() ? domain : all).side(k));
        for (BranchSlice program : dynamics.programs(source.location())) {
            List<Stage> next = stages.get(program.to());
            if (next == null) {
                throw new UnmetObligation("a location with no polytope may be reached");
            }
            int stage = Math.min(source.stage() + 1, next.size() - 1);
            work.spend((double) INSTRUCTION * program.length());
            Patch.of(new Patch.Edge(program, source, root, next.get(stage).domain()))
                    .ifPresent(patch -> arrivals.put(polytope(program.to(), stage, next.get(stage)), patch));
        }
    }

    private Polytope polytope(int location, int stage, Stage shape) {
        return byStage.computeIfAbsent(List.of(location, stage), unused -> {
            reached.add(new Polytope(location, stage, shape));
            return reached.get(reached.size() - 1);
        });
    }

    /** Those that some step from the entry, or from one of them, may belong in. */
    public List<Polytope> polytopes() {
        return List.copyOf(reached);
    }

    /** Over the steps that belong in this polytope. The patches in the queue always have all of them. */
    public Maximum maximum(Polytope target, StateFunction function, Precision precision) {
        Queue<Candidate> queue = new PriorityQueue<>();
        enqueue(arrivals.get(target), function, Double.POSITIVE_INFINITY, queue);
        int splits = 0;
        while (!queue.isEmpty()) {
            Candidate top = queue.remove();
            Patch patch = top.patch;
            Patch.Peak peak = top.peak;
            if (peak == null) {
                solve(top).ifPresent(queue::add);
            } else if (precision.suffices(top.bound, peak.dual().looseness())
                    || ++splits > MAX_SPLITS
                    || !affordsParts(patch)) {
                Optional<Polytope> source =
                        Optional.of(patch.edge.source()).filter(each -> each.location() != Branch.ENTRY);
                return new Maximum(
                        top.bound,
                        peak.dual().looseness(),
                        source,
                        ImmutableDoubleArray.copyOf(peak.dual().slope()),
                        patch.stateAt(peak));
            } else {
                enqueue(patch.parts(), function, top.bound, queue);
            }
        }
        return new Maximum(
                Double.NEGATIVE_INFINITY, 0, Optional.empty(), ImmutableDoubleArray.of(), ImmutableDoubleArray.of());
    }

    private boolean affordsParts(Patch patch) {
        if (patch.isSplit()) {
            return true;
        }
        work.spend((patch.edge.root().dimension() + 2.0)
                * INSTRUCTION
                * patch.edge.program().length());
        return ++keptSplits <= MAX_KEPT_SPLITS;
    }

    private void enqueue(List<Patch> patches, StateFunction function, double ceiling, Queue<Candidate> queue) {
        for (Patch patch : patches) {
            if (!patch.isOutside()) {
                work.spend(VISIT);
                List<AffineForm> alternatives = function.alternatives(patch.rows());
                double bound = ceiling;
                for (AffineForm alternative : alternatives) {
                    bound = Math.min(bound, alternative.range().hi());
                }
                queue.add(new Candidate(bound, patch, alternatives, null));
            }
        }
    }

    /** Empty only if the patch has no step. */
    private Optional<Candidate> solve(Candidate candidate) {
        Patch patch = candidate.patch;
        Patch.Peak least = null;
        for (AffineForm alternative : candidate.alternatives) {
            Patch.Peak peak = patch.maximum(alternative, work);
            least = least == null || peak.dual().bound() < least.dual().bound() ? peak : least;
        }
        double bound =
                Math.min(candidate.bound, Objects.requireNonNull(least).dual().bound());
        return patch.isOutside() ? Optional.empty() : Optional.of(new Candidate(bound, patch, List.of(), least));
    }
}
