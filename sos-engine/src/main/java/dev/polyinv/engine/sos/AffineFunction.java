package dev.polyinv.engine.sos;

import dev.polyinv.polynomial.Polynomial;
import java.util.List;

/** A polynomial in z whose coefficients are affine in a program's unknowns y: f0(z) + F(z)·y. */
@FunctionalInterface
public interface AffineFunction {
    /** Writes F(z) into the row, which arrives as zeros, and returns f0(z). Called from several threads. */
    double evaluate(double[] z, double[] row);

    /** A function that knows its monomial coefficients, so that an export need not interpolate it. */
    interface Expandable extends AffineFunction {
        /** Each entry of F, and then f0. */
        List<Polynomial> expand(int unknowns);
    }
}
