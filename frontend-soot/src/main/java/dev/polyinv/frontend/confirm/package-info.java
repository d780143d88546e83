/**
 * Takes a run of a system, and looks for arguments on which the interpreter makes the bytecode do the same. The graph
 * only steers: what counts is the concrete run.
 */
@NullMarked
package dev.polyinv.frontend.confirm;

import org.jspecify.annotations.NullMarked;
