package dev.polyinv.engine.cells;

import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.CellFact.Node;
import dev.polyinv.certificate.CellFact.Place;
import dev.polyinv.check.cells.Partition;
import dev.polyinv.engine.cells.Trajectory.Landing;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Clause;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Rounds of breadth-first search from the starts through the cells, each followed by refinement. */
final class Exploration {
    enum Outcome {
        /** The cells that are reached land only in each other, and keep all limits. */
        CLOSED,
        /** Some run seems to pass a limit that can't be raised. */
        ESCAPES,
        /** The work ran out, or the cells can't be made smaller. */
        GAVE_UP
    }

    /** Once a breach is known, a round pushes at most this many new cells, since refinement may cut them off. */
    private static final int TRAJECTORIES_AFTER_BREACH = 64;

    private final SearchScale frame;
    private final List<Threshold> thresholds;
    private final Work work;
    private final Paving paving;
    private final Propagator propagator;
    private final CellRefinement refinement;
    private final List<Cell> reached = new ArrayList<>();
    private int round = 1;
    private int explored;

    Exploration(SearchScale frame, List<Threshold> thresholds, Work work) {
        this.frame = frame;
        this.thresholds = thresholds;
        this.work = work;
        this.paving = new Paving(frame, work);
        this.refinement = new CellRefinement(frame, paving, work);
        this.propagator = new Propagator(frame, thresholds, paving);
    }

    /** Goes on from where the last call stopped, with limits that allow this gap, for a part of the work. */
    Outcome close(double gap, Work turn) {
        thresholds.forEach(threshold -> threshold.allow(gap));
        reached.stream().filter(this::isOutdated).forEach(cell -> cell.trajectory = null);
        while (!turn.isExhausted()) {
            markSafe();
            List<Cell> breached = explore(turn);
            if (breached.isEmpty() && explored == reached.size()) {
                return Outcome.CLOSED;
            }
            Optional<Outcome> end = refine(breached);
            if (end.isPresent()) {
                return end.get();
            }
        }
        return Outcome.GAVE_UP;
    }

    /** Whether the limits have moved across what the cell's trajectory read. */
    private boolean isOutdated(Cell cell) {
        Trajectory trajectory = cell.trajectory;
        if (trajectory == null) {
            return true;
        }
        boolean passes = false;
        for (int i = 0; i < thresholds.size(); i++) {
            passes |= trajectory.peaks[i] > thresholds.get(i).limit();
        }
        return trajectory.breach == null ? passes : !passes && trajectory.breach.threshold() != null;
    }

    /** A cell is safe if it leads to none that is breached, changed or unexplored. */
    private void markSafe() {
        List<Cell> doubtful = new ArrayList<>();
        for (int i = 0; i < reached.size(); i++) {
            Cell cell = reached.get(i);
            boolean fine = i < explored && cell.trajectory != null && cell.trajectory.breach == null;
            cell.safeAfter = fine ? round : -1;
            if (!fine) {
                doubtful.add(cell);
            }
        }
        for (int i = 0; i < doubtful.size(); i++) {
            for (Cell part = doubtful.get(i); part != null && part.reachedIn == round; part = part.parent) {
                for (Cell source : part.sources) {
                    if (source.safeAfter == round) {
                        source.safeAfter = -1;
                        doubtful.add(source);
                    }
                }
                part.sources.clear();
            }
        }
    }

    private List<Cell> explore(Work turn) {
        round++;
        reached.clear();
        addStarts(paving.root(Branch.ENTRY));
        List<Cell> breached = new ArrayList<>();
        int trajectoriesLeft = TRAJECTORIES_AFTER_BREACH + explored / 8;
        for (explored = 0; explored < reached.size() && trajectoriesLeft > 0 && !turn.isExhausted(); explored++) {
            Cell cell = reached.get(explored);
            Trajectory trajectory = cell.trajectory;
            if (trajectory == null || isOutdated(cell)) {
                trajectory = propagator.propagate(cell, round, turn);
                cell.trajectory = trajectory;
                trajectoriesLeft -= breached.isEmpty() ? 0 : 1;
            }
            if (trajectory.breach != null) {
                breached.add(cell);
            } else {
                for (Landing landing : trajectory.landings) {
                    follow(cell, landing, trajectory.size);
                }
            }
        }
        return breached;
    }

    private void addStarts(Cell cell) {
        if (cell.isLeaf()) {
            reach(cell);
        }
        cell.halves().forEach(this::addStarts);
    }

    private void reach(Cell cell) {
        cell.reach(round);
        reached.add(cell);
    }

    private void follow(Cell source, Landing landing, double size) {
        List<Cell> cells = landing.cells();
        work.spend(Partition.VISIT * (cells.size() + 2));
        Cell[] earlier = cells.toArray(Cell[]::new);
        cells.clear();
        for (Cell cell : earlier) {
            paving.land(cell, landing.piece(), size, round, cells);
        }
        for (Cell cell : cells) {
            if (cell.reachedIn != round) {
                cell.arrival = new Cell.Arrival(source, landing);
                reach(cell);
            }
            cell.sources.add(source);
        }
    }

    /** Empty if something was changed, so that another round is worth while. */
    private Optional<Outcome> refine(List<Cell> breached) {
        List<ErrorAttribution.Share> culprits = new ArrayList<>();
        List<Cell> hasty = new ArrayList<>();
        boolean changed = false;
        for (Cell cell : breached) {
            ErrorAttribution blame = new ErrorAttribution(frame, work, cell);
            Optional<Double> value = blame.trueValue();
            Threshold threshold = blame.breach().threshold();
            if (blame.hastyTrajectory().isPresent()) {
                hasty.add(blame.hastyTrajectory().get());
            } else if (value.isEmpty() || threshold == null) {
                culprits.addAll(blame.culprits());
            } else if (threshold.concede(value.get())) {
                changed = true;
            } else {
                return Optional.of(Outcome.ESCAPES);
            }
        }
        hasty.forEach(cell -> cell.trajectory = null);
        culprits.sort(Comparator.comparingDouble(ErrorAttribution.Share::amount).reversed());
        for (ErrorAttribution.Share culprit : culprits) {
            changed |= refinement.treat(culprit);
        }
        return changed || !hasty.isEmpty() ? Optional.empty() : Optional.of(Outcome.GAVE_UP);
    }

    int cells() {
        return reached.size();
    }

    private double[] peaks() {
        double[] peaks = new double[thresholds.size()];
        Arrays.fill(peaks, Double.NEGATIVE_INFINITY);
        for (Cell cell : reached) {
            Trajectory trajectory = cell.trajectory;
            for (int i = 0; trajectory != null && i < peaks.length; i++) {
                peaks[i] = Math.max(peaks[i], trajectory.peaks[i]);
            }
        }
        return peaks;
    }

    /** Once closed: the widest gap between a threshold's highest reading and what runs reach. */
    double gap() {
        double[] peaks = peaks();
        return IntStream.range(0, peaks.length)
                .mapToDouble(i -> thresholds.get(i).gap(peaks[i]))
                .reduce(0, Math::max);
    }

    /** Once closed: what was shown. */
    CellFact fact() {
        double[] peaks = peaks();
        List<Place> places = new ArrayList<>();
        frame.domains().forEach((location, domain) -> {
            List<Integer> here = IntStream.range(0, thresholds.size())
                    .filter(i -> thresholds.get(i).location == location)
                    .boxed()
                    .toList();
            if (peaks[here.get(0)] > Double.NEGATIVE_INFINITY) {
                Box box = Box.of(frame.size(), k -> new Interval(-peaks[here.get(2 * k + 1)], peaks[here.get(2 * k)]));
                List<Clause> clauses = here.stream()
                        .skip(2L * frame.size())
                        .map(i -> thresholds.get(i).claim(peaks[i]))
                        .toList();
                places.add(new Place(location, domain, box, clauses, nodes(location)));
            }
        });
        return new CellFact(frame.variables(), nodes(Branch.ENTRY), places);
    }

    private List<Node> nodes(int location) {
        List<Node> nodes = new ArrayList<>();
        paving.root(location).write(round, nodes);
        return nodes;
    }
}
