package dev.polyinv.frontend.annotation;

import dev.polyinv.language.Expression;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.ExpressionLimits;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Quantity;

/** Counts the work of multiplying one expression out, before it is done, since a short text can expand without end. */
final class ExpansionBudget {
    /** In operations on small coefficients: about a second. The square of a sum of 100 variables takes 1%. */
    private static final long MAX_WORK = 1_000_000;

    /** A coefficient of this many bits costs about twice as much as a small one, and the cost grows as the square. */
    private static final int SMALL_BITS = 256;

    private final String text;
    private long spent;

    ExpansionBudget(String text) {
        this.text = text;
    }

    void spend(double work, Expression place) throws ExpressionException {
        if (work > MAX_WORK - spent) {
            throw new ExpressionException(
                    text,
                    place.position(),
                    "the expression is too large to multiply out. Split it, or lower its powers.");
        }
        spent += (long) work;
    }

    void spendOnSum(Quantity a, Quantity b, Expression place) throws ExpressionException {
        spend(size(a) * b.pieces().size() + size(b) * a.pieces().size(), place);
    }

    void spendOnProduct(Quantity a, Quantity b, Expression place) throws ExpressionException {
        if (degree(a) + degree(b) > ExpressionLimits.MAX_EXPONENT) {
            throw new ExpressionException(
                    text,
                    place.position(),
                    "the degree of the expression passes " + ExpressionLimits.MAX_EXPONENT + ".");
        }
        spend(size(a) * size(b), place);
    }

    /** Finding which piece is the greatest where compares each with every other, under the guards found so far. */
    void spendOnCases(Quantity quantity, Expression place) throws ExpressionException {
        double rivals = quantity.pieces().size() - 1;
        double guards = quantity.pieces().stream()
                .mapToInt(piece -> piece.guards().size())
                .sum();
        spend(rivals * (rivals + guards + 1) * size(quantity), place);
    }

    private static int degree(Quantity quantity) {
        return quantity.pieces().stream()
                .mapToInt(piece -> piece.value().degree())
                .max()
                .orElse(0);
    }

    private static double size(Quantity quantity) {
        return quantity.pieces().stream()
                .mapToDouble(piece -> size(piece.value()))
                .sum();
    }

    private static double size(Polynomial polynomial) {
        return Math.max(
                1,
                polynomial.terms().values().stream()
                        .mapToDouble(value -> value.numerator().bitLength()
                                + value.denominator().bitLength())
                        .map(bits -> 1 + bits / SMALL_BITS)
                        .sum());
    }
}
