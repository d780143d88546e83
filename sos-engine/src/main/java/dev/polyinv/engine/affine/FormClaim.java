package dev.polyinv.engine.affine;

import dev.polyinv.check.affine.AffineEdge;
import dev.polyinv.check.affine.Coordinates;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A linear form whose range is wanted at a location. A form of one variable is that variable, and a side of the box. */
record FormClaim(int location, Polynomial form) {
    static FormClaim side(int location, int variable) {
        return new FormClaim(location, Polynomial.variable(variable));
    }

    /** The part of a linear polynomial that reads these variables, up to its sign, if the box doesn't cover it. */
    static Optional<FormClaim> direction(int location, Polynomial polynomial, Set<Integer> variables) {
        Map<Monomial, Rational> terms = new HashMap<>();
        polynomial.variables().stream()
                .filter(variables::contains)
                .forEach(k -> terms.put(Monomial.variable(k), polynomial.linearCoefficient(k)));
        if (polynomial.degree() != 1 || terms.size() < 2) {
            return Optional.empty();
        }
        Polynomial form = Polynomial.of(terms);
        boolean positive = form.linearCoefficient(form.variables().first()).signum() > 0;
        return Optional.of(new FormClaim(location, positive ? form : form.negate()));
    }

    /** The side that each step along the edge copies into this one, or else this claim itself. */
    FormClaim before(AffineEdge edge, Coordinates coordinates) {
        int original = isSide() ? edge.original(coordinates.find(location, variable())) : -1;
        return original < 0 ? this : side(edge.from(), coordinates.variable(original));
    }

    boolean isSide() {
        return form.terms().size() == 1;
    }

    int variable() {
        return form.variables().first();
    }
}
