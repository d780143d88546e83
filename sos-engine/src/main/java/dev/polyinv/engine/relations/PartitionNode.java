package dev.polyinv.engine.relations;

import dev.polyinv.model.Branch;

/** The arrivals at a location to which a {@link TracePartition} gives one key. */
record PartitionNode(int location, int key) implements Comparable<PartitionNode> {
    static final PartitionNode ENTRY = new PartitionNode(Branch.ENTRY, 0);

    @Override
    public int compareTo(PartitionNode other) {
        return location != other.location ? Integer.compare(location, other.location) : Integer.compare(key, other.key);
    }
}
