/**
 * Takes polynomials, a box and hypotheses, and gives an upper bound that is never too low, by branch and bound in
 * outward-rounded arithmetic.
 */
@NullMarked
package dev.polyinv.bisection;

import org.jspecify.annotations.NullMarked;
