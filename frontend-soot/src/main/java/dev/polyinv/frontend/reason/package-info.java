/**
 * Says why something is not modelled: the obstacles, the limits, and the words and the remedy for each. Every stage
 * uses it.
 */
@NullMarked
package dev.polyinv.frontend.reason;

import org.jspecify.annotations.NullMarked;
