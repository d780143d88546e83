/**
 * Takes a branch and a box of states, and gives the paper's form of the branch: polynomial guards and updates, with a
 * bound on all that rounding can add.
 */
@NullMarked
package dev.polyinv.transition;

import org.jspecify.annotations.NullMarked;
