package dev.polyinv.engine.relations;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.polyinv.certificate.RelationFact.Lead;
import dev.polyinv.certificate.RelationFact.Multiple;
import dev.polyinv.certificate.RelationFact.Place;
import dev.polyinv.check.relations.Ceiling;
import dev.polyinv.check.relations.SymbolicStep;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The relations at one node that no step has broken yet. */
final class CandidateRelations {
    /** A float with more digits than these after the point is not worth following exactly. */
    static final Rational FINEST_UNIT = Rational.of(1, 256);

    /** The unit of a variable that has only been zero. */
    static final Rational COARSEST_UNIT = Rational.of(1 << 30);

    /** A bound that has had to rise this often only goes on to landmarks, so that the search ends. */
    private static final int FREE_RISES = 2;

    /** A polynomial, and what is left of it after a step. */
    private record Image(Polynomial polynomial, Polynomial remainder) {}

    private final int location;
    private final Templates templates;
    private final Multiset<Template> rises = HashMultiset.create();
    private final Map<Template, Ceiling> bounds = new LinkedHashMap<>();
    private final Map<Integer, Rational> units;
    private List<Polynomial> equalities;

    CandidateRelations(
            int location,
            Templates templates,
            List<Polynomial> equalities,
            Map<Integer, Rational> units,
            Function<Template, Ceiling> seen) {
        this.location = location;
        this.templates = templates;
        this.equalities = independent(equalities);
        this.units = new TreeMap<>(units);
        this.units.entrySet().removeIf(unit -> !isWorthKeeping(unit.getKey(), unit.getValue()));
        templates.at(location).forEach(template -> bounds.put(template, useful(template, seen.apply(template))));
    }

    List<Polynomial> equalities() {
        return equalities;
    }

    Set<Template> templates() {
        return bounds.keySet();
    }

    Place place() {
        List<Polynomial> inequalities = new ArrayList<>();
        List<Lead> leads = new ArrayList<>();
        bounds.forEach((template, bound) -> {
            if (bound.isFinite() && template instanceof Template.Plain plain) {
                inequalities.add(plain.polynomial().minus(Polynomial.constant(bound.value())));
            } else if (bound.isFinite() && template instanceof Template.Wrapped lead && lead.ahead() < lead.behind()) {
                double least =
                        -bounds.getOrDefault(lead.reversed(), Ceiling.NONE).outward();
                if (Double.isFinite(least) && least <= bound.outward()) {
                    leads.add(new Lead(lead.ahead(), lead.behind(), new Interval(least, bound.outward())));
                }
            }
        });
        List<Multiple> multiples = units.entrySet().stream()
                .map(unit -> new Multiple(unit.getKey(), unit.getValue()))
                .toList();
        return new Place(location, equalities, inequalities, multiples, leads, List.of());
    }

    /** Weakens the relations until they hold after the step, and tells whether that changed them. */
    boolean cover(SymbolicStep step) {
        int before = equalities.size();
        equalities = preserved(step);
        boolean changed = coverUnits(step) || equalities.size() < before;
        for (Map.Entry<Template, Ceiling> bound : bounds.entrySet()) {
            Template template = bound.getKey();
            Ceiling old = bound.getValue();
            Ceiling needed = old.equals(Ceiling.NONE) ? old : template.ceilingAfter(step, old);
            if (!needed.isAtMost(old)) {
                bound.setValue(useful(
                        template, rises.add(template, 1) < FREE_RISES ? needed : templates.landmark(template, needed)));
                changed = true;
            }
        }
        return changed;
    }

    /** Lowers a bound, and tells whether it fell. */
    boolean lower(Template template, Ceiling needed) {
        Ceiling least = useful(template, needed);
        boolean falls =
                least.isFinite() && !bounds.getOrDefault(template, Ceiling.NONE).isAtMost(least);
        if (falls) {
            bounds.put(template, least);
        }
        return falls;
    }

    /** A bound that the known box gives anyway would only cost time. */
    private Ceiling useful(Template template, Ceiling bound) {
        return bound.outward() < templates.knownBound(template, location) ? Ceiling.of(bound.outward()) : Ceiling.NONE;
    }

    private boolean coverUnits(SymbolicStep step) {
        List<Integer> broken = units.entrySet().stream()
                .filter(unit -> !step.givesMultiple(unit.getKey(), unit.getValue()))
                .map(Map.Entry::getKey)
                .toList();
        for (int variable : broken) {
            step.after(Polynomial.variable(variable))
                    .filter(value -> value.error() == 0)
                    .flatMap(value -> Stream.of(value.polynomial(), step.known().remainder(value.polynomial()))
                            .flatMap(form -> step.known().unit(form).stream())
                            .map(requireNonNull(units.get(variable))::gcd)
                            .max(Comparator.naturalOrder()))
                    .filter(unit -> isWorthKeeping(variable, unit))
                    .ifPresentOrElse(unit -> units.put(variable, unit), () -> units.remove(variable));
        }
        return !broken.isEmpty();
    }

    private boolean isWorthKeeping(int variable, Rational unit) {
        return templates.isWhole(variable)
                ? unit.isWhole() && !unit.equals(Rational.ONE)
                : unit.dividedBy(FINEST_UNIT).isWhole();
    }

    /** A basis of the combinations of the equalities that hold after the step. */
    private List<Polynomial> preserved(SymbolicStep step) {
        List<Polynomial> kept = new ArrayList<>();
        Map<Monomial, Image> pivots = new HashMap<>();
        for (Polynomial zero : equalities) {
            step.remainderAfter(zero)
                    .flatMap(remainder -> eliminate(new Image(zero, remainder), pivots))
                    .ifPresent(kept::add);
        }
        return kept;
    }

    private static List<Polynomial> independent(List<Polynomial> polynomials) {
        Map<Monomial, Image> pivots = new HashMap<>();
        return polynomials.stream()
                .filter(each -> eliminate(new Image(each, each), pivots).isEmpty())
                .toList();
    }

    /** The polynomial less multiples of the pivots, if that leaves no remainder. Otherwise it becomes a pivot. */
    private static Optional<Polynomial> eliminate(Image start, Map<Monomial, Image> pivots) {
        Image image = start;
        while (!image.remainder.equals(Polynomial.ZERO)) {
            Map.Entry<Monomial, Rational> lead =
                    requireNonNull(image.remainder.terms().lastEntry());
            Image pivot = pivots.putIfAbsent(lead.getKey(), image);
            if (pivot == null) {
                return Optional.empty();
            }
            Rational share = lead.getValue().dividedBy(pivot.remainder.coefficient(lead.getKey()));
            image = new Image(
                    image.polynomial.minus(pivot.polynomial.times(share)),
                    image.remainder.minus(pivot.remainder.times(share)));
        }
        return Optional.of(image.polynomial);
    }
}
