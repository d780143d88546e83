/**
 * Takes a step's polynomials, and gives its Jacobian and that matrix's spectral radius, which tell every search how fast
 * a loop forgets its past.
 */
@NullMarked
package dev.polyinv.engine.spectrum;

import org.jspecify.annotations.NullMarked;
