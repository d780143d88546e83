package dev.polyinv.check;

import java.util.Map;

/**
 * At each step from {@code first} to {@code last}, a state at a listed location is in that location's region.
 *
 * @param last {@link Long#MAX_VALUE} for all later steps
 */
public record Span(long first, long last, Map<Integer, Region> regions) {
    public Span {
        regions = Map.copyOf(regions);
    }
}
