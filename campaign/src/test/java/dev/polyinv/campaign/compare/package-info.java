/** Takes real runs of a program and what the analyzer says of it, and gives the first point where they disagree. */
@NullMarked
package dev.polyinv.campaign.compare;

import org.jspecify.annotations.NullMarked;
