/**
 * Takes class files and the claims made about them, and gives a system and a property for each claim. No Soot type
 * leaves this module.
 */
@NullMarked
package dev.polyinv.frontend;

import org.jspecify.annotations.NullMarked;
