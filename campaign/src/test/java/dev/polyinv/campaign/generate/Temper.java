package dev.polyinv.campaign.generate;

/** How hard a program is to prove. Each temper also uses the constructs of those before it. */
public enum Temper {
    /** Stable linear updates, without branches. */
    LINEAR,
    /** Products and branches, which mostly keep values within 1 in size. */
    POLYNOMIAL,
    /** Library functions, quotients, discrete state and exceptions, still mostly bounded. */
    VARIED,
    /** Overflow, NaN, cancellation and wrap-around. */
    WILD;

    boolean atLeast(Temper other) {
        return compareTo(other) >= 0;
    }
}
