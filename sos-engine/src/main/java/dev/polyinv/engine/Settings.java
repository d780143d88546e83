package dev.polyinv.engine;

import dev.polyinv.engine.search.Degrees;
import dev.polyinv.model.Arithmetic;

/**
 * How to search.
 *
 * @param degree the one degree of the invariant to try, or 0 for any
 * @param maxDegree the highest degree to try, or 0 for the search's own ceiling
 */
public record Settings(Arithmetic arithmetic, Strategy prover, Program program, int degree, int maxDegree, Depth depth)
        implements Degrees {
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

    /** How much of the search to run, where one property has two systems. */
    public enum Depth {
        FULL,
        /** Only what is cheap. */
        QUICK,
        /** Only what gains from counters. */
        COUNTS
    }

    public Settings(Arithmetic arithmetic, Strategy prover, Program program, int degree, int maxDegree) {
        this(arithmetic, prover, program, degree, maxDegree, Depth.FULL);
    }

    public Settings to(Depth other) {
        return new Settings(arithmetic, prover, program, degree, maxDegree, other);
    }

    /** A fixed degree and the global program imply the SOS prover. */
    public Settings {
        if (prover == Strategy.AUTO && (degree > 0 || program == Program.GLOBAL)) {
            prover = Strategy.SOS;
        }
    }
}
