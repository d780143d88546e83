package dev.polyinv.engine.lure;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.LureFact;
import dev.polyinv.certificate.LureFact.Nonlinearity;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.lure.AffineRow;
import dev.polyinv.check.lure.LureSystem;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.time.Observables;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Raises the ranges of one loop, from what simulation reached, until they imply themselves; and then lowers them, since
 * narrower operands have thinner envelopes.
 */
final class LureSearch {
    private static final int MAX_ROUNDS = 30;

    /** While ranges rise, each gets half of the last growth to spare, within these shares of its width. */
    private static final double LEAST_HEADROOM = 0.004;

    private static final double MOST_HEADROOM = 0.05;

    /** While they fall, this share covers the search's own rounding and the new pieces. */
    private static final double MARGIN = 3e-4;

    /** They fall until a round gains less than this share. */
    private static final double WORTH_A_ROUND = 3e-3;

    /** Growth that doesn't slow down in so many rounds won't stop. */
    private static final int MAX_STRIKES = 3;

    private static final int PIECES = 40;

    /** Iterations for one end in a round, unless they would cost more than this. */
    private static final int ITERATIONS = 20;

    private static final long END_WORK = 20 * Work.MILLISECOND;

    /** The last descent, which gives the bounds, is this many times as long. */
    private static final int POLISH = 5;

    /** As a share of a slope's range: the first stride from the chords, and from slopes that were good a round ago. */
    private static final double COLD_STRIDE = 0.2;

    private static final double WARM_STRIDE = 0.04;

    private final Task task;
    private final Knowledge known;
    private final FeedbackLoop loop;
    private final Decomposition parts;
    private final List<Polynomial> forms;

    /** For each claim, what is assumed of it. A form has the entire line. */
    private final List<Interval> ranges = new ArrayList<>();

    /** For each claim, its upper end and its lower one. */
    private final List<SlopeDescent> ends = new ArrayList<>();

    LureSearch(Task task, Knowledge known, FeedbackLoop loop, Decomposition parts) {
        this.task = task;
        this.known = known;
        this.loop = loop;
        this.parts = parts;
        this.forms = Observables.linear(task).stream()
                .filter(form -> loop.tracked().containsAll(form.variables()))
                .toList();
        loop.tracked().forEach(k -> ranges.add(opened(loop.reached().side(k))));
        while (ranges.size()
                < loop.tracked().size() + forms.size() + parts.nonlinearities().size()) {
            ranges.add(Interval.ENTIRE);
        }
        for (int claim = 0; claim < ranges.size(); claim++) {
            ends.add(new SlopeDescent(claim, 1));
            ends.add(new SlopeDescent(claim, -1));
        }
    }

    /** All that was known, and the best fact that was found. */
    Knowledge prove() throws UnmetObligation {
        seedOperands();
        Optional<LureFact> best = Optional.empty();
        double lastGrowth = Double.POSITIVE_INFINITY;
        int strikes = 0;
        for (int round = 0;
                round < MAX_ROUNDS && strikes < MAX_STRIKES && !task.work().isExhausted();
                round++) {
            LureSystem system = new LureSystem(fact(), known);
            LureAdjoint adjoint = new LureAdjoint(system, loop.parameters(), task.work());
            if (!tune(system, adjoint, 1, round == 0 ? COLD_STRIDE : WARM_STRIDE)) {
                break;
            }
            double growth = growth(system);
            if (growth <= 0) {
                boolean isLast = gain(system) < WORTH_A_ROUND;
                if (isLast) {
                    tune(system, adjoint, POLISH, WARM_STRIDE);
                }
                best = Optional.of(fact());
                if (isLast || (task.property().objective().isEmpty() && task.isSettled(known.with(best.get())))) {
                    break;
                }
            }
            strikes += growth > 0 && (best.isPresent() || growth >= lastGrowth) ? 1 : 0;
            lastGrowth = growth;
            move(system, best.isPresent() ? MARGIN : Math.min(MOST_HEADROOM, LEAST_HEADROOM + growth / 2));
        }
        return known.with(best.orElseThrow(
                () -> new UnmetObligation("the loop doesn't contract with its nonlinear terms relaxed")));
    }

    /** Each operand starts with what the simulated states give it. */
    private void seedOperands() throws UnmetObligation {
        LureSystem system = new LureSystem(fact(), known);
        List<Interval> sides = system.sides();
        List<ImmutableDoubleArray> states = loop.locations().stream()
                .flatMap(location -> task.seen().samples().getOrDefault(location, List.of()).stream())
                .toList();
        for (int claim = loop.tracked().size() + forms.size(); claim < ranges.size(); claim++) {
            AffineRow row = system.claims().get(claim);
            Optional<Interval> reached = Optional.empty();
            for (ImmutableDoubleArray state : states) {
                double value = row.rest().midpoint();
                for (int k = 0; k < loop.tracked().size(); k++) {
                    Interval side = sides.get(k);
                    value += row.term(k) * (state.get(loop.tracked().get(k)) - side.midpoint()) / side.radius();
                }
                if (Double.isFinite(value)) {
                    Interval point = Interval.point(value);
                    reached = Optional.of(reached.map(point::hull).orElse(point));
                }
            }
            ranges.set(claim, opened(reached.orElse(row.range())));
        }
    }

    /** It is false if the past doesn't fade. */
    private boolean tune(LureSystem system, LureAdjoint adjoint, int effort, double stride) {
        for (int k = 0; k < ends.size(); k++) {
            SlopeDescent end = ends.get(k);
            if (k % 2 == 1 && end.mirror(ends.get(k - 1), adjoint)) {
                continue;
            }
            Interval plain = system.claims().get(k / 2).range();
            if (!end.lengthen(
                    adjoint, Math.min(plain.radius(), ranges.get(k / 2).radius()))) {
                return false;
            }
            end.descend(adjoint, effort * (int) Math.min(ITERATIONS, END_WORK / end.work(adjoint)), stride);
        }
        return true;
    }

    /** What holds a claim's number whatever the steps show. */
    private Interval given(LureSystem system, int claim) {
        return claim >= loop.tracked().size()
                ? system.claims().get(claim).range()
                : loop.locations().stream()
                        .map(known::at)
                        .filter(region -> !region.isEmpty())
                        .map(region -> region.box().side(loop.tracked().get(claim)))
                        .reduce(Interval::hull)
                        .orElse(Interval.ENTIRE);
    }

    private Interval shown(int claim) {
        return Interval.point(ends.get(2 * claim).value())
                .hull(Interval.point(-ends.get(2 * claim + 1).value()));
    }

    /** The greatest share by which a range must grow. It is at most zero if the rule should accept them all. */
    private double growth(LureSystem system) {
        double growth = 0;
        for (int claim = 0; claim < ranges.size(); claim++) {
            Interval open = ranges.get(claim).beyond(given(system, claim));
            Interval need = padded(shown(claim), MARGIN / 10);
            growth = Math.max(growth, Math.max(need.hi() - open.hi(), open.lo() - need.lo()) / need.width());
        }
        return growth;
    }

    /** The greatest share by which a range may shrink. */
    private double gain(LureSystem system) {
        return IntStream.range(0, ranges.size())
                .filter(claim -> ranges.get(claim).isBounded())
                .mapToDouble(claim -> 1
                        - next(system, claim, MARGIN).width()
                                / ranges.get(claim).width())
                .max()
                .orElse(0);
    }

    private void move(LureSystem system, double margin) {
        for (int claim = 0; claim < ranges.size(); claim++) {
            if (ranges.get(claim).isBounded()) {
                ranges.set(claim, next(system, claim, margin));
            }
        }
    }

    private Interval next(LureSystem system, int claim, double margin) {
        Interval wanted = padded(shown(claim), margin);
        Interval limit =
                claim < loop.tracked().size() ? given(system, claim) : padded(given(system, claim), MOST_HEADROOM);
        return opened(wanted.intersect(limit).orElse(wanted));
    }

    private static Interval padded(Interval range, double share) {
        return range.widen(share * range.width() + Math.ulp((float) range.magnitude()));
    }

    private static Interval opened(Interval range) {
        return range.isPoint() ? padded(range, 0) : range;
    }

    private LureFact fact() {
        Box box = Box.entire(known.system().dimension());
        int claim = 0;
        for (int variable : loop.tracked()) {
            box = box.with(variable, ranges.get(claim++));
        }
        claim += forms.size();
        List<Nonlinearity> nonlinearities = new ArrayList<>();
        for (Nonlinearity each : parts.nonlinearities()) {
            nonlinearities.add(new Nonlinearity(each.operand(), each.value(), each.base(), ranges.get(claim++)));
        }
        return new LureFact(
                loop.locations(),
                loop.branches(),
                box,
                PIECES,
                nonlinearities,
                parts.echoes(),
                forms,
                ends.stream().map(SlopeDescent::schedule).toList());
    }
}
