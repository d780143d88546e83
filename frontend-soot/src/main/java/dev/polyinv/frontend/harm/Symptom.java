package dev.polyinv.frontend.harm;

/** What a test finds wrong once it has played a scenario. */
public sealed interface Symptom {
    /** The last call throws for an index. */
    record Throws() implements Symptom {}

    /** The last call's result isn't within these. A boolean is 0 or 1. */
    record BadResult(double low, double high) implements Symptom {}

    /**
     * A number of the object's state isn't within this of zero.
     *
     * @param path such as {@code filter.state[1]}
     * @param holdsBits whether it is a {@code long} with the bits of a {@code double}
     */
    record BadState(String path, boolean holdsBits, double limit) implements Symptom {}
}
