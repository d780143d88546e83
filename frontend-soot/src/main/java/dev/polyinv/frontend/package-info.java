/**
 * What the frontend takes and gives: subjects and their claims, and a system and a property for each claim. No Soot type
 * leaves this module.
 */
@NullMarked
package dev.polyinv.frontend;

import org.jspecify.annotations.NullMarked;
