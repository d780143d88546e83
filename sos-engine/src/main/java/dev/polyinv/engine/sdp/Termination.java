package dev.polyinv.engine.sdp;

/** Why a solve stopped. */
public enum Termination {
    /** The objective is optimal within the goal's gap, or has met its target. */
    SOLVED,
    /** No solution of a reasonable size exists, or none below the goal's cutoff. */
    INFEASIBLE,
    /** Rounding errors stopped the progress, or the objective has no lower bound. */
    STALLED,
    /** The work or the time ran out. */
    OUT_OF_TIME,
    /** The program would not fit in memory, and was not built. */
    TOO_LARGE
}
