package dev.polyinv.engine.cells;

import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.cells.Dynamics.Image;
import dev.polyinv.check.cells.Piece;
import dev.polyinv.engine.cells.Trajectory.Breach;
import dev.polyinv.engine.cells.Trajectory.Landing;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Pushes cells, and decides which images go on and when they land. Landing costs about a cell's size in accuracy, so a
 * trajectory goes on until it has gathered as much error, or has come to rest, or is among cells that are known to be safe.
 */
final class Propagator {
    /** The error that a trajectory may gather, as a share of its cell's size. */
    private static final double TOLERANCE = 0.2;

    /** The same where a landing makes many cells: for a start, and with more than two variables. */
    private static final double HIGH_TOLERANCE = 0.5;

    /** Past this share of its tolerance, a trajectory lands as soon as it meets cells that are in use. */
    private static final double RIPE = 0.5;

    /** The size that a start is given if it is smaller, a point for example. */
    private static final double LEAST_START = 0.02;

    /** A share of a guard that may be rounding alone. */
    private static final double NOISE = 1e-5;

    private static final int STEPS_BETWEEN_LOOKS = 4;

    private final SearchScale frame;
    private final List<Threshold> thresholds;
    private final Paving paving;

    /** At least the period of an orbit that trajectories were seen to go round. No trajectory needs to be much longer. */
    private int period = Integer.MAX_VALUE / 2;

    Propagator(SearchScale frame, List<Threshold> thresholds, Paving paving) {
        this.frame = frame;
        this.thresholds = thresholds;
        this.paving = paving;
    }

    /** A trajectory that runs out of work just lands early. */
    Trajectory propagate(Cell cell, int round, Work work) {
        return new Course(cell, round, work).run();
    }

    private final class Course {
        private final Cell cell;
        private final int round;
        private final Work work;
        private final Trajectory trajectory;
        private final double tolerance;
        private List<Image> images;
        private @Nullable Piece previous;
        private @Nullable Motion motion;
        private boolean amongSafeCells;

        Course(Cell cell, int round, Work work) {
            this.work = work;
            this.cell = cell;
            this.round = round;
            this.trajectory = new Trajectory(thresholds.size(), cell.box.dimension());
            this.images = frame.dynamics().first(cell.location, cell.box);
            work.spend(2 * frame.dynamics().cost(cell.location, cell.box.dimension()));
            trajectory.size = cell.location == Branch.ENTRY ? startSize() : frame.size(cell.location, cell.box);
            for (int k = 0; k < frame.size(); k++) {
                trajectory.strain[k] = cell.box.side(k).radius() / frame.unit(k);
            }
            boolean dearLanding = cell.location == Branch.ENTRY || frame.size() > 2;
            this.tolerance = Math.min(cell.errorCap, (dearLanding ? HIGH_TOLERANCE : TOLERANCE) * trajectory.size);
        }

        private double startSize() {
            return images.stream()
                    .mapToDouble(image ->
                            frame.size(image.piece().location(), image.piece().hull()))
                    .reduce(LEAST_START, Math::max);
        }

        Trajectory run() {
            while (!images.isEmpty() && keepsLimits()) {
                List<Image> continuing = choose();
                if (continuing.isEmpty() || !pushOn(continuing)) {
                    images.forEach(image -> land(image, amongSafeCells && continuing.contains(image)));
                    break;
                }
            }
            return trajectory;
        }

        private boolean keepsLimits() {
            for (Image image : images) {
                Piece piece = image.piece();
                trajectory.divided |= isDivided(piece);
                if (!frame.domains().containsKey(piece.location())) {
                    trajectory.breach = new Breach(piece, null, Double.POSITIVE_INFINITY);
                    return false;
                }
                for (int i = 0; i < thresholds.size(); i++) {
                    Threshold threshold = thresholds.get(i);
                    if (threshold.location == piece.location()) {
                        trajectory.peaks[i] = Math.max(trajectory.peaks[i], threshold.read(piece, trajectory.peaks[i]));
                    }
                    if (trajectory.peaks[i] > threshold.limit()) {
                        trajectory.breach = new Breach(piece, threshold, trajectory.peaks[i]);
                        return false;
                    }
                }
            }
            return true;
        }

        /** Whether a guard depends on more than the inputs of its own step. */
        private boolean isDivided(Piece piece) {
            int older = trajectory.steps == 1 && cell.location != Branch.ENTRY
                    ? frame.size()
                    : piece.symbols().count() - piece.symbols().fresh();
            for (AffineForm constraint : piece.constraints()) {
                if (constraint.norm(0, older) + constraint.error()
                        > NOISE * constraint.norm(older, piece.symbols().count())) {
                    return true;
                }
            }
            return false;
        }

        /** The image that carries the trajectory on, with those that overlap it. */
        private List<Image> choose() {
            if (images.size() == 1) {
                return images;
            }
            Image lead = images.stream()
                    .max(Comparator.comparingDouble(this::claimToLead))
                    .orElseThrow();
            Box hull = lead.piece().hull();
            List<Image> continuing = new ArrayList<>();
            for (Image image : images) {
                Piece piece = image.piece();
                boolean rival = piece.location() == lead.piece().location() && !isPoint(piece);
                if (image.branch() == lead.branch() || (rival && isNear(piece.hull(), hull))) {
                    continuing.add(image);
                } else if (rival && !isNear(previous == null ? cell.box : previous.hull(), hull)) {
                    // In a fast system, each of the far-flung images is better off in cells of its own.
                    return List.of();
                }
            }
            return continuing;
        }

        /**
         * Each reason outweighs all that follow it, down to the share, which is at most 1. A part that crosses a guard
         * goes on until none of it is left, or else it would creep along the guard.
         */
        private double claimToLead(Image image) {
            Piece piece = image.piece();
            int from = previous == null ? cell.location : previous.location();
            return (isPoint(piece) ? 0 : 8)
                    + (piece.location() == from ? 4 : 0)
                    + (trajectory.branches().contains(image.branch()) ? 2 : 0)
                    + piece.share();
        }

        private boolean isPoint(Piece piece) {
            for (int k = 0; k < frame.size(); k++) {
                if (!frame.isParameter(k) && !piece.row(k).range().isPoint()) {
                    return false;
                }
            }
            return true;
        }

        private boolean isNear(Box first, Box second) {
            for (int k = 0; k < frame.size(); k++) {
                if (first.side(k)
                        .widen(tolerance * frame.unit(k))
                        .intersect(second.side(k))
                        .isEmpty()) {
                    return false;
                }
            }
            return true;
        }

        /** Takes one more step with these images and lands the others, unless it is better to land them all. */
        private boolean pushOn(List<Image> continuing) {
            Piece joined = Piece.join(
                    continuing.size() == 1
                            ? List.of(continuing.get(0).piece())
                            : continuing.stream().map(Image::piece).toList());
            double error = frame.error(joined);
            if (error > tolerance || shouldLand(joined, error)) {
                return false;
            }
            work.spend(frame.dynamics().cost(joined.location(), joined.symbols().count()));
            List<Image> next = frame.dynamics().next(joined);
            for (Image image : next) {
                if (frame.error(image.piece()) > 2 * tolerance) {
                    return false;
                }
            }
            followOnly(continuing);
            trajectory.greatestError = Math.max(trajectory.greatestError, error);
            addStrain(joined);
            previous = joined;
            images = next;
            return true;
        }

        private void followOnly(List<Image> continuing) {
            List<Integer> branches = new ArrayList<>(continuing.size());
            continuing.forEach(image -> branches.add(image.branch()));
            for (Image image : images) {
                if (!branches.contains(image.branch())) {
                    land(image, false);
                }
            }
            trajectory.follow(branches);
        }

        private boolean shouldLand(Piece piece, double error) {
            motion = motion == null ? new Motion(frame, piece, trajectory.size) : motion;
            Motion.State state = motion.after(piece);
            if (state == Motion.State.CYCLING) {
                period = Math.min(period, motion.window());
            }
            if (state == Motion.State.RESTING) {
                trajectory.size = Math.min(trajectory.size, frame.size(piece.location(), piece.hull()));
            }
            if (state != Motion.State.MOVING) {
                return true;
            }
            if (trajectory.steps % STEPS_BETWEEN_LOOKS != 0) {
                return false;
            }
            amongSafeCells = paving.isSafe(piece, round - 1);
            boolean ripe = cell.location != Branch.ENTRY && (error > RIPE * tolerance || trajectory.steps > period);
            return amongSafeCells || work.isExhausted() || (ripe && paving.isInUse(piece));
        }

        private void addStrain(Piece piece) {
            int origins = piece.symbols().origins();
            for (int k = 0; k < frame.size(); k++) {
                if (frame.matters(piece.location(), k)) {
                    AffineForm row = piece.row(k);
                    for (int origin = 0; origin < origins; origin++) {
                        trajectory.strain[origin] += Math.abs(row.term(origin)) / frame.unit(k);
                    }
                    trajectory.inputStrain +=
                            row.norm(origins, origins + piece.symbols().inputs()) / frame.unit(k);
                }
            }
        }

        /** A reset lands in the same place at every step, and where a run ends it doesn't matter. */
        private void land(Image image, boolean hasty) {
            Piece piece = image.piece();
            boolean ends = frame.dynamics().ends(piece.location());
            boolean reset = isPoint(piece) && piece.constraints().isEmpty();
            if (ends || reset) {
                for (Landing earlier : trajectory.landings) {
                    if (earlier.piece().location() == piece.location()
                            && (ends || isSameReset(earlier.piece(), piece))) {
                        return;
                    }
                }
            }
            trajectory.landings.add(new Landing(piece, new ArrayList<>(List.of(paving.root(piece.location()))), hasty));
        }
    }

    private static boolean isSameReset(Piece earlier, Piece reset) {
        return earlier.constraints().isEmpty() && earlier.hull().equals(reset.hull());
    }
}
