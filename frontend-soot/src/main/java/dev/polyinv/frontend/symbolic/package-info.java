/**
 * Takes a machine state and runs it over Jimple until it returns, throws or reaches a loop that can't be unrolled.
 * Constants fold, other numbers become terms, and a condition that could go either way forks the path.
 */
@NullMarked
package dev.polyinv.frontend.symbolic;

import org.jspecify.annotations.NullMarked;
