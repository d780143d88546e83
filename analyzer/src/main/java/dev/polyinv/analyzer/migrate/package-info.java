/**
 * Takes a certificate for an older system of the same code, and gives facts for the current one. It guesses, and is not
 * trusted: the checker tests each fact on the current system.
 */
@NullMarked
package dev.polyinv.analyzer.migrate;

import org.jspecify.annotations.NullMarked;
