/**
 * Sum-of-squares programs. Takes a {@link dev.polyinv.engine.sos.SosProgram}: a linear objective and functions that
 * must be nonnegative on regions of the unit box. Gives the unknowns and the squares that show it, in floating point:
 * a guess for the checker, never a proof. Knows nothing of loops.
 */
@NullMarked
package dev.polyinv.engine.sos;

import org.jspecify.annotations.NullMarked;
