/**
 * Takes class files and gives what is known of them without running anything: linked methods and fields, each method's
 * Jimple statements with its loops, scopes and live locals, and the methods that write a field.
 */
@NullMarked
package dev.polyinv.frontend.code;

import org.jspecify.annotations.NullMarked;
