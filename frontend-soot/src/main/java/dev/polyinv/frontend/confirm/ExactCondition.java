package dev.polyinv.frontend.confirm;

import com.google.common.primitives.Ints;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import java.util.List;

/** A condition, compiled. The test is exact for every long too, and takes rationals only near a boundary. */
final class ExactCondition {
    /** Far above the relative error of a sum of products in doubles. */
    private static final double MARGIN = 1e-10;

    /** Below this, underflow may have spoiled that error. */
    private static final double LEAST_TRUSTED = 1e-200;

    private final Condition condition;
    private final List<List<Comparand>> clauses;

    ExactCondition(Condition condition) {
        this.condition = condition;
        clauses = condition.clauses().stream()
                .map(clause ->
                        clause.alternatives().stream().map(Comparand::new).toList())
                .toList();
    }

    /** A clause that reads a term which is no constant counts as true. */
    boolean mayHoldAt(List<? extends Term> point) {
        for (List<Comparand> clause : clauses) {
            boolean holds = false;
            for (int k = 0; k < clause.size() && !holds; k++) {
                holds = clause.get(k).mayHoldAt(point);
            }
            if (!holds) {
                return false;
            }
        }
        return true;
    }

    Condition condition() {
        return condition;
    }

    private static final class Comparand {
        private final Inequality inequality;
        private final int[] variables;
        private final double[] coefficients;
        private final Monomial[] monomials;

        /** Where a linear inequality of one variable has its boundary, if that is a double. Inputs often lie there. */
        private final double boundary;

        Comparand(Inequality inequality) {
            this.inequality = inequality;
            Polynomial excess = inequality.excess();
            variables = Ints.toArray(excess.variables());
            monomials = excess.terms().keySet().toArray(Monomial[]::new);
            coefficients = excess.terms().values().stream()
                    .mapToDouble(Rational::approximate)
                    .toArray();
            boundary = variables.length == 1 && excess.degree() == 1
                    ? asDouble(excess.constantTerm().negate().dividedBy(excess.linearCoefficient(variables[0])))
                    : Double.NaN;
        }

        private static double asDouble(Rational value) {
            double below = value.floorDouble();
            return below == value.ceilingDouble() && Math.abs(below) < NumberType.EXACT_WHOLES ? below : Double.NaN;
        }

        boolean mayHoldAt(List<? extends Term> point) {
            boolean isFinite = true;
            for (int variable : variables) {
                if (!(point.get(variable) instanceof Constant constant)) {
                    return true;
                }
                isFinite &= Double.isFinite(constant.value());
            }
            return isFinite && inequality.admitsSign(sign(point));
        }

        private int sign(List<? extends Term> point) {
            if (variables.length == 1 && at(point, variables[0]).value() == boundary) {
                return 0;
            }
            double sum = 0;
            double size = 0;
            boolean isTrusted = true;
            for (int k = 0; k < monomials.length; k++) {
                double product = coefficients[k];
                for (int position = 0; position < monomials[k].degree(); position++) {
                    isTrusted &= position == 0 || Math.abs(product) > LEAST_TRUSTED;
                    product *= at(point, monomials[k].factor(position)).value();
                }
                sum += product;
                size += Math.abs(product);
            }
            return isTrusted && Math.abs(sum) > MARGIN * size + LEAST_TRUSTED
                    ? (int) Math.signum(sum)
                    : inequality
                            .excess()
                            .substitute(k -> Polynomial.constant(at(point, k).exactly()))
                            .constantTerm()
                            .signum();
        }

        private static Constant at(List<? extends Term> point, int variable) {
            return (Constant) point.get(variable);
        }
    }
}
