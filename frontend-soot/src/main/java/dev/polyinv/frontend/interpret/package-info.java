/**
 * Takes a machine and runs it over Shimple until it returns, throws or reaches a loop that can't be unrolled. Constants
 * fold, other numbers become terms, and a condition that could go either way forks the path. It has no rule of its own
 * about code that it doesn't run: it asks the effects analysis and the table of the JDK.
 */
@NullMarked
package dev.polyinv.frontend.interpret;

import org.jspecify.annotations.NullMarked;
