package dev.polyinv.engine.flowpipe;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.FlowpipeFact.Cell;
import dev.polyinv.certificate.FlowpipeFact.Cut;
import dev.polyinv.certificate.FlowpipeFact.Leaf;
import dev.polyinv.check.flowpipe.StartCell;
import dev.polyinv.engine.flowpipe.TrialFlowpipes.Trial;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** Branch and bound over the starts: it keeps bisecting the cell that misses the aim by most. */
final class Subdivision {
    /** Cutting has stalled if doubling the cells leaves this share of the miss. */
    static final double STALLED = 0.85;

    private static final int FIRST_REVIEW = 12;
    private static final int MAX_CELLS = 4096;
    private static final int MAX_DEPTH = 60;

    /** How often a cell and its parts may be given longer before they are trapped. */
    private static final int MAX_EXTENSIONS = 2;

    private final TrialFlowpipes trials;
    private final FlowpipeTarget aim;
    private final double allowance;
    private final List<Node> roots = new ArrayList<>();

    /** Of cells that are of no use the smallest comes first, so that a hopeless case shows soon. */
    private final PriorityQueue<Node> leaves = new PriorityQueue<>(
            Comparator.<Node>comparingDouble(node -> -node.trial.miss()).thenComparingInt(node -> -node.depth));

    private final class Node {
        private final StartCell start;
        private final int depth;
        private final int extensions;
        private final Leaf leaf;
        private final Trial trial;

        /** None, or the same cell with a later trap, or its halves. */
        private List<Node> parts = List.of();

        private int position;
        private double at;

        Node(StartCell start, Leaf leaf, int depth, int extensions) {
            this.start = start;
            this.leaf = leaf;
            this.depth = depth;
            this.extensions = extensions;
            trial = trials.follow(start, leaf, allowance);
        }

        Cell cell() {
            return switch (parts.size()) {
                case 0 -> leaf;
                case 1 -> parts.get(0).cell();
                default ->
                    new Cut(position, at, parts.get(0).cell(), parts.get(1).cell());
            };
        }
    }

    /** @param allowance the most work for one cell */
    Subdivision(TrialFlowpipes trials, FlowpipeTarget aim, List<StartCell> starts, List<Leaf> plans, double allowance) {
        this.trials = trials;
        this.aim = aim;
        this.allowance = allowance;
        for (int index = 0; index < starts.size(); index++) {
            roots.add(new Node(starts.get(index), plans.get(index), 0, 0));
        }
        leaves.addAll(roots);
    }

    double miss() {
        return leaves.element().trial.miss();
    }

    List<Cell> cells() {
        return roots.stream().map(Node::cell).toList();
    }

    /** @param floor the miss of single points, which no cutting will get below */
    void refine(double floor, Work work) {
        int review = FIRST_REVIEW
                + roots.size()
                + 2 * leaves.element().trial.influence().length();
        double reviewed = miss();
        while (aim.beyond(miss(), floor) > 0
                && leaves.size() < MAX_CELLS
                && !work.isExhausted()
                && divide(leaves.element())) {
            if (leaves.size() >= review) {
                if (aim.beyond(miss(), floor) > STALLED * aim.beyond(reviewed, floor) && !aim.isAllOrNothing()) {
                    return;
                }
                reviewed = miss();
                review *= 2;
            }
        }
    }

    private boolean divide(Node node) {
        if (node.trial.wantsLonger() && node.extensions < MAX_EXTENSIONS) {
            Leaf leaf = node.leaf;
            int later = leaf.trapAfter() == 0 ? leaf.rounds() : 2 * leaf.trapAfter();
            node.parts = List.of(new Node(
                    node.start, new Leaf(leaf.order(), leaf.sets(), later, later), node.depth, node.extensions + 1));
        } else if (node.depth < MAX_DEPTH) {
            bisect(node);
        }
        if (node.parts.isEmpty()) {
            return false;
        }
        leaves.remove();
        leaves.addAll(node.parts);
        return true;
    }

    /** Along the symbol with the most influence. Where none has shown any, they take turns. */
    private void bisect(Node node) {
        List<Integer> symbols = node.start.symbols();
        Map<Integer, Interval> ranges = node.start.ranges();
        ImmutableDoubleArray influence = node.trial.influence();
        IntStream.range(0, symbols.size())
                .mapToObj(turn -> (turn + node.depth) % symbols.size())
                .max(Comparator.comparingDouble(influence::get))
                .map(symbols::get)
                .ifPresent(position -> {
                    Interval range = ranges.getOrDefault(position, Interval.ZERO);
                    boolean isWhole = node.start.branch().typeAt(position).isWhole();
                    node.position = position;
                    node.at = isWhole ? Math.floor(range.midpoint()) + 0.5 : range.midpoint();
                    if (range.lo() < node.at && node.at < range.hi()) {
                        node.parts = node.start.cut(position, node.at).stream()
                                .map(half -> new Node(half, node.leaf, node.depth + 1, node.extensions))
                                .toList();
                    }
                });
    }

    /** Whether the runs of some start were seen to leave a loop at different turns. */
    boolean parts() {
        return roots.stream().anyMatch(root -> root.trial.exits() > 1);
    }
}
