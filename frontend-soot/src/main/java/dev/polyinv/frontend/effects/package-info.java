/**
 * Takes the objects that the interpreter has made and what it has done with them, and says what all other code can do
 * to them: the rest of the classpath, the JDK, and the most general client. It alone answers who can write a cell,
 * what a call may run, and what a caller can get hold of.
 */
@NullMarked
package dev.polyinv.frontend.effects;

import org.jspecify.annotations.NullMarked;
