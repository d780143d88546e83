/**
 * Writes files so that no reader ever sees half of one, and puts the file system's faults into words.
 */
@NullMarked
package dev.polyinv.analyzer.files;

import org.jspecify.annotations.NullMarked;
