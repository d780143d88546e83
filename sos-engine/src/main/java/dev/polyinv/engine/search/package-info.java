/**
 * What the provers share, and the order in which they are tried.
 */
@NullMarked
package dev.polyinv.engine.search;

import org.jspecify.annotations.NullMarked;
