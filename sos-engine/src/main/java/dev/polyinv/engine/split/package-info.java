/**
 * Takes a system with ranged parameters, and gives a proof by cases, each narrow enough for a simpler prover.
 */
@NullMarked
package dev.polyinv.engine.split;

import org.jspecify.annotations.NullMarked;
