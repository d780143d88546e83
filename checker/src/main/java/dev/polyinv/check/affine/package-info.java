/**
 * One proof rule.
 */
@NullMarked
package dev.polyinv.check.affine;

import org.jspecify.annotations.NullMarked;
