/** The one budget that extraction, simulation, the provers and the checker draw on. */
@NullMarked
package dev.polyinv.work;

import org.jspecify.annotations.NullMarked;
