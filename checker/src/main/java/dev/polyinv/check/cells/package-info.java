/**
 * The cell rule. Takes a partition of the states into cells, and shows that the starts and the cells, pushed forward as
 * zonotopes, satisfy the claims until they land in cells again. The search pushes cells with the same code.
 */
@NullMarked
package dev.polyinv.check.cells;

import org.jspecify.annotations.NullMarked;
