package dev.polyinv.analyzer.html;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.analyzer.Evidence;
import dev.polyinv.analyzer.html.Plot.Place;
import dev.polyinv.analyzer.html.Plot.Point;
import dev.polyinv.analyzer.html.PlotCoordinates.Shape;
import dev.polyinv.analyzer.report.Printable;
import dev.polyinv.check.premise.Region;
import dev.polyinv.engine.Verdict;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.simulate.SampleRuns;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Property;
import dev.polyinv.property.Property.Site;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gathers what is drawn of a property at each of its sites. */
final class SitePictures {
    private static final int RUNS = 8;
    private static final int STEPS = 1000;

    /** Bounds the page's size: about 20 kB of simulated states for each place. */
    private static final int SAMPLED_VALUES = 2400;

    private final Evidence evidence;
    private final Pps system;

    private final Optional<Observation> seen;
    private final List<List<SampleRuns.State>> runs;

    SitePictures(Evidence evidence) {
        this.evidence = evidence;
        system = evidence.system();

        Verdict verdict = evidence.verdict();
        if (verdict instanceof Verdict.Violated violated) {
            seen = Optional.of(violated.seen());
        } else if (verdict instanceof Verdict.Unknown unknown) {
            seen = Optional.of(unknown.seen());
        } else {
            seen = verdict instanceof Verdict.Proved proved ? proved.seen() : Optional.empty();
        }
        boolean sketched = verdict instanceof Verdict.Proved || verdict instanceof Verdict.Unknown;
        runs = sketched ? SampleRuns.of(system, RUNS, STEPS) : List.of();
    }

    Optional<Place> at(Site site) {
        int location = site.location();
        List<Integer> variables = variables(site);
        Optional<Region> invariant = evidence.verdict() instanceof Verdict.Proved proved
                ? Optional.of(proved.proof().known().at(location)).filter(region -> !region.isEmpty())
                : Optional.empty();
        Box extent = seen.map(observation -> observation.modelled().boxes().get(location))
                .or(() -> invariant.map(Region::box))
                .orElse(Box.entire(system.dimension()));
        List<List<Runs.Visit>> visits = variables.isEmpty() ? List.of() : visits(location, extent, variables.get(0));
        if (variables.isEmpty() || (visits.isEmpty() && invariant.isEmpty())) {
            return Optional.empty();
        }
        PlotCoordinates frame = PlotCoordinates.around(extent);
        List<Clause> demands = demands(site);
        return Optional.of(new Place(
                Printable.line(system.locations().get(location).name()),
                variables,
                frame.origins(),
                invariant.stream()
                        .map(region -> frame.shape(region.box(), region.clauses()))
                        .toList(),
                initial(location, frame),
                demands.isEmpty() ? List.of() : List.of(frame.shape(Box.entire(system.dimension()), demands)),
                samples(location).map(frame::point).toList(),
                visits.stream().map(run -> points(run, frame)).toList()));
    }

    private static List<Point> points(List<Runs.Visit> run, PlotCoordinates frame) {
        return run.stream()
                .map(visit -> new Point(visit.step(), frame.point(visit.state().values())))
                .toList();
    }

    /** Those that break the property come first, then those that it names, and parameters come last. */
    private List<Integer> variables(Site site) {
        List<Integer> blamed = evidence.verdict() instanceof Verdict.Violated violated
                ? blamed(site, violated.counterexample())
                : List.of();
        return Stream.concat(site.finite().stream(), system.locations().get(site.location()).live().stream())
                .distinct()
                .sorted(Comparator.comparing((Integer k) -> !blamed.contains(k)).thenComparing(system::isParameter))
                .toList();
    }

    private List<Integer> blamed(Site site, Counterexample run) {
        double[] end = IntStream.range(0, system.dimension())
                .mapToDouble(k -> run.state().getOrDefault(system.name(k), 0.0))
                .toArray();
        return Stream.concat(
                        site.finite().stream().filter(k -> !Double.isFinite(end[k])),
                        site.condition().clauses().stream()
                                .filter(clause -> !clause.holdsAt(end))
                                .flatMap(clause -> clause.variables().stream()))
                .toList();
    }

    private List<List<Runs.Visit>> visits(int location, Box extent, int variable) {
        if (evidence.verdict() instanceof Verdict.Violated violated) {
            return violated.counterexample().location() == location
                    ? List.of(Runs.outline(system, violated.counterexample(), variable))
                    : List.of();
        }
        return runs.stream()
                .flatMap(run -> Runs.sketch(run, location, extent).stream())
                .toList();
    }

    /** The property's condition, or the objective at its proved bound. */
    private List<Clause> demands(Site site) {
        return evidence.verdict() instanceof Verdict.Proved proved
                        && evidence.property().kind() == Property.Kind.BOUND
                ? evidence.property()
                        .objective()
                        .orElseThrow()
                        .atMost(proved.proof().bound().getAsDouble())
                        .clauses()
                : site.condition().clauses();
    }

    /** The extreme states come first, and the rest are in no order. */
    private Stream<ImmutableDoubleArray> samples(int location) {
        return seen.filter(observation -> !runs.isEmpty()).stream()
                .flatMap(observation -> observation.samples().getOrDefault(location, List.of()).stream())
                .limit(SAMPLED_VALUES / (system.dimension() + 2));
    }

    private List<Shape> initial(int location, PlotCoordinates frame) {
        List<Shape> shapes = new ArrayList<>();
        for (Branch entry : system.from(Branch.ENTRY)) {
            BranchBounds.of(entry, Box.entire(system.dimension()), Arithmetic.JVM)
                    .filter(bounds -> entry.to() == location)
                    .ifPresent(bounds -> shapes.add(frame.shape(bounds.image(), shapingAssumptions(entry))));
        }
        return shapes;
    }

    /** The assumptions that speak only of values that become the state, and say more than a box does. */
    private static List<Clause> shapingAssumptions(Branch entry) {
        return entry.body().stream()
                .flatMap(instruction -> instruction instanceof Instruction.Assume assume
                        ? assume.condition().clauses().stream()
                        : Stream.empty())
                .filter(clause -> entry.results().containsAll(clause.variables()))
                .filter(clause ->
                        clause.variables().size() > 1 || clause.alternatives().size() > 1)
                .map(clause -> clause.substitute(
                        position -> Polynomial.variable(entry.results().indexOf(position))))
                .toList();
    }
}
