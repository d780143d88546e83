package dev.polyinv.engine.linear;

import com.google.common.primitives.ImmutableIntArray;

/**
 * The first steps of a Cholesky factorisation that always takes the largest pivot.
 *
 * @param rows the pivots' rows, in the order in which they were taken
 * @param lower the factor of the matrix's entries in those rows and columns
 */
public record Pivoting(ImmutableIntArray rows, Matrix lower) {}
