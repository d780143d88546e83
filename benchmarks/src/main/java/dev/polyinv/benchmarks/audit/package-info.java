/** Audits jars from Maven Central, runs the test of each finding on the JVM, and counts the findings by their labels. */
@NullMarked
package dev.polyinv.benchmarks.audit;

import org.jspecify.annotations.NullMarked;
