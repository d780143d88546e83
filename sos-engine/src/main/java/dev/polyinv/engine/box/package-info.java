/**
 * Takes a system, and gives boxes that no step leaves. They bound parameters and clamped variables for the other
 * provers, and are often the whole proof.
 */
@NullMarked
package dev.polyinv.engine.box;

import org.jspecify.annotations.NullMarked;
