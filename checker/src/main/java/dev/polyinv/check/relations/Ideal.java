package dev.polyinv.check.relations;

import static java.util.Objects.requireNonNull;

import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Polynomials that are zero, as rules that each replace a leading monomial by smaller ones. */
public final class Ideal {
    public static final Ideal NONE = new Ideal(List.of());

    /** A remainder that stops short still has the same value. */
    private static final int MAX_REPLACEMENTS = 5000;

    /** Each has leading coefficient 1. */
    private final List<Polynomial> rules;

    private Ideal(List<Polynomial> rules) {
        this.rules = rules;
    }

    public Ideal with(Polynomial zero) {
        List<Polynomial> kept = new ArrayList<>(rules);
        Deque<Polynomial> pending = new ArrayDeque<>(List.of(zero));
        for (int turns = 0; !pending.isEmpty() && turns < MAX_REPLACEMENTS; turns++) {
            Polynomial rest = new Ideal(kept).remainder(pending.remove());
            if (!rest.equals(Polynomial.ZERO)) {
                Map.Entry<Monomial, Rational> lead = requireNonNull(rest.terms().lastEntry());
                List<Polynomial> overtaken = kept.stream()
                        .filter(rule -> divides(lead.getKey(), rule.terms().lastKey()))
                        .toList();
                kept.removeAll(overtaken);
                pending.addAll(overtaken);
                kept.add(rest.times(Rational.ONE.dividedBy(lead.getValue())));
            }
        }
        return new Ideal(kept);
    }

    /** The polynomial less multiples of the rules, so it has the same value wherever they are zero. */
    public Polynomial remainder(Polynomial polynomial) {
        if (polynomial.terms().keySet().stream().allMatch(this::leaves)) {
            return polynomial;
        }
        TreeMap<Monomial, Rational> open = new TreeMap<>(polynomial.terms());
        Map<Monomial, Rational> rest = new HashMap<>();
        for (int replacements = 0; !open.isEmpty(); ) {
            Map.Entry<Monomial, Rational> term = requireNonNull(open.lastEntry());
            Polynomial rule =
                    replacements < MAX_REPLACEMENTS && term.getValue().signum() != 0 ? ruleFor(term.getKey()) : null;
            if (rule == null) {
                rest.merge(term.getKey(), term.getValue(), Rational::plus);
            } else {
                replacements++;
                Monomial factor = quotient(term.getKey(), rule.terms().lastKey());
                Rational multiple = term.getValue().negate();
                rule.terms()
                        .forEach((monomial, value) ->
                                open.merge(monomial.times(factor), value.times(multiple), Rational::plus));
            }
            open.remove(term.getKey());
        }
        return Polynomial.of(rest);
    }

    /** The multiples of a product by one symbol that a rule of degree 2 replaces. */
    Stream<Monomial> overlaps(Monomial product) {
        return rules.stream()
                .map(rule -> rule.terms().lastKey())
                .filter(lead -> lead.degree() == 2 && product.degree() == 2)
                .flatMap(lead -> lead.variables()
                        .mapToObj(k -> product.times(Monomial.variable(k)))
                        .filter(multiple -> divides(lead, multiple)));
    }

    /** Whether no rule replaces this monomial. */
    public boolean leaves(Monomial monomial) {
        return ruleFor(monomial) == null;
    }

    private @Nullable Polynomial ruleFor(Monomial monomial) {
        for (Polynomial rule : rules) {
            if (divides(rule.terms().lastKey(), monomial)) {
                return rule;
            }
        }
        return null;
    }

    private static boolean divides(Monomial divisor, Monomial monomial) {
        int matched = 0;
        for (int k = 0; k < monomial.degree() && matched < divisor.degree(); k++) {
            matched += monomial.factor(k) == divisor.factor(matched) ? 1 : 0;
        }
        return matched == divisor.degree();
    }

    private static Monomial quotient(Monomial monomial, Monomial divisor) {
        Monomial quotient = monomial;
        for (int k = 0; k < divisor.degree(); k++) {
            quotient = quotient.dividedBy(divisor.factor(k));
        }
        return quotient;
    }
}
