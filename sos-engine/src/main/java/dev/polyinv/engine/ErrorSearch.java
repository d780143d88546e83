package dev.polyinv.engine;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.certificate.ErrorFact;
import dev.polyinv.certificate.TwinFact;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.check.error.ErrorRule;
import dev.polyinv.check.error.ExactTwin;
import dev.polyinv.check.error.NodeRanges;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.Settings.Depth;
import dev.polyinv.engine.error.DistanceSearch;
import dev.polyinv.engine.error.TwinRuns;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.property.Timing;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Bounds a rounding error: first the values, on which each operation's error depends, and then the differences. */
record ErrorSearch(
        Pps system, Property property, List<Quantity> templates, Settings settings, Work work, Progress progress) {
    /** An error follows the power of two below a value, so ranges that are this close need no dear prover. */
    private static final double CLOSE_ENOUGH = 0.25;

    /** The share of the time for those provers, and for the runs beside a twin. */
    private static final double TURN = 0.6;

    /** A bound by ranges says less about the cause, so it must be at most this share of the other. */
    private static final double CLEARLY_LESS = 0.9;

    /** The partial sums whose ranges are proved too. */
    private static final int MAX_SUMS = 24;

    static final String ONLY_RANGES =
            "The bound is only the distance between the ranges of the two runs. Nothing may damp the error, or a test that rounding flips may keep the runs apart. For a sum or an integrator, limit the steps with `within`.";

    Verdict verdict() {
        if (settings.arithmetic() != Arithmetic.JVM) {
            return new Verdict.Invalid("there is no rounding error in real arithmetic. Leave out --arithmetic real.");
        }
        Property values = values();
        Knowledge known = Knowledge.none(system, property.timing(), Arithmetic.JVM, work);
        try {
            if (!values.variables().isEmpty()) {
                Verdict ranges = bound(values);
                if (!(ranges instanceof Verdict.Proved proved)) {
                    return unbounded(ranges);
                }
                known = proved.proof().known().until(work);
            }
            progress.report("rounding error");
            ErrorFact distances = DistanceSearch.find(new ErrorRule(known, property), system, property);
            Proof proof = Checker.boundError(known.with(distances), property);
            Observation seen = observe();
            double bound = proof.bound().orElseThrow();
            Proof better = spansTheRuns(bound, seen)
                    ? byRanges()
                            .filter(other -> other.bound().orElseThrow() < CLEARLY_LESS * bound)
                            .orElse(proof)
                    : proof;
            return Engine.proved(better, templates, Optional.of(seen));
        } catch (UnmetObligation open) {
            Optional<Proof> coarse = byRanges();
            Observation seen = observe();
            return coarse.<Verdict>map(proof -> Engine.proved(proof, templates, Optional.of(seen)))
                    .or(missingRange(known, seen))
                    .orElseGet(() -> new Verdict.Unknown(
                            open.getMessage() + (work.isExhausted() ? ". Raise --timeout." : "."),
                            OptionalDouble.empty(),
                            seen));
        }
    }

    private static Supplier<Optional<Verdict.Unsupported>> missingRange(Knowledge known, Observation seen) {
        return () -> MissingRange.find(known, seen.modelled().boxes());
    }

    /** Whether a bound is more than all that the named variables were seen to move. */
    private boolean spansTheRuns(double bound, Observation seen) {
        return bound
                > property.sites().stream()
                        .flatMap(site -> Stream.ofNullable(seen.real().boxes().get(site.location()))
                                .flatMap(box -> site.finite().stream().map(box::side)))
                        .reduce(Interval::hull)
                        .filter(range -> !range.isPoint())
                        .map(Interval::width)
                        .orElse(Double.POSITIVE_INFINITY);
    }

    /** The last resort, which doesn't keep the two runs together. */
    private Optional<Proof> byRanges() {
        Property named = new Property(Property.Kind.BOUNDED, property.sites(), Optional.empty(), fromTheStart());
        Settings real = new Settings(
                Arithmetic.REAL,
                settings.prover(),
                settings.program(),
                settings.degree(),
                settings.maxDegree(),
                Depth.QUICK);
        if (!(Engine.analyse(system, named, List.of(), settings.to(Depth.QUICK), work, progress)
                        instanceof Verdict.Proved run)
                || !(Engine.analyse(ExactTwin.system(system), named, List.of(), real, work, progress)
                        instanceof Verdict.Proved twin)) {
            return Optional.empty();
        }
        try {
            return Optional.of(Checker.boundError(
                    run.proof().known().with(new TwinFact(twin.proof().known().facts())), property));
        } catch (UnmetObligation open) {
            return Optional.empty();
        }
    }

    private Timing fromTheStart() {
        return property.timing().over(new Horizon(0, property.horizon().within()));
    }

    private Observation observe() {
        progress.report("running beside an exact twin");
        return TwinRuns.observe(system, property, work.share(TURN));
    }

    /** That each variable which a step reads is bounded, from the start to the last step. */
    private Property values() {
        // Whole numbers get their ranges on the way, and would keep the search going to narrow them.
        boolean hasFloats = IntStream.range(0, system.locations().size())
                .anyMatch(
                        location -> !ErrorRule.readAt(system, location).stream().allMatch(this::isWhole));
        List<Property.Site> sites = IntStream.range(0, system.locations().size())
                .mapToObj(location -> new Property.Site(
                        location,
                        ImmutableSortedSet.copyOf(ErrorRule.readAt(system, location).stream()
                                .filter(k -> !hasFloats || !isWhole(k))
                                .toList()),
                        Condition.TRUE))
                .filter(site -> !site.finite().isEmpty())
                .toList();
        return new Property(Property.Kind.BOUNDED, sites, Optional.empty(), fromTheStart());
    }

    private boolean isWhole(int variable) {
        return system.variables().get(variable).type().isWhole();
    }

    private Verdict bound(Property values) {
        List<Quantity> sums = system.branches().stream()
                .flatMap(branch -> NodeRanges.wanted(branch).stream())
                .distinct()
                .filter(form ->
                        values.sites().stream().allMatch(site -> site.finite().containsAll(form.variables())))
                .limit(MAX_SUMS)
                .map(Quantity::of)
                .toList();
        Verdict quick = Engine.analyse(system, values, sums, settings.to(Depth.QUICK), work, progress);
        if (!(quick instanceof Verdict.Unknown)
                && (!(quick instanceof Verdict.Proved proved)
                        || values.horizon().ends()
                        || isClose(proved))) {
            return quick;
        }
        Verdict full = Engine.analyse(system, values, List.of(), settings, work.share(TURN), progress);
        return full instanceof Verdict.Proved || quick instanceof Verdict.Unknown ? full : quick;
    }

    /** Only the floating-point variables count. */
    private boolean isClose(Verdict.Proved proved) {
        Property all = proved.proof().property();
        return proved.seen().stream()
                .allMatch(seen -> all.sites().stream()
                        .allMatch(site -> site.finite().stream()
                                .filter(k -> !isWhole(k))
                                .allMatch(k -> !seen.modelled().boxes().containsKey(site.location())
                                        || proved.proof()
                                                        .known()
                                                        .throughout(site.location(), all.horizon())
                                                        .box()
                                                        .side(k)
                                                        .magnitude()
                                                <= (1 + CLOSE_ENOUGH)
                                                        * seen.modelled()
                                                                .boxes()
                                                                .get(site.location())
                                                                .side(k)
                                                                .magnitude())));
    }

    private Verdict unbounded(Verdict ranges) {
        if (ranges instanceof Verdict.Violated) {
            return new Verdict.Unknown(
                    "the state may overflow or become NaN, and then it has no error. A bare @Invariant shows how.",
                    OptionalDouble.empty(),
                    observe());
        }
        return ranges instanceof Verdict.Unknown unknown
                ? new Verdict.Unknown(
                        "an error needs bounds on the state, and none were proved: " + unknown.reason(),
                        OptionalDouble.empty(),
                        observe())
                : ranges;
    }
}
