package dev.polyinv.frontend.concrete;

/** Ends a run that has used up its work, or that has come to code whose behaviour isn't known. */
public final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Abandoned(String cause) {
        super(cause, null, false, false);
    }
}
