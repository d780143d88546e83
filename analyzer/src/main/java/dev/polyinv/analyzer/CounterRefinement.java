package dev.polyinv.analyzer;

import dev.polyinv.check.Proof;
import dev.polyinv.engine.Engine;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.Settings.Depth;
import dev.polyinv.engine.Verdict;
import dev.polyinv.engine.flowpipe.FlowpipeProver;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.frontend.Extraction.Extracted;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Decides a property on the system that leaves counts free, and turns to the one with the counters only where that isn't
 * enough. Each covers every run of the code, so a proof of either will do.
 */
record CounterRefinement(Settings settings, Work work, Progress progress, BooleanSupplier isFalse) {
    /** The share of the time that the counters get when the dear provers may still be needed. */
    private static final double TURN = 0.3;

    record Answer(Extracted model, Verdict verdict) {}

    Answer decide(Extracted model) {
        if (model.counted().isEmpty() || settings.prover() != Settings.Strategy.AUTO) {
            return analyse(model, Depth.FULL, work);
        }
        // Without its count a nonlinear loop may well diverge, and even the cheap provers are slow on it.
        Optional<Answer> early = model.counted()
                .filter(counted -> FlowpipeProver.mustGoFirst(counted.system()))
                .map(counted -> analyse(counted, Depth.COUNTS, work.share(1 - TURN)));
        if (early.isPresent() && (early.get().verdict instanceof Verdict.Violated || isFinal(early.get()))) {
            return early.get();
        }
        Answer quick = analyse(model, Depth.QUICK, work);
        Optional<Observation> seen = seen(quick.verdict);
        if (seen.isEmpty() || (isTight(quick) && reachesTheSame(model.property(), seen.get()))) {
            return quick;
        }
        boolean exhausted =
                isTight(quick) || seen.get().diverges() || seen.get().breaks(model.property());
        Answer counted = early.orElseGet(
                () -> analyse(model.counted().get(), Depth.COUNTS, exhausted ? work : work.share(TURN)));
        if (counted.verdict instanceof Verdict.Violated || (isTight(counted) && !isTight(quick))) {
            return counted;
        }
        boolean enough = isTight(quick)
                || (counted.verdict instanceof Verdict.Proved proved && (exhausted || isBeyond(seen.get(), proved)));
        Answer free = enough ? quick : better(analyse(model, Depth.FULL, work), quick);
        return better(free, counted);
    }

    private Answer analyse(Extracted model, Depth depth, Work limit) {
        return new Answer(
                model,
                Engine.analyse(
                        model.system(),
                        model.property(),
                        model.templates(),
                        settings.to(depth),
                        limit,
                        progress,
                        isFalse));
    }

    /** Whether runs with free counts pass a proved bound, so that their system has no better one. */
    private static boolean isBeyond(Observation free, Verdict.Proved proved) {
        return free.modelled().objective().orElse(Double.NEGATIVE_INFINITY)
                >= proved.proof().bound().orElse(Double.POSITIVE_INFINITY);
    }

    /** Empty for a verdict that the counters can't change. */
    private static Optional<Observation> seen(Verdict verdict) {
        return verdict instanceof Verdict.Proved proved
                ? proved.seen()
                : verdict instanceof Verdict.Unknown unknown ? Optional.of(unknown.seen()) : Optional.empty();
    }

    private static boolean isFinal(Answer answer) {
        return answer.verdict instanceof Verdict.Proved proved
                && proved.seen().map(seen -> Task.gap(proved.proof(), seen)).orElse(0.0)
                        <= FlowpipeProver.closeEnough(answer.model.system());
    }

    private static boolean isTight(Answer answer) {
        return answer.verdict instanceof Verdict.Proved proved && !proved.mayBeLoose();
    }

    /** Whether the runs with real counts come as far as those with free ones. */
    private static boolean reachesTheSame(Property property, Observation seen) {
        return switch (property.kind()) {
            case HOLDS, AVOID, SETTLES, SAFE -> true;
            case BOUND, ERROR -> {
                double free = seen.modelled().objective().orElse(0);
                yield free - seen.real().objective().orElse(Double.NEGATIVE_INFINITY)
                        <= Task.GOOD_ENOUGH * Math.abs(free);
            }
            case BOUNDED -> seen.real().equals(seen.modelled());
        };
    }

    /** The first, unless the second proves what it doesn't, or proves clearly more. */
    private static Answer better(Answer first, Answer second) {
        if (!(second.verdict instanceof Verdict.Proved rival) || first.verdict instanceof Verdict.Violated) {
            return first;
        }
        return first.verdict instanceof Verdict.Proved proved && !isTighter(rival.proof(), proved.proof())
                ? first
                : second;
    }

    private static boolean isTighter(Proof rival, Proof proof) {
        if (proof.bound().isPresent()) {
            double bound = proof.bound().getAsDouble();
            return rival.bound().orElseThrow() < bound - Task.GOOD_ENOUGH * Math.abs(bound);
        }
        Map<String, Interval> ranges = rival.ranges();
        return proof.property().kind() == Property.Kind.BOUNDED
                && proof.ranges().entrySet().stream()
                                .mapToDouble(range -> ranges.getOrDefault(range.getKey(), Interval.ENTIRE)
                                                .width()
                                        - range.getValue().width())
                                .sum()
                        < 0;
    }
}
