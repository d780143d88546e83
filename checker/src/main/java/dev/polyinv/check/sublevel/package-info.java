/**
 * One proof rule.
 */
@NullMarked
package dev.polyinv.check.sublevel;

import org.jspecify.annotations.NullMarked;
