package dev.polyinv.check.affine;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Numbers the variables that are tracked at some location. Vectors and matrices have one entry for each. */
public final class Coordinates {
    private final Map<Integer, Box> boxes;
    private final int[] variables;

    Coordinates(Map<Integer, Box> boxes, int dimension) {
        this.boxes = Map.copyOf(boxes);
        this.variables = IntStream.range(0, dimension)
                .filter(k -> boxes.values().stream().anyMatch(box -> box.side(k).isBounded()))
                .toArray();
    }

    public int size() {
        return variables.length;
    }

    /** The state variable behind a coordinate. */
    public int variable(int coordinate) {
        return variables[coordinate];
    }

    boolean isTracked(int location, int coordinate) {
        Box box = boxes.get(location);
        return box != null && box.side(variables[coordinate]).isBounded();
    }

    /** The coordinate of a variable that is tracked at the location, or else -1. */
    public int find(int location, int variable) {
        return IntStream.range(0, size())
                .filter(k -> variables[k] == variable && isTracked(location, k))
                .findFirst()
                .orElse(-1);
    }

    /** The claimed range of each coordinate. It is zero for one that isn't tracked there, which no direction reads. */
    public List<Interval> ranges(int location) {
        Box box = boxes.get(location);
        return IntStream.range(0, size())
                .mapToObj(k -> box != null && isTracked(location, k) ? box.side(variables[k]) : Interval.ZERO)
                .toList();
    }
}
