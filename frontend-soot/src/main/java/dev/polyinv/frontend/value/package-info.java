/**
 * Gives what a local or a field can hold: terms with their ranges along a path, and references with the origins of
 * their objects.
 */
@NullMarked
package dev.polyinv.frontend.value;

import org.jspecify.annotations.NullMarked;
