package dev.polyinv.engine.simulate;

import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Inequality;
import dev.polyinv.work.Work;
import java.util.Map;

/** An inequality, compiled: an exact test that is nearly always quick, and the value and slope of its excess. */
final class Excess {
    /** The work of one term in rational arithmetic. */
    private static final int EXACT_TERM_WORK = 300;

    /** Below this, underflow may have spoiled the relative error bound. */
    private static final double LEAST_TRUSTED = 1e-200;

    private final Inequality exact;
    private final Work work;
    private final double[] coefficients;
    private final int[][] factors;
    private final double relativeError;
    private final boolean hasWholeCoefficients;

    /** For a linear inequality in one variable: that variable, and the doubles that satisfy it. Otherwise -1. */
    private int limited = -1;

    private double least = -Double.MAX_VALUE;
    private double greatest = Double.MAX_VALUE;

    Excess(Inequality exact, Work work) {
        this.exact = exact;
        this.work = work;
        Polynomial polynomial = exact.excess();
        coefficients = new double[polynomial.terms().size()];
        factors = new int[coefficients.length][];
        int term = 0;
        for (Map.Entry<Monomial, Rational> entry : polynomial.terms().entrySet()) {
            coefficients[term] = entry.getValue().approximate();
            factors[term] = new int[entry.getKey().degree()];
            for (int i = 0; i < factors[term].length; i++) {
                factors[term][i] = entry.getKey().factor(i);
            }
            term++;
        }
        hasWholeCoefficients = polynomial.terms().values().stream().allMatch(Rational::isWhole);
        relativeError = (coefficients.length + polynomial.degree() + 2) * Math.ulp(1.0);
        if (polynomial.degree() == 1 && polynomial.variables().size() == 1) {
            solveFor(polynomial.variables().first());
        }
    }

    private void solveFor(int variable) {
        limited = variable;
        Rational slope = exact.excess().linearCoefficient(variable);
        Rational limit = exact.excess().constantTerm().negate().dividedBy(slope);
        if (slope.signum() > 0) {
            greatest = Math.min(greatest, exact.strict() ? Math.nextDown(limit.ceilingDouble()) : limit.floorDouble());
        } else {
            least = Math.max(least, exact.strict() ? Math.nextUp(limit.floorDouble()) : limit.ceilingDouble());
        }
    }

    /** Whether this only limits one variable to one side of a constant. */
    boolean isLimit() {
        return limited >= 0;
    }

    boolean isLinear() {
        return exact.excess().degree() <= 1;
    }

    /** The same answer as {@link Inequality#holdsAt}. */
    boolean holdsAt(double[] point) {
        if (limited >= 0) {
            return least <= point[limited] && point[limited] <= greatest;
        }
        double value = valueAt(point);
        double error = errorAt(point);
        if (Double.isFinite(error) && Math.abs(value) > error + LEAST_TRUSTED) {
            return value < 0;
        }
        work.spend(Tape.INSTRUCTION * EXACT_TERM_WORK * coefficients.length);
        // Small whole numbers aren't rounded, and an equality among them is on the edge at every step.
        boolean isExact = error < relativeError * NumberType.EXACT_WHOLES / 2 && isWholeAt(point);
        return isExact ? exact.admitsSign((int) Math.signum(value)) : exact.holdsAt(point);
    }

    private boolean isWholeAt(double[] point) {
        boolean whole = hasWholeCoefficients;
        for (int[] variables : factors) {
            for (int variable : variables) {
                whole &= point[variable] == Math.rint(point[variable]);
            }
        }
        return whole;
    }

    double valueAt(double[] point) {
        double sum = 0;
        for (int term = 0; term < coefficients.length; term++) {
            sum += termAt(term, point);
        }
        work.spend(Tape.INSTRUCTION * 2L * coefficients.length);
        return sum;
    }

    /** At least the rounding error of {@link #valueAt}. */
    double errorAt(double[] point) {
        double sum = 0;
        for (int term = 0; term < coefficients.length; term++) {
            sum += Math.abs(termAt(term, point));
        }
        return sum * relativeError;
    }

    private double termAt(int term, double[] point) {
        double product = coefficients[term];
        for (int variable : factors[term]) {
            product *= point[variable];
        }
        return product;
    }

    void addGradient(double[] point, double[] gradient) {
        for (int term = 0; term < coefficients.length; term++) {
            int[] variables = factors[term];
            for (int skipped = 0; skipped < variables.length; skipped++) {
                double product = coefficients[term];
                for (int i = 0; i < variables.length; i++) {
                    product *= i == skipped ? 1 : point[variables[i]];
                }
                gradient[variables[skipped]] += product;
            }
        }
    }
}
