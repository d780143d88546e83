/**
 * Exact rationals and sparse polynomials, and intervals that round outward. Nothing here guesses, except the methods
 * named {@code approximate}.
 */
@NullMarked
package dev.polyinv.polynomial;

import org.jspecify.annotations.NullMarked;
