/** Takes a class with no annotation, and gives the assumptions and the claims that are worth a try. Nothing here is trusted. */
@NullMarked
package dev.polyinv.frontend.conjecture;

import org.jspecify.annotations.NullMarked;
