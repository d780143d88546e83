/** Writes inputs of growing size, and gives the time that a scan and an audit take on each. */
@NullMarked
package dev.polyinv.benchmarks.scaling;

import org.jspecify.annotations.NullMarked;
