package dev.polyinv.engine.relations;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.polyinv.certificate.RelationFact;
import dev.polyinv.check.relations.Ceiling;
import dev.polyinv.check.relations.Step;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.function.Function;

/** The relations at one location that no step has broken yet. */
final class Candidate {
    /** A bound that has had to rise this often only goes on to landmarks, so that the search ends. */
    private static final int FREE_RISES = 2;

    /** A polynomial, and what is left of it after a step. */
    private record Image(Polynomial polynomial, Polynomial remainder) {}

    private final int location;
    private final Multiset<Polynomial> rises = HashMultiset.create();
    private final Map<Polynomial, Ceiling> bounds = new LinkedHashMap<>();
    private List<Polynomial> equalities;

    Candidate(int location, List<Polynomial> equalities, List<Polynomial> templates, Function<Polynomial, Ceiling> seen) {
        this.location = location;
        this.equalities = equalities;
        templates.forEach(template -> bounds.put(template, seen.apply(template)));
    }

    List<Polynomial> equalities() {
        return equalities;
    }

    Map<Polynomial, Ceiling> bounds() {
        return bounds;
    }

    RelationFact.Place place() {
        List<Polynomial> inequalities = new ArrayList<>();
        bounds.forEach((template, bound) -> {
            if (bound.isFinite()) {
                inequalities.add(template.minus(Polynomial.constant(bound.value())));
            }
        });
        return new RelationFact.Place(location, equalities, inequalities, List.of());
    }

    /** Weakens the relations until they hold after the step, and tells whether that changed them. */
    boolean cover(Step step, Function<Polynomial, NavigableSet<Ceiling>> landmarks) {
        int before = equalities.size();
        equalities = preserved(step);
        boolean changed = equalities.size() < before;
        for (Map.Entry<Polynomial, Ceiling> bound : bounds.entrySet()) {
            Ceiling old = bound.getValue();
            Ceiling needed = old.equals(Ceiling.NONE) ? old : step.ceilingAfter(bound.getKey(), old);
            if (!needed.isAtMost(old)) {
                Ceiling raised = rises.add(bound.getKey(), 1) < FREE_RISES ? needed : landmarks.apply(bound.getKey()).ceiling(needed);
                bound.setValue(raised == null ? Ceiling.NONE : Ceiling.of(raised.outward()));
                changed = true;
            }
        }
        return changed;
    }

    /** A basis of the combinations of the equalities that hold after the step, by elimination on their remainders. */
    private List<Polynomial> preserved(Step step) {
        List<Polynomial> kept = new ArrayList<>();
        Map<Monomial, Image> pivots = new HashMap<>();
        for (Polynomial zero : equalities) {
            Optional<Polynomial> remainder = step.remainderAfter(zero);
            if (remainder.isEmpty()) {
                continue;
            }
            Image image = new Image(zero, remainder.get());
            while (!image.remainder.equals(Polynomial.ZERO)) {
                Map.Entry<Monomial, Rational> lead = image.remainder.terms().lastEntry();
                Image pivot = pivots.putIfAbsent(lead.getKey(), image);
                if (pivot == null) {
                    break;
                }
                Rational share = lead.getValue().dividedBy(pivot.remainder.coefficient(lead.getKey()));
                image = new Image(
                        image.polynomial.minus(pivot.polynomial.times(share)),
                        image.remainder.minus(pivot.remainder.times(share)));
            }
            if (image.remainder.equals(Polynomial.ZERO) && !image.polynomial.equals(Polynomial.ZERO)) {
                kept.add(image.polynomial);
            }
        }
        return kept;
    }
}
