/**
 * Takes a class with no annotation, builds and calls it as a caller would, and gives the runs that do lasting harm and the
 * ranges that the code's own checks leave its arguments.
 */
@NullMarked
package dev.polyinv.frontend.harm;

import org.jspecify.annotations.NullMarked;
