/**
 * The search for a rounding error. Takes a system with proved ranges, and gives distances from the exact run for the
 * checker's rule, and the largest error that some run has against a twin of higher precision.
 */
@NullMarked
package dev.polyinv.engine.error;

import org.jspecify.annotations.NullMarked;
