/**
 * Takes a subject and a claim through the stages of the frontend, and gives an extraction.
 */
@NullMarked
package dev.polyinv.frontend.extract;

import org.jspecify.annotations.NullMarked;
