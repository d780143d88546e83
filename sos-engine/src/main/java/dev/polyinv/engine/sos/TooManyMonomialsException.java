package dev.polyinv.engine.sos;

/** A {@link Basis} would pass its size limit, so no program that uses it could fit in memory. */
public final class TooManyMonomialsException extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooManyMonomialsException() {
        super("the program has more than " + Basis.LARGEST + " monomials; lower the degree");
    }
}
