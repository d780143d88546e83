package dev.polyinv.engine.global;

import dev.polyinv.engine.sos.AffineFunction;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A given polynomial, plus a multiple of the bound w, plus multiples of templates at polynomial arguments. */
final class Combination implements AffineFunction.Expandable {
    /** The position of w among the unknowns. */
    static final int BOUND = 0;

    /** A multiple of a template, at arguments that are polynomials in the constraint's scaled variables. */
    record Use(double factor, PolynomialTemplate template, List<Polynomial> arguments) {}

    private final Polynomial given;
    private final double boundFactor;
    private final List<Use> uses;
    private final ApproximatePolynomial approximateGiven;
    private final List<List<ApproximatePolynomial>> approximateArguments;

    Combination(Polynomial given, double boundFactor, List<Use> uses) {
        this.given = given;
        this.boundFactor = boundFactor;
        this.uses = uses;
        this.approximateGiven = given.approximate();
        this.approximateArguments = uses.stream()
                .map(use -> use.arguments.stream().map(Polynomial::approximate).toList())
                .toList();
    }

    /** The degree, where templates have this one. */
    int degree(int templateDegree) {
        int highest = uses.stream()
                .flatMap(use -> use.arguments.stream())
                .mapToInt(Polynomial::degree)
                .max()
                .orElse(0);
        return Math.max(given.degree(), templateDegree * highest);
    }

    @Override
    public double evaluate(double[] z, double[] row) {
        row[BOUND] = boundFactor;
        for (int i = 0; i < uses.size(); i++) {
            double[] arguments = approximateArguments.get(i).stream()
                    .mapToDouble(argument -> argument.valueAt(z))
                    .toArray();
            uses.get(i).template.addTo(row, uses.get(i).factor, arguments);
        }
        return approximateGiven.valueAt(z);
    }

    @Override
    public List<Polynomial> expand(int unknowns) {
        List<Polynomial> columns = new ArrayList<>(Collections.nCopies(unknowns, Polynomial.ZERO));
        columns.set(BOUND, Polynomial.constant(boundFactor));
        for (Use use : uses) {
            int column = use.template.first();
            for (Polynomial value : use.template.expand(use.arguments)) {
                columns.set(column, columns.get(column).plus(value.times(use.factor)));
                column++;
            }
        }
        columns.add(given);
        return columns;
    }
}
