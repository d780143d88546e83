/** Takes a system and a property, and gives the semidefinite program that the search would solve, for other solvers. */
@NullMarked
package dev.polyinv.engine.export;

import org.jspecify.annotations.NullMarked;
