package dev.polyinv.engine.cells;

import dev.polyinv.check.cells.Dynamics.Image;
import dev.polyinv.engine.cells.ErrorAttribution.Share;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Lowers a cell's share of the blame: by bisecting it, or by letting its trajectory gather less error. */
final class CellRefinement {
    /** A side that is this much narrower than the widest has been cut enough, whatever a trial says. */
    private static final double MAX_ASPECT = 256;

    /** A cut that lowers the error by less than this share is no better than any other. */
    private static final double LEAST_GAIN = 0.05;

    /** An error of a step that may be rounding alone. */
    private static final double ROUNDING = 1e-6;

    private final SearchScale frame;
    private final Paving paving;
    private final Work work;

    CellRefinement(SearchScale frame, Paving paving, Work work) {
        this.frame = frame;
        this.paving = paving;
        this.work = work;
    }

    static boolean canTreat(Share share) {
        Cell cell = share.cell();
        if (share.coordinate() != Share.ERROR) {
            return canBisect(cell, share.coordinate());
        }
        return (cell.trajectory != null && cell.trajectory.steps > 1)
                || IntStream.range(0, cell.box.dimension()).anyMatch(k -> canBisect(cell, k));
    }

    private static boolean canBisect(Cell cell, int coordinate) {
        return cell.canCut(coordinate, cell.box.side(coordinate).midpoint());
    }

    /** Tells whether it changed anything. A cell that was changed in this round is left alone. */
    boolean treat(Share share) {
        Cell cell = share.cell();
        Trajectory trajectory = cell.trajectory;
        if (trajectory == null) {
            return false;
        }
        return share.coordinate() == Share.ERROR
                ? lowerError(cell, trajectory)
                : paving.bisect(cell, share.coordinate());
    }

    private boolean lowerError(Cell cell, Trajectory trajectory) {
        List<Integer> coordinates = IntStream.range(0, cell.box.dimension())
                .filter(k -> frame.matters(cell.location, k) && canBisect(cell, k))
                .boxed()
                .toList();
        double strain =
                coordinates.stream().mapToDouble(k -> trajectory.strain[k]).sum();
        if (trajectory.steps > 1 && (trajectory.inputStrain >= strain || errsByInputs(cell))) {
            cell.errorCap = trajectory.greatestError / 2 - Double.MIN_NORMAL;
            cell.trajectory = null;
            return true;
        }
        double[] merit = trajectory.steps > 1 ? trajectory.strain : triedCuts(cell, coordinates);
        return coordinates.stream()
                .max(Comparator.comparingDouble(k -> merit[k]))
                .map(k -> paving.bisect(cell, k))
                .orElse(false);
    }

    /** Whether a step's inputs alone cause much of its error. Later steps have those inputs whole, however it is cut. */
    private boolean errsByInputs(Cell cell) {
        Box root = paving.root(cell.location).box;
        if (cell.location == Branch.ENTRY || root.dimension() == frame.size()) {
            return false;
        }
        Box uncut = Box.of(root.dimension(), k -> (k < frame.size() ? cell.box : root).side(k));
        Box centre = Box.of(
                root.dimension(),
                k -> k < frame.size() ? Interval.point(cell.box.side(k).midpoint()) : root.side(k));
        double byInputs = firstError(cell.location, centre);
        return byInputs > ROUNDING && byInputs > firstError(cell.location, uncut) / 2;
    }

    /** For each coordinate, how much bisecting it lowers the first step's error. Among equals, the widest wins. */
    private double[] triedCuts(Cell cell, List<Integer> coordinates) {
        double whole = firstError(cell.location, cell.box);
        Box root = paving.root(cell.location).box;
        double[] merit = new double[cell.box.dimension()];
        IntToDoubleFunction width = k -> cell.box.side(k).width() / root.side(k).width();
        double widest =
                coordinates.stream().mapToDouble(width::applyAsDouble).max().orElse(0);
        for (int k : coordinates) {
            List<Box> halves = cell.box.bisect(k);
            double mean = (firstError(cell.location, halves.get(0)) + firstError(cell.location, halves.get(1))) / 2;
            double gain = 1 - mean / whole;
            boolean helps = gain > LEAST_GAIN && MAX_ASPECT * width.applyAsDouble(k) >= widest;
            merit[k] = helps ? gain : LEAST_GAIN * width.applyAsDouble(k);
        }
        return merit;
    }

    private double firstError(int location, Box box) {
        work.spend(frame.dynamics().cost(location, box.dimension()));
        double error = 0;
        for (Image image : frame.dynamics().first(location, box)) {
            double own = 0;
            for (int k = 0; k < frame.size(); k++) {
                own += image.piece().row(k).error() / frame.unit(k);
            }
            error = Math.max(error, own);
        }
        return error;
    }
}
