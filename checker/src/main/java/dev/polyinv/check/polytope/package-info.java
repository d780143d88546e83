/**
 * The polytope rule. Takes convex polytopes, and shows by branch and bound that each step from them ends in them again. The
 * search bounds steps with the same code.
 */
@NullMarked
package dev.polyinv.check.polytope;

import org.jspecify.annotations.NullMarked;
