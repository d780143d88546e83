package dev.polyinv.engine.sos;

/** A polynomial in z whose coefficients are affine in a program's unknowns y: f0(z) + F(z)·y. */
@FunctionalInterface
public interface AffineFunction {
    /** Writes F(z) into the row, which arrives as zeros, and returns f0(z). Called from several threads. */
    double evaluate(double[] z, double[] row);
}
