/**
 * The published program of Adjé, Garoche and Magron, unchanged: minimise w such that p ≤ 0 on the initial set,
 * p∘T ≤ p on each branch and κ ≤ w + p, over all of ℝⁿ. Takes a task, and gives w as an estimate, and a fact where
 * the checker accepts one made from p.
 */
@NullMarked
package dev.polyinv.engine.global;

import org.jspecify.annotations.NullMarked;
