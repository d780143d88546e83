/**
 * Takes class files and selectors, and gives the subjects to analyse. Takes the expressions of a subject and the meaning
 * of their names, and gives the model's exact conditions and quantities.
 */
@NullMarked
package dev.polyinv.frontend.annotation;

import org.jspecify.annotations.NullMarked;
