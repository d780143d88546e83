/**
 * Takes loops as equations, writes them as Java and has the analyzer bound them. Gives a table of verdicts, gaps and
 * times, after checking each proved range against real runs.
 */
@NullMarked
package dev.polyinv.benchmarks.loops;

import org.jspecify.annotations.NullMarked;
