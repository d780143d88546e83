package dev.polyinv.check.premise;

import dev.polyinv.bisection.Bisection;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transition.Update;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Bounds the states that a transition leads to, under its own hypotheses and any others that hold at its source. */
public final class Images {
    private final Transition transition;
    private final Bisection steps;

    public Images(Transition transition, List<Polynomial> known, int maxCells) {
        this(transition, known, maxCells, Work.unlimited());
    }

    public Images(Transition transition, List<Polynomial> known, int maxCells, Work work) {
        this.transition = transition;
        this.steps = new Bisection(
                transition.domain(),
                Stream.concat(transition.hypotheses().stream(), known.stream()).toList(),
                maxCells,
                work);
    }

    /** True only if the transition covers no step. */
    public boolean isEmpty() {
        return steps.shows(Clause.of());
    }

    /** True only if the variable's new value lies in this side of a box. */
    public boolean landsIn(int variable, Interval side) {
        Update update = transition.updates().get(variable);
        return staysBelow(update, side.hi(), isWhole(variable))
                && staysBelow(negate(update), -side.lo(), isWhole(variable));
    }

    /** Holds the variable's new value, to within about the tolerance. Empty only if the transition covers no step. */
    public Optional<Interval> range(int variable, double tolerance) {
        return range(variable, tolerance, transition.updates().get(variable).range());
    }

    /** The same, but an end is refined only if it is finite in {@code wanted}. */
    public Optional<Interval> range(int variable, double tolerance, Interval wanted) {
        Update update = transition.updates().get(variable);
        double hi = Double.isFinite(wanted.hi())
                ? highest(update, tolerance)
                : update.range().hi();
        double lo = Double.isFinite(wanted.lo())
                ? -highest(negate(update), tolerance)
                : update.range().lo();
        if (isWhole(variable)) {
            hi = Math.floor(hi);
            lo = Math.ceil(lo);
        }
        return lo <= hi ? Optional.of(new Interval(lo, hi)) : Optional.empty();
    }

    /**
     * Holds the state after each step that the transition covers. Empty only if it covers none.
     *
     * @param refined the variables whose sides are worth a bisection
     * @param tolerance as a share of a side's width
     */
    public Optional<Box> box(IntPredicate refined, double tolerance) {
        Box box = transition.image();
        for (int k = 0; k < box.dimension(); k++) {
            if (refined.test(k)) {
                Optional<Interval> side =
                        range(k, Math.max(tolerance * box.side(k).width(), Double.MIN_NORMAL));
                if (side.isEmpty()) {
                    return Optional.empty();
                }
                box = box.with(k, side.get());
            }
        }
        return Optional.of(box);
    }

    /** Whether each image lies in the box of its location. */
    public static boolean lieIn(Map<Integer, Box> images, Map<Integer, Box> boxes) {
        return images.entrySet().stream().allMatch(image -> {
            Box box = boxes.get(image.getKey());
            return box != null && box.contains(image.getValue());
        });
    }

    private boolean isWhole(int variable) {
        return transition
                .branch()
                .typeAt(transition.branch().results().get(variable))
                .isWhole();
    }

    /** A whole number need only be less than the next one. */
    private boolean staysBelow(Update update, double limit, boolean isWhole) {
        double enough = isWhole ? Math.max(limit, Math.nextDown(Directed.addDown(Math.floor(limit), 1))) : limit;
        return update.range().hi() <= limit
                || (update.isFinite() && steps.showsAtMost(update.value(), Directed.addDown(enough, -update.error())));
    }

    private double highest(Update update, double tolerance) {
        double direct = update.range().hi();
        return update.isFinite()
                ? Math.min(direct, Directed.addUp(steps.upperBound(update.value(), tolerance), update.error()))
                : direct;
    }

    private static Update negate(Update update) {
        return new Update(
                update.value().negate(), update.error(), update.range().negate());
    }
}
