/**
 * One proof rule.
 */
@NullMarked
package dev.polyinv.check.cells;

import org.jspecify.annotations.NullMarked;
