package dev.polyinv.campaign.run;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.primitives.ImmutableDoubleArray;

/**
 * One moment of a real run at which its property must hold.
 *
 * @param call the method that was called since the last moment, or empty within a loop
 * @param inputs all that was fed in since then, by the name of each parameter, field and input method
 * @param values those of the watched names. The result is missing if the call threw, and after the constructor
 */
public record Observation(String call, ImmutableSetMultimap<String, Double> inputs, ImmutableDoubleArray values) {}
