/**
 * Takes a task, and gives a fact for the Lur'e rule: it finds the functions of one value in a loop's step, ranges for
 * their operands that imply themselves, and the slopes that make each bound least.
 */
@NullMarked
package dev.polyinv.engine.lure;

import org.jspecify.annotations.NullMarked;
