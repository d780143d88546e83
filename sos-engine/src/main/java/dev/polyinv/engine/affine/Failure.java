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

    /** Where the step has several linear parts, the worst may be that of a clamp which acts, in a loop that is damped. */
    static String inOneCase(String reason, boolean isSwitching) {
        return isSwitching ? reason.replaceFirst("^the linear part", "in one case of the step, $0") : reason;
    }

    /** With enough digits to tell it from 1. */
    private static String text(double radius) {
        int digits = (int) Math.max(7, 3 - Math.log10(Math.abs(radius - 1)));
        return String.format(Locale.ROOT, "%." + digits + "g", radius);
    }
}
