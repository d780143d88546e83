/**
 * Takes jars, class folders and class files, and gives the bytes of each class by name, and the class hierarchy. It
 * never loads a class, and it reports each file that it cannot read.
 */
@NullMarked
package dev.polyinv.frontend.classes;

import org.jspecify.annotations.NullMarked;
