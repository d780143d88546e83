/**
 * Keeps certificates in a folder, as JSON. Nothing that is read here is trusted: it goes to the checker.
 */
@NullMarked
package dev.polyinv.analyzer.store;

import org.jspecify.annotations.NullMarked;
