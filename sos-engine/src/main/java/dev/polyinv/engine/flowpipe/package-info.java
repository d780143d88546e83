/**
 * The prover for loops that end, and for the first steps of any loop. It takes a system and a property, cuts the starts
 * of the runs into cells until their flowpipes are tight enough, and gives a fact for the flowpipe rule.
 */
@NullMarked
package dev.polyinv.engine.flowpipe;

import org.jspecify.annotations.NullMarked;
