package dev.polyinv.property;

import com.google.common.collect.ImmutableSortedSet;

/**
 * How a system's steps are counted, and those that a property is about. The step of a state is the number of branches
 * that its run has taken out of a head. So a state inside a turn or a call belongs to the step that this ends in.
 *
 * @param heads the locations of the property's loop head, or those between calls
 */
public record Timing(Horizon horizon, ImmutableSortedSet<Integer> heads) {
    /** For a property that holds at all times, where nothing need be counted. */
    public static final Timing NONE = new Timing(Horizon.FOREVER, ImmutableSortedSet.of());

    /** Whether a branch out of this location begins a step. The entry is no head. */
    public boolean ticks(int from) {
        return from >= 0 && heads.contains(from);
    }

    public Timing over(Horizon other) {
        return new Timing(other, heads);
    }
}
