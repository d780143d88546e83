package dev.polyinv.engine;

import dev.polyinv.model.Arithmetic;

/**
 * How to search.
 *
 * @param degree the one degree of the invariant to try, or 0 for any
 * @param maxDegree the highest degree to try, or 0 for the search's own ceiling
 */
public record Settings(Arithmetic arithmetic, Strategy prover, Program program, int degree, int maxDegree) {
    public static final Settings DEFAULT = new Settings(Arithmetic.JVM, Strategy.AUTO, Program.LOCAL, 0, 0);

    public enum Strategy {
        AUTO,
        SOS,
        AFFINE,
        CELLS
    }

    public enum Program {
        LOCAL,
        GLOBAL
    }

    /** A fixed degree and the global program imply the SOS prover. */
    public Settings {
        if (prover == Strategy.AUTO && (degree > 0 || program == Program.GLOBAL)) {
            prover = Strategy.SOS;
        }
    }
}
