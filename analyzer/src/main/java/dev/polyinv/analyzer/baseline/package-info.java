/** Reads and writes the file in which a team accepts the known findings of an audit. */
@NullMarked
package dev.polyinv.analyzer.baseline;

import org.jspecify.annotations.NullMarked;
