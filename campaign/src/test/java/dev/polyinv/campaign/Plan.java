package dev.polyinv.campaign;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import java.time.Duration;
import java.util.function.UnaryOperator;

/**
 * What a campaign does. The last two components let a test plant a fault, to show that the campaign finds it.
 *
 * @param proofs how many of the programs, counted from the first, also go through the engine
 * @param timeout for each property
 * @param arithmetic what the analyzer takes the program's operations to mean
 * @param tampering applied to each extracted system
 */
record Plan(
        long firstSeed,
        int programs,
        int proofs,
        Duration timeout,
        Arithmetic arithmetic,
        UnaryOperator<Pps> tampering) {
    Plan(long firstSeed, int programs, int proofs, Duration timeout) {
        this(firstSeed, programs, proofs, timeout, Arithmetic.JVM, UnaryOperator.identity());
    }

    boolean proves(long seed) {
        return seed - firstSeed < proofs;
    }
}
