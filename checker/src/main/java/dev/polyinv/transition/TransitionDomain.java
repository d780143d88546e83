package dev.polyinv.transition;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Transition.Extra;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The variables and the hypotheses of a transition, while it is being derived. */
final class TransitionDomain {
    /** The work of narrowing by one term of a hypothesis. */
    private static final long TERM = 4 * Work.MICROSECOND;

    private final List<Interval> sides;
    private final List<Extra> extras = new ArrayList<>();
    private final Set<Polynomial> hypotheses = new LinkedHashSet<>();

    TransitionDomain(Box states) {
        sides = new ArrayList<>(states.sides());
    }

    /** A state variable that is known to be in a bounded range. */
    PolynomialModel state(int variable, Interval range) {
        sides.set(variable, sides.get(variable).intersect(range).orElse(range));
        return variable(variable, range);
    }

    /** A new variable for a number in a bounded range. */
    PolynomialModel extra(Extra extra, Interval range) {
        if (range.isPoint()) {
            return PolynomialModel.constant(range.lo());
        }
        extras.add(extra);
        sides.add(range);
        return variable(sides.size() - 1, range);
    }

    private static PolynomialModel variable(int index, Interval range) {
        return range.isPoint()
                ? PolynomialModel.constant(range.lo())
                : new PolynomialModel(Polynomial.variable(index), 0, range.magnitude());
    }

    /** The number is at least zero, so its polynomial is at least minus its error. */
    void requireNonNegative(PolynomialModel number) {
        if (Double.isFinite(number.error())) {
            hypotheses.add(number.polynomial().plus(number.error()));
        }
    }

    void requireZero(PolynomialModel number) {
        requireNonNegative(number);
        requireNonNegative(number.negate());
    }

    /** Holds the number, since each variable of its polynomial is in its side. */
    Interval range(PolynomialModel number) {
        return number.polynomial().range(new Box(sides)).widen(number.error());
    }

    List<Extra> extras() {
        return extras;
    }

    /** A box that holds every point where the hypotheses hold. Empty only if there is none. */
    Optional<Box> box(Work work) {
        Optional<Box> box = Optional.of(new Box(sides));
        for (Polynomial hypothesis : hypotheses) {
            if (work.isExhausted()) {
                break;
            }
            work.spend(TERM * hypothesis.terms().size());
            box = box.flatMap(b -> Narrowing.atMostZero(hypothesis.negate(), b));
        }
        return box;
    }

    /** The hypotheses that the box doesn't plainly imply. */
    List<Polynomial> hypothesesOn(Box box) {
        return hypotheses.stream().filter(h -> h.range(box).lo() < 0).toList();
    }
}
