/**
 * The rules that rest on sums of squares: a sublevel set that no step leaves, and the consequences of what is known.
 * Each takes a fact and what is known, and gives regions or a rejection.
 */
@NullMarked
package dev.polyinv.check.sublevel;

import org.jspecify.annotations.NullMarked;
