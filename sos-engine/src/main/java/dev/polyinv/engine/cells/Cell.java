package dev.polyinv.engine.cells;

import dev.polyinv.certificate.CellFact.Node;
import dev.polyinv.check.cells.Partition;
import dev.polyinv.check.cells.Piece;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of a location's partition, while the search works on it. A leaf may be pushed, and later cut. */
final class Cell {
    /** How the exploration first came to a cell in this round. */
    record Arrival(Cell source, Trajectory.Landing landing) {}

    final int location;
    final Box box;
    final @Nullable Cell parent;
    private final int depth;
    private int cut;
    private double at;
    private List<Cell> halves = List.of();

    /** Whether a piece came this far and entered neither half, so that the checker needs this cut. */
    private boolean decisive;

    /** Whether nothing has landed here yet, so that the first piece to do so may shape it. */
    boolean untouched = true;

    /** The most error that a trajectory from here may gather, if less than its size allows. */
    double errorCap = Double.POSITIVE_INFINITY;

    @Nullable
    Trajectory trajectory;

    @Nullable
    Arrival arrival;

    final List<Cell> sources = new ArrayList<>(0);

    /** The last round in which the cell was reached, and the last after which all that follows it was in order. */
    int reachedIn = -1;

    int safeAfter = -1;

    Cell(int location, Box box, @Nullable Cell parent) {
        this.location = location;
        this.box = box;
        this.parent = parent;
        this.depth = parent == null ? 0 : parent.depth + 1;
    }

    boolean isLeaf() {
        return halves.isEmpty();
    }

    List<Cell> halves() {
        return halves;
    }

    boolean canCut(int coordinate, double point) {
        Interval side = box.side(coordinate);
        return isLeaf() && depth < Partition.MAX_DEPTH && side.lo() < point && point < side.hi();
    }

    void cut(int coordinate, double point) {
        Interval side = box.side(coordinate);
        cut = coordinate;
        at = point;
        trajectory = null;
        halves = List.of(
                new Cell(location, box.with(coordinate, new Interval(side.lo(), point)), this),
                new Cell(location, box.with(coordinate, new Interval(point, side.hi())), this));
        for (Cell half : halves) {
            half.untouched = untouched;
            half.errorCap = errorCap;
        }
    }

    /** The halves that the checker would enter with this piece. */
    List<Cell> entered(Piece piece) {
        Piece.Halves entered = piece.halves(box, cut, at);
        decisive |= !entered.lower() && !entered.upper();
        return halves.subList(entered.lower() ? 0 : 1, entered.upper() ? 2 : 1);
    }

    Cell halfAtCentreOf(Piece piece) {
        return halves.get(cut < piece.rows().size() && piece.row(cut).centre() > at ? 1 : 0);
    }

    /** Marks a leaf as reached, and each part above it whose leaves now all are. */
    void reach(int round) {
        reachedIn = round;
        sources.clear();
        if (parent != null && parent.halves.get(0).reachedIn == round && parent.halves.get(1).reachedIn == round) {
            parent.reach(round);
        }
    }

    /** The halves that the piece's hull overlaps. */
    List<Cell> overlapping(Piece piece) {
        if (cut >= piece.rows().size()) {
            return halves;
        }
        Interval side = piece.row(cut).range();
        return side.hi() <= at ? halves.subList(0, 1) : side.lo() >= at ? halves.subList(1, 2) : halves;
    }

    /** Appends the partition in preorder, with a gap for each part that wasn't needed in this round. */
    boolean write(int round, List<Node> nodes) {
        int start = nodes.size();
        if (trajectory != null && reachedIn == round) {
            nodes.add(new Node(Node.CELL, 0, trajectory.route()));
            return true;
        }
        nodes.add(new Node(cut, at, List.of()));
        boolean needed = decisive;
        for (Cell half : halves) {
            needed |= half.write(round, nodes);
        }
        if (!needed) {
            nodes.subList(start, nodes.size()).clear();
            nodes.add(new Node(Node.GAP, 0, List.of()));
        }
        return needed;
    }
}
