package dev.polyinv.model;

/** What a floating-point operation means. Integer operations mean the same in both. */
public enum Arithmetic {
    /** Each result is rounded as the JVM rounds it. */
    JVM,
    /** Each result is the exact real number. */
    REAL
}
