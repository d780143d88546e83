/**
 * Takes a system and a property, and gives what concrete runs reach, in the JVM's own arithmetic.
 */
@NullMarked
package dev.polyinv.engine.simulate;

import org.jspecify.annotations.NullMarked;
