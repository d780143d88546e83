/**
 * Takes classes without annotations, and gives the methods that could be analysed, and why the other numeric loops
 * can't.
 */
@NullMarked
package dev.polyinv.frontend.scan;

import org.jspecify.annotations.NullMarked;
