/**
 * The rules for properties about some of the steps. Each takes what is known, and gives regions that hold the states of
 * a span of steps.
 */
@NullMarked
package dev.polyinv.check.time;

import org.jspecify.annotations.NullMarked;
