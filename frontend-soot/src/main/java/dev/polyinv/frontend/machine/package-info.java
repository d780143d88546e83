/**
 * Gives the state of one run: its frames, its heap and its path. Also what all runs for one claim share, such as the
 * precision and the budget.
 */
@NullMarked
package dev.polyinv.frontend.machine;

import org.jspecify.annotations.NullMarked;
