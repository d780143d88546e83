/**
 * Takes a system and a property, and gives a verdict. Nothing in this module is trusted: it guesses certificates, and
 * the checker decides.
 */
@NullMarked
package dev.polyinv.engine;

import org.jspecify.annotations.NullMarked;
