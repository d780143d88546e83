/**
 * Takes a counterexample, and gives its steps on the system, and a JUnit test that repeats it on the JVM.
 */
@NullMarked
package dev.polyinv.analyzer.replay;

import org.jspecify.annotations.NullMarked;
