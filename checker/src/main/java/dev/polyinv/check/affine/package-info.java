/**
 * The affine rule. Takes boxes and ranges of linear forms, and shows them by carrying each form backwards through the
 * linear parts of the steps that may lead to a state. The search uses the same unrolling to find the least ranges.
 */
@NullMarked
package dev.polyinv.check.affine;

import org.jspecify.annotations.NullMarked;
