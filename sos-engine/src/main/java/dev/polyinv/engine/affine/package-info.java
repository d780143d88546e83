/**
 * Takes a task, and gives facts for the affine rule: it chooses the variables to track, finds boxes that the rule can
 * show, and adds the linear forms that the property needs.
 */
@NullMarked
package dev.polyinv.engine.affine;

import org.jspecify.annotations.NullMarked;
