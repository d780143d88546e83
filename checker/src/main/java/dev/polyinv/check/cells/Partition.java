package dev.polyinv.check.cells;

import dev.polyinv.certificate.CellFact.Leg;
import dev.polyinv.certificate.CellFact.Node;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** A box that is cut, again and again, into closed cells and gaps. */
public final class Partition {
    /** Cuts in a row, which keeps the recursion shallow. */
    public static final int MAX_DEPTH = 400;

    /** The work of a look at one node. */
    public static final double VISIT = 30;

    record Cell(Box box, List<Leg> route) {}

    private record Part(Box box, Node node, List<Part> halves, boolean hasGap) {}

    private final List<Cell> cells = new ArrayList<>();
    private final Part root;

    Partition(Box box, List<Node> nodes) throws UnmetObligation {
        Iterator<Node> preorder = nodes.iterator();
        this.root = read(box, preorder, 0);
        UnmetObligation.unless(!preorder.hasNext(), "a partition has too many nodes");
    }

    private Part read(Box box, Iterator<Node> preorder, int depth) throws UnmetObligation {
        UnmetObligation.unless(preorder.hasNext() && depth <= MAX_DEPTH, "a partition is cut short, or too deep");
        Node node = preorder.next();
        if (node.cut() == Node.CELL) {
            cells.add(new Cell(box, node.route()));
        }
        if (node.cut() == Node.CELL || node.cut() == Node.GAP) {
            return new Part(box, node, List.of(), node.cut() == Node.GAP);
        }
        UnmetObligation.unless(
                node.cut() >= 0
                        && node.cut() < box.dimension()
                        && box.side(node.cut()).contains(node.at()),
                "a cut misses its box");
        Interval side = box.side(node.cut());
        Part lower = read(box.with(node.cut(), new Interval(side.lo(), node.at())), preorder, depth + 1);
        Part upper = read(box.with(node.cut(), new Interval(node.at(), side.hi())), preorder, depth + 1);
        return new Part(box, node, List.of(lower, upper), lower.hasGap || upper.hasGap);
    }

    List<Cell> cells() {
        return cells;
    }

    boolean hasGap() {
        return root.hasGap;
    }

    /** True only if each state of a piece that is inside the box is in some cell, whatever the feeds are. */
    boolean covers(Piece piece, Premises known) throws UnmetObligation {
        return covers(root, piece, known);
    }

    private boolean covers(Part part, Piece piece, Premises known) throws UnmetObligation {
        if (!part.hasGap || part.halves.isEmpty()) {
            return !part.hasGap;
        }
        Piece.Halves entered = piece.halves(part.box, part.node.cut(), part.node.at());
        known.spend(entered.lower() && entered.upper() ? piece.costOfHalves() : VISIT);
        return (!entered.lower() || covers(part.halves.get(0), piece, known))
                && (!entered.upper() || covers(part.halves.get(1), piece, known));
    }
}
