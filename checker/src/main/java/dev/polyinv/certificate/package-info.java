/**
 * What the search hands to the checker, and what users store. These are plain values, and none is trusted.
 */
@NullMarked
package dev.polyinv.certificate;

import org.jspecify.annotations.NullMarked;
