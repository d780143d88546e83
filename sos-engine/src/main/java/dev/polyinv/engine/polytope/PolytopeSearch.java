package dev.polyinv.engine.polytope;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.certificate.PolytopeFact;
import dev.polyinv.certificate.PolytopeFact.Stage;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.polytope.Halfspace;
import dev.polyinv.check.polytope.Polytope;
import dev.polyinv.check.polytope.PostImage;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Task;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cuts polytopes, in ever finer rounds, until the property holds on them. Each face holds after a step from within the
 * domains, so once no step leaves a domain the polytopes are an invariant, and they stay one while they are cut further.
 */
final class PolytopeSearch {
    private static final double FIRST_TOLERANCE = 1.0 / 256;
    private static final double LEAST_TOLERANCE = 1e-7;

    /** Each round is this many times finer than the last, and usually about as many times dearer. */
    private static final double STRIDE = 4;

    /** A round is given up once it has cost this many times all before it. */
    private static final double MAX_GROWTH = 20;

    /** A round must take this share off the excess, once the search's patience is used up. */
    private static final double LEAST_PROGRESS = 0.1;

    /** To go on tightening, a round must have taken this share off a bound for each second of the search so far. */
    private static final double LEAST_TIGHTENING = 0.02;

    private final List<Integer> variables;
    private final List<List<Integer>> settings;
    private final Work work;
    private final long start;
    private final double patience;
    private final PostImage image;
    private final BitSet parameters = new BitSet();
    private final List<PolytopeClaims> claims = new ArrayList<>();
    private final ListMultimap<Polytope, Halfspace> shelved = ArrayListMultimap.create();
    private double tolerance = FIRST_TOLERANCE;

    /** @param patience the work that may go to rounds that show no progress */
    PolytopeSearch(
            Task task,
            Knowledge known,
            List<Integer> variables,
            List<List<Integer>> settings,
            Map<Integer, List<Stage>> stages,
            double patience)
            throws UnmetObligation {
        this.variables = variables;
        this.settings = settings;
        this.work = task.work();
        this.start = work.spent();
        this.patience = patience;
        this.image = PostImage.of(known, variables, settings, stages);
        IntStream.range(0, variables.size())
                .filter(k -> known.system().isParameter(variables.get(k)))
                .forEach(parameters::set);
        stages.forEach((location, all) -> claims.add(new PolytopeClaims(location, variables, all, image, task, known)));
    }

    /** An invariant, with as much of the property as could be shown. */
    Optional<PolytopeFact> run() {
        if (!meet(PolytopeClaims::sides, 0)) {
            return Optional.empty();
        }
        if (meet(PolytopeClaims::conditions, 0)) {
            meet(PolytopeClaims::bounds, Task.GOOD_ENOUGH);
        }
        CuttingPlanes last = new CuttingPlanes(image, parameters, shelved, tolerance, work);
        targets(PolytopeClaims::sides).forEach(last::measure);
        image.polytopes().forEach(last::restore);
        return Optional.of(new PolytopeFact(
                variables, settings, claims.stream().map(PolytopeClaims::place).toList()));
    }

    /** Tells whether each of these targets came within the allowed excess, which is positive only for bounds. */
    @CanIgnoreReturnValue
    private boolean meet(Function<PolytopeClaims, Stream<CutTarget>> kind, double allowed) {
        targets(kind).forEach(new CuttingPlanes(image, parameters, shelved, tolerance, work.atMost(patience))::measure);
        for (double excess = excess(kind); excess > allowed; ) {
            long before = work.spent();
            Work turn = work.atMost(Math.max(patience, MAX_GROWTH * (before - start)));
            CuttingPlanes round = new CuttingPlanes(image, parameters, shelved, tolerance, turn);
            image.polytopes().forEach(round::thin);
            targets(kind).stream().filter(target -> target.excess() > allowed).forEach(round::cut);
            double gain = excess - excess(kind);
            excess = excess(kind);

            if (excess <= allowed) {
                break;
            }
            long spent = work.spent() - start;
            double enough = allowed > 0 ? LEAST_TIGHTENING * spent / Work.SECOND : LEAST_PROGRESS * excess;
            // A round that is cut short gains nothing.
            boolean affordsAnother = !turn.isExhausted() && work.affords((STRIDE - 1) * (work.spent() - before));
            if (!(gain > enough || spent < patience) || !affordsAnother || tolerance < LEAST_TOLERANCE) {
                return false;
            }
            tolerance /= STRIDE;
        }
        return true;
    }

    /** The worst comes first. */
    private List<CutTarget> targets(Function<PolytopeClaims, Stream<CutTarget>> kind) {
        return claims.stream()
                .flatMap(kind)
                .sorted(Comparator.comparingDouble(CutTarget::excess).reversed())
                .toList();
    }

    private double excess(Function<PolytopeClaims, Stream<CutTarget>> kind) {
        return claims.stream().flatMap(kind).mapToDouble(CutTarget::excess).reduce(0, Math::max);
    }
}
