/**
 * The rules for whole numbers and counted loops. They take relations between variables, or a number of steps, and follow
 * each branch in exact polynomials. The search follows branches with the same code.
 */
@NullMarked
package dev.polyinv.check.relations;

import org.jspecify.annotations.NullMarked;
