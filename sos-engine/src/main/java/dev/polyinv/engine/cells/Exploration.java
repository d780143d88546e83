package dev.polyinv.engine.cells;

import dev.polyinv.certificate.CellFact;
import dev.polyinv.certificate.CellFact.Node;
import dev.polyinv.certificate.CellFact.Place;
import dev.polyinv.check.cells.Partition;
import dev.polyinv.engine.cells.Flight.Landing;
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
    private static final int FLIGHTS_AFTER_BREACH = 64;

    private final Frame frame;
    private final List<Gauge> gauges;
    private final Work work;
    private final Atlas atlas;
    private final Pilot pilot;
    private final Refinement refinement;
    private final List<Cell> reached = new ArrayList<>();
    private int round = 1;
    private int explored;

    Exploration(Frame frame, List<Gauge> gauges, Work work) {
        this.frame = frame;
        this.gauges = gauges;
        this.work = work;
        this.atlas = new Atlas(frame, work);
        this.refinement = new Refinement(frame, atlas, work);
        this.pilot = new Pilot(frame, gauges, atlas);
    }

    /** Goes on from where the last call stopped, with limits that allow this gap, for a part of the work. */
    Outcome close(double gap, Work turn) {
        gauges.forEach(gauge -> gauge.allow(gap));
        reached.stream().filter(this::isOutdated).forEach(cell -> cell.flight = null);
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

    /** Whether the limits have moved across what the cell's flight read. */
    private boolean isOutdated(Cell cell) {
        Flight flight = cell.flight;
        if (flight == null) {
            return true;
        }
        boolean passes = false;
        for (int i = 0; i < gauges.size(); i++) {
            passes |= flight.peaks[i] > gauges.get(i).limit();
        }
        return flight.breach == null ? passes : !passes && flight.breach.gauge() != null;
    }

    /** A cell is safe if it leads to none that is breached, changed or unexplored. */
    private void markSafe() {
        List<Cell> doubtful = new ArrayList<>();
        for (int i = 0; i < reached.size(); i++) {
            Cell cell = reached.get(i);
            boolean fine = i < explored && cell.flight != null && cell.flight.breach == null;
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
        addStarts(atlas.root(Branch.ENTRY));
        List<Cell> breached = new ArrayList<>();
        int flightsLeft = FLIGHTS_AFTER_BREACH + explored / 8;
        for (explored = 0; explored < reached.size() && flightsLeft > 0 && !turn.isExhausted(); explored++) {
            Cell cell = reached.get(explored);
            Flight flight = cell.flight;
            if (flight == null || isOutdated(cell)) {
                flight = pilot.fly(cell, round, turn);
                cell.flight = flight;
                flightsLeft -= breached.isEmpty() ? 0 : 1;
            }
            if (flight.breach != null) {
                breached.add(cell);
            } else {
                for (Landing landing : flight.landings) {
                    follow(cell, landing, flight.size);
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
            atlas.land(cell, landing.piece(), size, round, cells);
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
        List<Blame.Share> culprits = new ArrayList<>();
        List<Cell> hasty = new ArrayList<>();
        boolean changed = false;
        for (Cell cell : breached) {
            Blame blame = new Blame(frame, work, cell);
            Optional<Double> value = blame.trueValue();
            Gauge gauge = blame.breach().gauge();
            if (blame.hastyFlight().isPresent()) {
                hasty.add(blame.hastyFlight().get());
            } else if (value.isEmpty() || gauge == null) {
                culprits.addAll(blame.culprits());
            } else if (gauge.concede(value.get())) {
                changed = true;
            } else {
                return Optional.of(Outcome.ESCAPES);
            }
        }
        hasty.forEach(cell -> cell.flight = null);
        culprits.sort(Comparator.comparingDouble(Blame.Share::amount).reversed());
        for (Blame.Share culprit : culprits) {
            changed |= refinement.treat(culprit);
        }
        return changed || !hasty.isEmpty() ? Optional.empty() : Optional.of(Outcome.GAVE_UP);
    }

    int cells() {
        return reached.size();
    }

    private double[] peaks() {
        double[] peaks = new double[gauges.size()];
        Arrays.fill(peaks, Double.NEGATIVE_INFINITY);
        for (Cell cell : reached) {
            Flight flight = cell.flight;
            for (int i = 0; flight != null && i < peaks.length; i++) {
                peaks[i] = Math.max(peaks[i], flight.peaks[i]);
            }
        }
        return peaks;
    }

    /** Once closed: the widest gap between a gauge's highest reading and what runs reach. */
    double gap() {
        double[] peaks = peaks();
        return IntStream.range(0, peaks.length)
                .mapToDouble(i -> gauges.get(i).gap(peaks[i]))
                .reduce(0, Math::max);
    }

    /** Once closed: what was shown. */
    CellFact fact() {
        double[] peaks = peaks();
        List<Place> places = new ArrayList<>();
        frame.domains().forEach((location, domain) -> {
            List<Integer> here = IntStream.range(0, gauges.size())
                    .filter(i -> gauges.get(i).location == location)
                    .boxed()
                    .toList();
            if (peaks[here.get(0)] > Double.NEGATIVE_INFINITY) {
                Box box = Box.of(frame.size(), k -> new Interval(-peaks[here.get(2 * k + 1)], peaks[here.get(2 * k)]));
                List<Clause> clauses = here.stream()
                        .skip(2L * frame.size())
                        .map(i -> gauges.get(i).claim(peaks[i]))
                        .toList();
                places.add(new Place(location, domain, box, clauses, nodes(location)));
            }
        });
        return new CellFact(frame.variables(), nodes(Branch.ENTRY), places);
    }

    private List<Node> nodes(int location) {
        List<Node> nodes = new ArrayList<>();
        atlas.root(location).write(round, nodes);
        return nodes;
    }
}
