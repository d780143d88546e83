/**
 * Takes a machine, and makes, reads and writes its objects: fields, arrays, static state and what comes from outside.
 * A cell is followed only for as long as the effects analysis shows that no other code writes it.
 */
@NullMarked
package dev.polyinv.frontend.heap;

import org.jspecify.annotations.NullMarked;
