package dev.polyinv.engine.affine;

import java.util.Locale;

/** Why no box was found, in words for users. */
final class Failure {
    /** Closer to 1 than this, the radius can't be told from 1, and the steps would be too many. */
    static final double MARGINAL = 1e-7;

    private Failure() {}

    static String notContracting(double radius) {
        if (radius > 1 + MARGINAL) {
            return String.format(Locale.ROOT, "the linear part is unstable (spectral radius %.7g)", radius);
        }
        return radius >= 1 - MARGINAL
                ? "the linear part is marginally stable (spectral radius 1), which leaves no room for rounding"
                : "the steps don't contract in every order in which they may be taken";
    }

    static String growing(double radius) {
        return radius >= 1 - MARGINAL
                ? notContracting(radius)
                : String.format(
                        Locale.ROOT,
                        "the linear part (spectral radius %.9g) contracts too little to absorb rounding, switching and"
                                + " nonlinear terms",
                        radius);
    }
}
