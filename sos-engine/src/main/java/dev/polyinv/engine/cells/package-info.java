/**
 * Takes a task, and gives a fact for the cell rule. It explores the cells that the starts lead to, and where one breaks
 * a limit, refines the cells on the way there that are most to blame. Then it lowers the limits and goes on.
 */
@NullMarked
package dev.polyinv.engine.cells;

import org.jspecify.annotations.NullMarked;
