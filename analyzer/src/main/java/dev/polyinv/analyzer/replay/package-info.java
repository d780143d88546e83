/**
 * Takes a counterexample, and gives its steps on the system, and Java statements that repeat it.
 */
@NullMarked
package dev.polyinv.analyzer.replay;

import org.jspecify.annotations.NullMarked;
