/** Takes the annotations of the source being compiled, and gives a compiler error for each that is malformed. */
@NullMarked
package dev.polyinv.processor;

import org.jspecify.annotations.NullMarked;
