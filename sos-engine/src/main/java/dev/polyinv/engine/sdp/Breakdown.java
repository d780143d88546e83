package dev.polyinv.engine.sdp;

/** Rounding has made a matrix indefinite. Unwinds an iteration; callers of the solver see {@link Termination#STALLED}. */
final class Breakdown extends RuntimeException {
    private static final long serialVersionUID = 1;
}
