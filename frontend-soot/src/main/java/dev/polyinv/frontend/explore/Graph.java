package dev.polyinv.frontend.explore;

import java.util.List;
import java.util.Optional;

/** All runs of the code. The nodes are those that can be reached, in the order in which they were first found. */
public record Graph(List<Node> nodes, List<Edge> edges) {
    public List<Edge> from(Node node) {
        return edges.stream()
                .filter(edge -> edge.from().equals(Optional.of(node)))
                .toList();
    }

    public List<Edge> into(Node node) {
        return edges.stream().filter(edge -> edge.to().equals(node)).toList();
    }

    public List<Node> sites() {
        return nodes.stream().filter(node -> node.place().isSite()).toList();
    }
}
