package dev.polyinv.bisection;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A polynomial, prepared for expansion about the centre of one cell after another. */
final class CentredExpansion {
    /** With x = m + s, the term c xᵅ gives {@code factor} mᵅ⁻ᵝ sᵝ for each β <= α. Both are indices of monomials. */
    private record Part(Interval factor, int ofCentre, int ofStep) {}

    private record Split(Interval factor, Monomial ofCentre, Monomial ofStep) {}

    private final List<Monomial> monomials;
    private final List<Part> parts = new ArrayList<>();
    private final Map<Monomial, Interval> terms = new LinkedHashMap<>();
    private final Map<Integer, Integer> degrees = new HashMap<>();

    CentredExpansion(Polynomial polynomial) {
        Map<Monomial, Integer> indices = new LinkedHashMap<>();
        polynomial.terms().forEach((monomial, value) -> {
            Interval coefficient = Interval.around(value);
            terms.put(monomial, coefficient);
            monomial.variables().forEach(k -> degrees.merge(k, monomial.exponent(k), Math::max));
            for (Split split : splits(monomial, coefficient)) {
                parts.add(new Part(split.factor, index(indices, split.ofCentre), index(indices, split.ofStep)));
            }
        });
        monomials = List.copyOf(indices.keySet());
    }

    /** The factors in all the parts of an expansion. It is exponential in the number of variables of a term. */
    static double size(Polynomial polynomial) {
        double size = 0;
        for (Monomial monomial : polynomial.terms().keySet()) {
            double parts = 1;
            for (int position = 0; position < monomial.degree(); ) {
                int exponent = monomial.exponent(monomial.factor(position));
                parts *= exponent + 1;
                position += exponent;
            }
            size += parts * monomial.degree();
        }
        return size;
    }

    private static int index(Map<Monomial, Integer> indices, Monomial monomial) {
        int next = indices.size();
        return indices.computeIfAbsent(monomial, unused -> next);
    }

    private static List<Split> splits(Monomial monomial, Interval coefficient) {
        List<Split> splits = List.of(new Split(coefficient, monomial, Monomial.ONE));
        for (int variable : monomial.variables().toArray()) {
            int exponent = monomial.exponent(variable);
            List<Split> longer = new ArrayList<>(splits);
            for (Split split : splits) {
                Monomial ofCentre = split.ofCentre;
                Monomial ofStep = split.ofStep;
                Interval binomial = Interval.ONE;
                for (int moved = 1; moved <= exponent; moved++) {
                    ofCentre = ofCentre.dividedBy(variable);
                    ofStep = ofStep.times(Monomial.variable(variable));
                    binomial = binomial.times(exponent - moved + 1).dividedBy(Interval.point(moved));
                    longer.add(new Split(split.factor.times(binomial), ofCentre, ofStep));
                }
            }
            splits = longer;
        }
        return splits;
    }

    /** The highest exponent of the variable. */
    int degreeIn(int variable) {
        return degrees.getOrDefault(variable, 0);
    }

    /** Term by term. On a point it is the value, and for a linear polynomial it is exact. */
    Interval range(Box cell) {
        Interval sum = Interval.ZERO;
        for (Map.Entry<Monomial, Interval> term : terms.entrySet()) {
            sum = sum.plus(term.getValue().times(term.getKey().range(cell)));
        }
        return sum;
    }

    TangentPlane on(CentredBox cell) {
        Interval[] atCentre =
                monomials.stream().map(m -> m.range(cell.centre())).toArray(Interval[]::new);
        Interval[] coefficients = new Interval[monomials.size()];
        Arrays.fill(coefficients, Interval.ZERO);
        for (Part part : parts) {
            coefficients[part.ofStep] = coefficients[part.ofStep].plus(part.factor.times(atCentre[part.ofCentre]));
        }
        Interval rest = Interval.ZERO;
        double[] slopes = new double[cell.dimension()];
        double[] curvature = new double[cell.dimension()];
        for (int index = 0; index < coefficients.length; index++) {
            Monomial monomial = monomials.get(index);
            Interval coefficient = coefficients[index];
            if (monomial.degree() == 1 && coefficient.isBounded()) {
                slopes[monomial.factor(0)] = coefficient.midpoint();
                coefficient = Interval.symmetric(coefficient.radius());
            }
            Interval term = coefficient.times(monomial.range(cell.steps()));
            rest = rest.plus(term);
            for (int i = 0; i < monomial.degree(); i++) {
                curvature[monomial.factor(i)] += term.magnitude();
            }
        }
        return new TangentPlane(rest, slopes, curvature, cell);
    }
}
