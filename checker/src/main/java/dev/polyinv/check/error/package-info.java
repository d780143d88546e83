/**
 * The error rule. Takes a system with known ranges of its values, and bounds the distance between each run and its twin,
 * which has the same inputs and exact arithmetic. A difference is always the JVM's value less the twin's.
 */
@NullMarked
package dev.polyinv.check.error;

import org.jspecify.annotations.NullMarked;
