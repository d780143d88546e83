/**
 * Takes a YAML spec file, and gives the checks that it lists.
 */
@NullMarked
package dev.polyinv.analyzer.spec;

import org.jspecify.annotations.NullMarked;
