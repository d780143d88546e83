/**
 * Takes generated programs, compiles them, and gives traces of their real runs. Nothing here uses the analyzer.
 */
@NullMarked
package dev.polyinv.campaign.run;

import org.jspecify.annotations.NullMarked;
