/**
 * Takes a method of the JDK or of a logging library, and gives its row in the one table of what is known of such code:
 * its value, its effects and its exceptions.
 */
@NullMarked
package dev.polyinv.frontend.jdk;

import org.jspecify.annotations.NullMarked;
