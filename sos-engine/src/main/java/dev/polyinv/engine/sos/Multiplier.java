package dev.polyinv.engine.sos;

/** What a sum of squares is multiplied by in an {@link Identity}. */
public sealed interface Multiplier {
    /** The constant 1. */
    record One() implements Multiplier {}

    /** 1 − z², for this variable. */
    record OfBox(int variable) implements Multiplier {}

    /** The identity's guard at this position. */
    record OfGuard(int position) implements Multiplier {}
}
