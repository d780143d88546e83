/** The Maven plugin. It takes a module's classes, and gives reports and a build that passes or fails. */
@NullMarked
package dev.polyinv.maven;

import org.jspecify.annotations.NullMarked;
