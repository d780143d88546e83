package dev.polyinv.engine.search;

/** Where a prover says what it is doing. */
public interface Reporter {
    void report(String activity);
}
