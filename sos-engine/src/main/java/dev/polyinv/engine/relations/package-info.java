/**
 * Takes a system with whole numbers, and gives equalities and inequalities between its variables, bounds on its counted
 * loops, and bounds on what wraps around on purpose.
 */
@NullMarked
package dev.polyinv.engine.relations;

import org.jspecify.annotations.NullMarked;
