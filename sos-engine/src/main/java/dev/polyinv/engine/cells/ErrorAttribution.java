package dev.polyinv.engine.cells;

import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.cells.Partition;
import dev.polyinv.check.cells.Piece;
import dev.polyinv.engine.cells.Trajectory.Breach;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Shares out a breach among the cells on the way to it. The breached quantity is an affine form in the coordinates of
 * the last cell, hence in the piece that landed there, hence in the cell before, and so on back to a start. Each landing
 * may have added the cell's width along that form, and each trajectory its error.
 */
final class ErrorAttribution {
    /** A guard's effect doesn't show in the form. Cells before one are blamed for this share of their widths. */
    private static final double BEFORE_GUARD = 0.25;

    /** That share falls by this factor with each trajectory further back. */
    private static final double FADING = 0.7;

    /** Cells with at least this share of the greatest blame are refined together. */
    private static final double TOGETHER = 0.35;

    /** A breach is believed if it exceeds all the blame by this factor, and past a guard if that is this small too. */
    private static final double CONVINCING = 3;

    private static final double NEGLIGIBLE = 1e-4;

    /** Chaos amplifies any width without end, though it spreads nothing that is not reached anyway. */
    private static final double MAX_AMPLIFICATION = 3;

    /** An amount, in the threshold's units, for the width of a cell's coordinate, or for its trajectory's error. */
    record Share(Cell cell, int coordinate, double amount) {
        static final int ERROR = -1;
    }

    private final SearchScale frame;
    private final Work work;
    private final Breach breach;
    private final List<Share> shares = new ArrayList<>();
    private final List<Cell> way = new ArrayList<>();
    private final double unit;
    private double suspicion;
    private Optional<Cell> hasty = Optional.empty();

    /** Whether the shares add up to all that may have been added on the way. */
    private boolean complete = true;

    /** The cell's trajectory must end in a breach. */
    ErrorAttribution(SearchScale frame, Work work, Cell last) {
        this.frame = frame;
        this.work = work;
        this.breach = Objects.requireNonNull(trajectory(last).breach);
        Threshold threshold = breach.threshold();
        this.unit = threshold == null ? 1 : threshold.unit;
        Piece piece = breach.piece();
        AffineForm form = threshold == null ? piece.row(0).times(0) : threshold.form(piece);
        // A value that isn't finite, or that is known only by its range, doesn't tell where it came from.
        suspicion = form.norm(0, piece.symbols().count()) == 0 ? 1 : 0;
        for (Cell cell = last; ; ) {
            share(cell, form, piece);
            Cell.Arrival arrival = cell.arrival;
            if (arrival == null) {
                break;
            }
            hasty = arrival.landing().hasty() ? Optional.of(arrival.source()) : hasty;
            piece = arrival.landing().piece();
            form = pulledBack(form, cell.box, piece);
            cell = arrival.source();
        }
    }

    private static Trajectory trajectory(Cell cell) {
        return Objects.requireNonNull(cell.trajectory);
    }

    private void share(Cell cell, AffineForm form, Piece piece) {
        way.add(cell);
        work.spend(5 * Partition.VISIT * cell.box.dimension());
        suspicion = Math.max(FADING * suspicion, trajectory(cell).divided ? BEFORE_GUARD : 0);
        double error = piece.error(form) / unit;
        shares.add(new Share(cell, Share.ERROR, Double.isFinite(error) ? error : suspicion * trajectory(cell).size));
        if (cell.location == Branch.ENTRY) {
            shares.add(new Share(cell, Share.ERROR, suspicion * meanStrain(trajectory(cell))));
            return;
        }
        for (int k = 0; k < frame.size(); k++) {
            if (frame.matters(cell.location, k)) {
                double suspected = suspicion * cell.box.side(k).radius() / frame.unit(k);
                shares.add(new Share(cell, k, Math.max(Math.abs(form.term(k)) / unit, suspected)));
            }
        }
    }

    private static double meanStrain(Trajectory trajectory) {
        return trajectory.steps == 1
                ? trajectory.size
                : Arrays.stream(trajectory.strain).max().orElse(0) / trajectory.steps;
    }

    private AffineForm pulledBack(AffineForm form, Box cell, Piece piece) {
        double[] slopes = new double[frame.size()];
        double amplification = 0;
        for (int k = 0; k < slopes.length; k++) {
            slopes[k] = cell.side(k).isPoint() ? 0 : form.term(k) / cell.side(k).radius();
            amplification += Math.abs(slopes[k]) * frame.unit(k) / unit;
        }
        double damping = Math.min(1, MAX_AMPLIFICATION / amplification);
        complete &= damping == 1;
        AffineForm sum = piece.row(0).times(0);
        for (int k = 0; k < slopes.length; k++) {
            sum = Double.isFinite(damping * slopes[k]) ? sum.plus(damping * slopes[k], piece.row(k)) : sum;
        }
        return sum;
    }

    /** A trajectory on the way that landed early, among cells that seemed safe and no longer are. */
    Optional<Cell> hastyTrajectory() {
        return hasty;
    }

    /** A value past the limit that some run seems to reach, if the errors can't explain the breach. */
    Optional<Double> trueValue() {
        Threshold threshold = breach.threshold();
        double total = shares.stream().mapToDouble(Share::amount).sum();
        boolean smooth = complete && way.stream().noneMatch(cell -> trajectory(cell).divided);
        double value = breach.reading() - CONVINCING * total * unit;
        return threshold != null
                        && Double.isFinite(value)
                        && value > threshold.limit()
                        && (smooth || total < NEGLIGIBLE)
                ? Optional.of(value)
                : Optional.empty();
    }

    Breach breach() {
        return breach;
    }

    /** The greatest shares, among those that something can be done about. */
    List<Share> culprits() {
        double greatest = 0;
        for (Share share : shares) {
            greatest = share.amount > greatest && CellRefinement.canTreat(share) ? share.amount : greatest;
        }
        double least = TOGETHER * greatest;
        return shares.stream()
                .filter(share -> share.amount > 0 && share.amount >= least)
                .toList();
    }
}
