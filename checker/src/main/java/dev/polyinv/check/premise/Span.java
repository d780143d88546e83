package dev.polyinv.check.premise;

import java.util.Map;

/**
 * At each step from {@code first} to {@code last}, a state at a listed location is in that location's region.
 *
 * @param last {@link Long#MAX_VALUE} for all later steps
 */
public record Span(long first, long last, Map<Integer, Region> regions) {
    private static final int SHARE = 128;

    public Span {
        regions = Map.copyOf(regions);
    }

    /**
     * The last step of a span that begins here and is about 1% as long as the run so far, so that a settling step is that
     * precise and 10⁹ steps have about two thousand spans.
     *
     * @param cut a step at which another span is to begin
     */
    public static long end(long first, long cut) {
        long end = first + first / SHARE;
        return first < cut ? Math.min(end, cut - 1) : end;
    }
}
