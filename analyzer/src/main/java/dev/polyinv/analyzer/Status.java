package dev.polyinv.analyzer;

import java.util.Locale;

/** What became of a property. */
public enum Status {
    /** The exact checker accepted a certificate. */
    PROVED,
    /** A concrete run breaks the property. */
    VIOLATED,
    /** Neither a proof nor a counterexample was found. */
    UNKNOWN,
    /** The code is outside what can be modelled. */
    UNSUPPORTED,
    /** The annotation is wrong. */
    INVALID;

    /** The word that reports use. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
