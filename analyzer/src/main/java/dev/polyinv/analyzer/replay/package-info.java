/**
 * Takes a counterexample, and gives Java statements that repeat it.
 */
@NullMarked
package dev.polyinv.analyzer.replay;

import org.jspecify.annotations.NullMarked;
