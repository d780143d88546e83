/**
 * Takes a subject and gives a graph: the points where control can rest, the cells that vary at each, and the paths between
 * them. It also decides where the property and each assumption hold, and lists what is trusted.
 */
@NullMarked
package dev.polyinv.frontend.explore;

import org.jspecify.annotations.NullMarked;
