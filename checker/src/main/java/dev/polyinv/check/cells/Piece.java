package dev.polyinv.check.cells;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.List;

/**
 * Some states at a location: a form for each followed variable, for values of the symbols that put every form, and every
 * constraint, in its range.
 *
 * @param constraints the guards of the last step that hold for only a part of the symbols' values
 */
public record Piece(int location, List<AffineForm> rows, List<AffineForm> constraints, Symbols symbols) {
    /**
     * How many symbols there are of each kind, in this order. The kinds only guide the search, and which symbols merge.
     *
     * @param origins the coordinates of the cell that the piece comes from
     * @param fresh the inputs of the last step
     */
    public record Symbols(int origins, int inputs, int errors, int fresh) {
        public int count() {
            return origins + inputs + errors + fresh;
        }
    }

    public AffineForm row(int coordinate) {
        return rows.get(coordinate);
    }

    /** Holds every state. */
    public Box hull() {
        return Box.of(rows.size(), k -> rows.get(k).range());
    }

    /**
     * Those halves of a closed box, cut at this coordinate, that between them hold each of the piece's states in the box.
     * Coordinates past the rows are inputs of the next step, which may have any value.
     */
    public Halves halves(Box box, int coordinate, double at) {
        if (coordinate >= rows.size()) {
            return new Halves(true, true);
        }
        Interval range = rows.get(coordinate).range();
        if (range.hi() <= at || range.lo() >= at) {
            return new Halves(range.hi() <= at, range.hi() > at);
        }
        Interval side = box.side(coordinate);
        return new Halves(
                !Separation.shown(this, box.with(coordinate, new Interval(side.lo(), at))),
                !Separation.shown(this, box.with(coordinate, new Interval(at, side.hi()))));
    }

    /** The work of {@link #halves}, where the cut goes through the piece, so that each half needs a test. */
    public double costOfHalves() {
        int forms = rows.size() + constraints.size();
        return 600 + 8.0 * forms * forms * symbols.count();
    }

    /** Which halves of a box to enter. */
    public record Halves(boolean lower, boolean upper) {}

    /** About how much of the symbols' values satisfies the constraints. */
    public double share() {
        double share = 1;
        for (AffineForm constraint : constraints) {
            share *= constraint.share();
        }
        return share;
    }

    /** A piece with no constraints that holds the states of all these, which are images of one piece at one location. */
    public static Piece join(List<Piece> pieces) {
        Piece first = pieces.get(0);
        List<AffineForm> rows = new ArrayList<>(first.rows);
        for (int k = 0; k < rows.size() && pieces.size() > 1; k++) {
            rows.set(k, joinRow(pieces, k));
        }
        return Reduction.of(first.location, rows, first.symbols);
    }

    /** For any affine z, each row is z plus its own distance from z. A weighted mean keeps those distances small. */
    private static AffineForm joinRow(List<Piece> pieces, int k) {
        double total = pieces.stream().mapToDouble(Piece::share).sum();
        AffineForm mean = AffineForm.opaque(Interval.ZERO);
        for (Piece piece : pieces) {
            mean = mean.plus(total > 0 ? piece.share() / total : 0, piece.row(k));
        }
        AffineForm z = mean.affinePart();
        Interval distance = pieces.get(0).row(k).plus(-1, z).rangeGiven(pieces.get(0).constraints);
        Interval range = pieces.get(0).row(k).range();
        for (Piece piece : pieces.subList(1, pieces.size())) {
            distance = distance.hull(piece.row(k).plus(-1, z).rangeGiven(piece.constraints));
            range = range.hull(piece.row(k).range());
        }
        return z.scaled(1, distance, range);
    }

    /** About how much of a form in this piece's symbols is due to linearization and rounding. */
    public double error(AffineForm form) {
        int first = symbols.origins + symbols.inputs;
        return form.error() + form.norm(first, first + symbols.errors);
    }
}
