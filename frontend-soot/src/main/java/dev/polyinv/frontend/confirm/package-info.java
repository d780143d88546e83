/**
 * Runs the bytecode on concrete values, and gives a {@link dev.polyinv.frontend.BytecodeWitness} for a run that breaks a property.
 * A run is either guided by a counterexample of a system, or drawn by {@link RunSearch}, which needs no system.
 */
@NullMarked
package dev.polyinv.frontend.confirm;

import org.jspecify.annotations.NullMarked;
