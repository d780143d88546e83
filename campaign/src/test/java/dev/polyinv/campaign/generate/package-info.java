/**
 * Takes a seed, and gives the source of a small numeric program. The same seed gives the same program.
 */
@NullMarked
package dev.polyinv.campaign.generate;

import org.jspecify.annotations.NullMarked;
