package dev.polyinv.model;

import java.util.List;

/**
 * A point where control can rest: a loop head in one mode, or the time between calls.
 *
 * @param line the source line, or 0
 * @param live the state variables that exist here, which reports show. Branches that arrive give the others zero
 */
public record Location(String name, int line, List<Integer> live) {
    public Location {
        live = List.copyOf(live);
    }
}
