/**
 * Piecewise polynomial systems: locations joined by branches, each a straight-line program of JVM operations. The
 * frontend builds them; the simulator, the search and the checker read them.
 */
@NullMarked
package dev.polyinv.model;

import org.jspecify.annotations.NullMarked;
