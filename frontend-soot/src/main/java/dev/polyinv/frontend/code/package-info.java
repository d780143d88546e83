/**
 * Takes class files and gives what is known of them without running anything: linked methods and fields, each method's
 * Shimple statements with its loops, joins, scopes and live locals. It changes no order of evaluation.
 */
@NullMarked
package dev.polyinv.frontend.code;

import org.jspecify.annotations.NullMarked;
