/**
 * Takes the explored graph and gives the smallest system that still decides the property: only the variables, guards and
 * locations that can affect it, with counters turned into free choices.
 */
@NullMarked
package dev.polyinv.frontend.system;

import org.jspecify.annotations.NullMarked;
