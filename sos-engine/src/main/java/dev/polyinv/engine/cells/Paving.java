package dev.polyinv.engine.cells;

import dev.polyinv.check.cells.Partition;
import dev.polyinv.check.cells.Piece;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The partitions of all locations. Parts that nothing has landed in stay whole. */
final class Paving {
    /** A new cell reaches at least this share of its intended size past the piece that it is made for. */
    private static final double LEAST_PADDING = 0.1;

    /** New cells start out larger than the one that leads to them, and are cut only if they are to blame. */
    private static final double GROWTH = 1.5;

    private static final double LEAST_SIZE = 0.1;

    private final SearchScale frame;
    private final Work work;
    private final Map<Integer, Cell> roots = new HashMap<>();

    Paving(SearchScale frame, Work work) {
        this.frame = frame;
        this.work = work;
        frame.domains().keySet().forEach(this::addRoot);
        addRoot(Branch.ENTRY);
    }

    private void addRoot(int location) {
        roots.put(location, new Cell(location, frame.dynamics().root(location), null));
    }

    Cell root(int location) {
        return Objects.requireNonNull(roots.get(location));
    }

    /**
     * Adds the leaves under a cell that the piece lands in. A part whose leaves were all reached in this round is added
     * whole, since it makes no difference which of them the piece meets.
     */
    void land(Cell cell, Piece piece, double size, int round, List<Cell> parts) {
        if (cell.reachedIn == round || (cell.isLeaf() && !(cell.untouched && carve(cell, piece, size)))) {
            cell.untouched = false;
            parts.add(cell);
            return;
        }
        work.spend(2 * Partition.VISIT + (cell.overlapping(piece).size() > 1 ? piece.costOfHalves() : 0));
        for (Cell half : cell.entered(piece)) {
            land(half, piece, size, round, parts);
        }
    }

    /** Cuts off one slab that is far from the piece, if there is one. */
    private boolean carve(Cell cell, Piece piece, double size) {
        for (int k = 0; k < frame.size(); k++) {
            Interval side = cell.box.side(k);
            Interval hit = piece.row(k).range().intersect(side).orElse(side);
            double wanted = Math.max(LEAST_SIZE, GROWTH * size) * frame.unit(k);
            double padding = frame.isParameter(k) ? 0 : Math.max(LEAST_PADDING * wanted, wanted - hit.radius());
            double lo = keepingSign(hit.lo(), hit.lo() - padding, k);
            double hi = keepingSign(hit.hi(), hit.hi() + padding, k);
            double point = lo == 0 || lo - side.lo() > padding ? lo : side.lo();
            if (!cell.canCut(k, point)) {
                point = hi == 0 || side.hi() - hi > padding ? hi : side.hi();
            }
            if (frame.matters(cell.location, k) && lo < hi && cell.canCut(k, point)) {
                cell.cut(k, point);
                return true;
            }
        }
        return false;
    }

    /** A population stays positive, and a cell that reaches past zero may hold states that run away. */
    private double keepingSign(double end, double padded, int coordinate) {
        Interval reached = frame.reached(coordinate);
        boolean crosses =
                (reached.lo() >= 0 && end >= 0 && padded < 0) || (reached.hi() <= 0 && end <= 0 && padded > 0);
        return crosses ? 0 : padded;
    }

    /** Cuts a cell in two, and tells whether it could. */
    boolean bisect(Cell cell, int coordinate) {
        Interval side = cell.box.side(coordinate);
        boolean oneSigned = cell.location != Branch.ENTRY
                && coordinate < frame.size()
                && (frame.reached(coordinate).lo() >= 0
                        || frame.reached(coordinate).hi() <= 0);
        double point = oneSigned && cell.canCut(coordinate, 0) ? 0 : side.midpoint();
        if (!cell.canCut(coordinate, point)) {
            return false;
        }
        cell.cut(coordinate, point);
        return true;
    }

    /** Whether the piece's hull is all in parts that were safe after this round. */
    boolean isSafe(Piece piece, int round) {
        return isSafe(root(piece.location()), piece, round);
    }

    /** Whether something has landed where the piece's centre is. */
    boolean isInUse(Piece piece) {
        Cell cell = root(piece.location());
        while (!cell.isLeaf()) {
            cell = cell.halfAtCentreOf(piece);
        }
        return !cell.untouched;
    }

    private static boolean isSafe(Cell cell, Piece piece, int round) {
        if (cell.isLeaf()) {
            return cell.safeAfter == round;
        }
        for (Cell half : cell.overlapping(piece)) {
            if (!isSafe(half, piece, round)) {
                return false;
            }
        }
        return true;
    }
}
