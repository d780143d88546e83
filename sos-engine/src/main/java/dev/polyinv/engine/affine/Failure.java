package dev.polyinv.engine.affine;

import dev.polyinv.engine.spectrum.SpectralRadius;
import java.util.Locale;

/** Why no box was found, in words for users. */
final class Failure {
    private Failure() {}

    /** For a linear part with this spectral radius, where unrolling alone didn't make the past fade. */
    static String notFading(double radius) {
        return radius < Survey.SLOWEST
                ? "the steps don't contract in every order in which they may be taken"
                : growing(radius);
    }

    static String growing(double radius) {
        if (Math.abs(radius - 1) <= SpectralRadius.ACCURACY) {
            return "the linear part is marginally stable (spectral radius 1), which leaves no room for rounding";
        }
        return radius < 1
                ? "the linear part (spectral radius " + text(radius)
                        + ") contracts too little to absorb rounding, switching and nonlinear terms"
                : "the linear part is unstable (spectral radius " + text(radius) + ")";
    }

    /** With enough digits to tell it from 1. */
    private static String text(double radius) {
        int digits = (int) Math.max(7, 3 - Math.log10(Math.abs(radius - 1)));
        return String.format(Locale.ROOT, "%." + digits + "g", radius);
    }
}
