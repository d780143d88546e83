/**
 * Takes generated programs and damaged input, and gives each disagreement between the analyzer and the real JVM, and each crash.
 */
@NullMarked
package dev.polyinv.campaign;

import org.jspecify.annotations.NullMarked;
