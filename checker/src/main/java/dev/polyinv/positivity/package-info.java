/**
 * Takes an inequality, a box, hypotheses and sums of squares, and says whether they show the inequality. All arithmetic
 * is on whole numbers, and what is rounded away is counted.
 */
@NullMarked
package dev.polyinv.positivity;

import org.jspecify.annotations.NullMarked;
