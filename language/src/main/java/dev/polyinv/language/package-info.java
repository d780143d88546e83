/**
 * Takes the text of an expression, and gives its syntax tree or an error with a position. It knows nothing of what the
 * names mean, so the analyzer and the annotation processor can share it.
 */
@NullMarked
package dev.polyinv.language;

import org.jspecify.annotations.NullMarked;
