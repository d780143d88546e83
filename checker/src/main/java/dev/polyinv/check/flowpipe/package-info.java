/**
 * The flowpipe rule. It takes cells that cover the starts of all runs, pushes each forward as Taylor models, and gives
 * the regions that they pass through.
 */
@NullMarked
package dev.polyinv.check.flowpipe;

import org.jspecify.annotations.NullMarked;
