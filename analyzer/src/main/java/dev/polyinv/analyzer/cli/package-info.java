/**
 * The command line. It takes arguments, and gives a report on standard output and an exit status.
 */
@NullMarked
package dev.polyinv.analyzer.cli;

import org.jspecify.annotations.NullMarked;
