/**
 * Takes a fact about a loop that is linear but for functions of one value, such as clamps and {@code tanh}, and gives the
 * ranges that unrolling it shows, with each function bounded by a line that may differ from step to step.
 */
@NullMarked
package dev.polyinv.check.lure;

import org.jspecify.annotations.NullMarked;
