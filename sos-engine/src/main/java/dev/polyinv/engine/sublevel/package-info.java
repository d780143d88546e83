/**
 * The local sum-of-squares search. Takes a task and what is known, and adds sublevel sets that the checker accepts, with
 * the bounds and ranges that follow from them.
 */
@NullMarked
package dev.polyinv.engine.sublevel;

import org.jspecify.annotations.NullMarked;
