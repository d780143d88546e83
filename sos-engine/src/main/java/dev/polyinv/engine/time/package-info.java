/**
 * The provers for properties about some of the steps. Each takes a task whose property counts steps, and adds facts that
 * bound the state span by span.
 */
@NullMarked
package dev.polyinv.engine.time;

import org.jspecify.annotations.NullMarked;
