package dev.polyinv.engine.relations;

import dev.polyinv.model.Branch;

/** The arrivals at a location to which a {@link Partition} gives one key. */
record Node(int location, int key) implements Comparable<Node> {
    static final Node ENTRY = new Node(Branch.ENTRY, 0);

    @Override
    public int compareTo(Node other) {
        return location != other.location ? Integer.compare(location, other.location) : Integer.compare(key, other.key);
    }
}
