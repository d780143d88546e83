package dev.polyinv.engine.flowpipe;

import dev.polyinv.certificate.FlowpipeFact;
import dev.polyinv.certificate.FlowpipeFact.Leaf;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.flowpipe.Flowpipe;
import dev.polyinv.check.flowpipe.StartCell;
import dev.polyinv.engine.flowpipe.TrialFlowpipes.Trial;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the cells of a flowpipe. Single points go first, since where they fail no cell can do better. */
final class FlowpipeSearch {
    /** The exact check then takes up to half as much again. */
    private static final double MAX_WORK = 2.4 * Work.SECOND;

    private static final double MAX_WORK_FOR_A_POINT = MAX_WORK / 8;
    private static final int MAX_STARTS = 64;

    /** Where points lie between the ends of each range. The symbols take turns at the two numbers. */
    private static final List<List<Double>> POINTS = List.of(List.of(1.0, 1.0), List.of(0.0, 0.0), List.of(0.3, 0.8));

    private static final int FIRST_TRAP = 32;
    static final int MAX_TRAP = 1 << 15;

    /** A cell may take this many times the rounds of a point. */
    private static final int PATIENCE = 3;

    /** By the number of symbols, an order at which a product costs about what the rest of an instruction does. */
    private static final List<Integer> ORDERS = List.of(1, 6, 5, 4, 3, 3, 2, 2, 2, 2, 2, 2, 2);

    /** Enough for the three ways through a clamp, and the slivers that rounding leaves between them. */
    private static final int SETS_KEPT_APART = 12;

    private final Outline outline;
    private final FlowpipeTarget aim;
    private final TrialFlowpipes trials;
    private final List<StartCell> starts;
    private final boolean ends;
    private final Work work;
    private final Work planning;
    private double floor = Double.NEGATIVE_INFINITY;

    /** Whether the last point was still going when its work ran out. */
    private boolean isEndless;

    /** @param ends whether runs may come to an end with no trap */
    FlowpipeSearch(Knowledge known, Outline outline, Flowpipe flowpipe, FlowpipeTarget aim, boolean ends, Work work) {
        this.outline = outline;
        this.aim = aim;
        this.ends = ends;
        this.work = work.atMost(MAX_WORK);
        planning = work.atMost(MAX_WORK / 2);
        trials = new TrialFlowpipes(known, flowpipe, aim);
        starts = StartCell.all(known, outline.restarts());
    }

    Optional<FlowpipeFact> find() {
        if (starts.isEmpty() || starts.size() > MAX_STARTS) {
            return Optional.empty();
        }
        List<Subdivision> rivals = new ArrayList<>();
        plans(1).ifPresent(plans -> rivals.add(new Subdivision(trials, aim, starts, plans, MAX_WORK / 4)));
        if (rivals.stream().noneMatch(this::isGood)
                && (outline.forks() || rivals.stream().anyMatch(Subdivision::parts))) {
            plans(SETS_KEPT_APART)
                    .ifPresent(plans -> rivals.add(new Subdivision(trials, aim, starts, plans, MAX_WORK / 4)));
        }
        // The same miss means that no set was ever joined or sliced.
        if (rivals.size() > 1
                && Double.isFinite(rivals.get(0).miss())
                && rivals.get(0).miss() == rivals.get(1).miss()) {
            rivals.remove(1);
        }
        rivals.sort(Comparator.comparingDouble(Subdivision::miss));
        for (int index = 0; index < rivals.size() && rivals.stream().noneMatch(this::isGood); index++) {
            rivals.get(index).refine(floor, work.share(1.0 / (rivals.size() - index)));
        }
        return rivals.stream()
                .min(Comparator.comparingDouble(Subdivision::miss))
                .filter(best -> isOfUse(best.miss()))
                .map(best -> new FlowpipeFact(outline.restarts(), best.cells(), aim.goals()));
    }

    private boolean isGood(Subdivision cells) {
        return cells.miss() <= 0;
    }

    private boolean isOfUse(double miss) {
        return miss <= 0 || (Double.isFinite(miss) && !aim.isAllOrNothing());
    }

    private Optional<List<Leaf>> plans(int sets) {
        floor = Double.NEGATIVE_INFINITY;
        List<Leaf> plans = new ArrayList<>();
        for (StartCell start : starts) {
            Optional<Leaf> plan = plan(start, sets);
            if (plan.isEmpty()) {
                return Optional.empty();
            }
            plans.add(plan.get());
        }
        return Optional.of(plans);
    }

    /** How long to follow a start's cells, judging by some of its points. */
    private Optional<Leaf> plan(StartCell start, int sets) {
        return ends
                ? plan(start, sets, 0).or(() -> isEndless ? plan(start, sets, FIRST_TRAP) : Optional.empty())
                : plan(start, sets, FIRST_TRAP);
    }

    private Optional<Leaf> plan(StartCell start, int sets, int firstTrap) {
        int symbols = start.symbols().size();
        int trapAfter = firstTrap;
        int arrivals = 0;
        for (List<Double> where : symbols == 0 ? POINTS.subList(0, 1) : POINTS) {
            StartCell point = point(start, where);
            Trial trial = trials.follow(point, leaf(1, sets, Integer.MAX_VALUE, trapAfter), MAX_WORK_FOR_A_POINT);
            while (trapAfter > 0
                    && (trial.wantsLonger() || trial.wasNotTrapped())
                    && trapAfter < MAX_TRAP
                    && trial.work() < MAX_WORK_FOR_A_POINT
                    && !planning.isExhausted()) {
                Trial later = trials.follow(point, leaf(1, sets, 0, 2 * trapAfter), MAX_WORK_FOR_A_POINT);
                if (isOfUse(trial.miss()) && later.miss() > Subdivision.STALLED * trial.miss()) {
                    break;
                }
                trapAfter *= 2;
                trial = later;
            }
            isEndless = trial.work() >= MAX_WORK_FOR_A_POINT;
            if (!isOfUse(trial.miss()) || work.isExhausted()) {
                return Optional.empty();
            }
            floor = Math.max(floor, trial.miss());
            arrivals = Math.max(arrivals, trial.arrivals());
            if (trial.work() > MAX_WORK_FOR_A_POINT / 16) {
                break;
            }
        }
        // If the assumptions rule out each point, only the work limits the rounds.
        int rounds = arrivals == 0 ? MAX_TRAP : PATIENCE * (arrivals + FIRST_TRAP);
        return Optional.of(leaf(symbols < ORDERS.size() ? ORDERS.get(symbols) : 1, sets, rounds, trapAfter));
    }

    private static Leaf leaf(int order, int sets, int rounds, int trapAfter) {
        return new Leaf(order, sets, trapAfter == 0 ? rounds : trapAfter, trapAfter);
    }

    private static StartCell point(StartCell start, List<Double> shares) {
        Map<Integer, Interval> values = new HashMap<>();
        start.ranges().forEach((position, range) -> {
            double where = shares.get(values.size() % shares.size());
            double value = start.branch().typeAt(position).cast((1 - where) * range.lo() + where * range.hi());
            values.put(position, range.contains(value) ? Interval.point(value) : range);
        });
        return start.within(values);
    }
}
