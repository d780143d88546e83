/**
 * Searches for convex invariants of a few variables. It starts from a box, and cuts off, plane by plane, the states that no
 * step leads to and that stand in the way of the property.
 */
@NullMarked
package dev.polyinv.engine.polytope;

import org.jspecify.annotations.NullMarked;
