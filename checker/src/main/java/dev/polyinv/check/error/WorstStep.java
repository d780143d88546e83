package dev.polyinv.check.error;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/** The greatest error of steps that inherit none, by bisecting the worst cell. The cells always cover the domains. */
final class WorstStep {
    /** The {@link Work} of evaluating a node. */
    private static final long NODE = 300;

    /** The search ends when the bound is this close to its value at some point. */
    private static final double TOLERANCE = 1.005;

    /** Nodes that may be evaluated: under a second. */
    private static final long MAX_NODES = 1_500_000;

    /** The same since the bound last fell. */
    private static final long PATIENCE = 500_000;

    /** A side that is this much narrower than the widest has been cut enough, whatever a trial says. */
    private static final double MAX_ASPECT = 64;

    /** With more sides, only the widest are tried. */
    private static final int MAX_TRIALS = 8;

    private record Cell(PairDomain domain, Box box, double bound, long order) {}

    private final Objective objective;

    /** Among equals the latest comes first, so that a plateau is left by going down into it. */
    private final PriorityQueue<Cell> cells = new PriorityQueue<>(Comparator.comparingDouble(Cell::bound)
            .thenComparingLong(Cell::order)
            .reversed());

    private long nodes;

    private WorstStep(Objective objective) {
        this.objective = objective;
    }

    /** At least the objective's difference after each step of these domains, which leaves both values finite. */
    static Bound of(List<PairDomain> domains, Objective objective, Premises known) throws UnmetObligation {
        WorstStep peak = new WorstStep(objective);
        domains.forEach(
                domain -> peak.cells.addAll(peak.cells(domain, List.of(domain.whole()), Double.POSITIVE_INFINITY)));
        double reached = 0;
        double lowest = Double.POSITIVE_INFINITY;
        long limit = MAX_NODES;
        long charged = 0;
        while (!peak.cells.isEmpty() && peak.nodes < limit) {
            known.spend(NODE * (peak.nodes - charged));
            charged = peak.nodes;
            Cell worst = peak.cells.element();
            if (worst.bound < lowest) {
                lowest = worst.bound;
                limit = Math.min(MAX_NODES, peak.nodes + PATIENCE);
            }
            reached = Math.max(reached, peak.atCentre(worst));
            if (worst.bound <= reached * TOLERANCE || !peak.split(worst)) {
                break;
            }
        }
        return peak.cells.isEmpty() ? Bound.ZERO : peak.explain(peak.cells.element(), known);
    }

    private double atCentre(Cell cell) {
        Box centre = Box.of(cell.box.dimension(), j -> centre(cell.box.side(j)));
        return cells(cell.domain, List.of(centre), cell.bound).stream()
                .mapToDouble(Cell::bound)
                .sum();
    }

    /** More than one value, since a single one may end in zeros that make a sum exact. */
    private static Interval centre(Interval side) {
        if (!side.isBounded()) {
            return side;
        }
        double middle = side.midpoint();
        return Interval.point(middle).widen(Math.ulp(middle)).intersect(side).orElse(side);
    }

    /** Cuts the side that lowers the bounds most. False if none can be cut. */
    private boolean split(Cell cell) {
        double[] extents = IntStream.range(0, cell.box.dimension())
                .mapToDouble(side -> cell.domain.extent(cell.box, side))
                .toArray();
        List<Integer> sides = IntStream.range(0, extents.length)
                .filter(side -> extents[side] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(side -> -extents[side]))
                .limit(MAX_TRIALS)
                .toList();
        if (sides.isEmpty()) {
            return false;
        }
        List<Cell> best = List.of();
        double least = Double.NaN;
        for (int side : sides) {
            if (extents[side] * MAX_ASPECT >= extents[sides.get(0)]) {
                List<Cell> halves = cells(cell.domain, cell.domain.halves(cell.box, side), cell.bound);
                double total = halves.stream()
                        .mapToDouble(
                                half -> Double.isFinite(cell.bound) ? half.bound : Double.isFinite(half.bound) ? 0 : 1)
                        .sum();
                if (!(total >= least)) {
                    least = total;
                    best = halves;
                }
            }
        }
        cells.remove();
        cells.addAll(best);
        return true;
    }

    /** Those of the boxes that have a step. Each is part of a cell with the given bound. */
    private List<Cell> cells(PairDomain domain, List<Box> boxes, double limit) {
        List<Cell> found = new ArrayList<>();
        for (Box box : boxes) {
            nodes += domain.pair.nodes.size() + domain.relations.size() * 8L;
            Sensitivity.on(domain, box)
                    .ifPresent(step -> found.add(
                            new Cell(domain, box, Math.min(limit, bound(step, (line, amount) -> {})), nodes)));
        }
        return found;
    }

    /** Tells of each part of the worst case's sum, by its line. */
    private double bound(Sensitivity step, ObjDoubleConsumer<Integer> parts) {
        for (int variable : objective.variables) {
            if (!step.hull(variable).isBounded()) {
                return Double.POSITIVE_INFINITY;
            }
        }
        List<Integer> kinks = step.kinks();
        Sensitivity.Form worst = null;
        double greatest = 0;
        for (Interval[] direction : objective.directions(step::hull)) {
            for (int which = 0; which < step.cases(kinks); which++) {
                nodes += which == 0 ? 0 : step.tangent.own.length / 2;
                Sensitivity.Form form = step.form(direction, kinks, which);
                double sum = sum(step.tangent, form, (line, amount) -> {});
                if (sum > greatest) {
                    greatest = sum;
                    worst = form;
                }
            }
        }
        return worst == null ? 0 : sum(step.tangent, worst, parts);
    }

    private static double sum(DifferenceModel tangent, Sensitivity.Form form, ObjDoubleConsumer<Integer> parts) {
        double sum = form.jump();
        parts.accept(tangent.pair.parts() ? tangent.pair.line() : 0, sum);
        for (int k = 0; k < tangent.own.length; k++) {
            if (tangent.own[k] > 0) {
                double part = multiplyUp(form.weights()[k].magnitude(), tangent.own[k]);
                parts.accept(((Compute) tangent.pair.nodes.get(k)).line(), part);
                sum = addUp(sum, part);
            }
        }
        return sum;
    }

    private Bound explain(Cell worst, Premises known) throws UnmetObligation {
        Sensitivity step = Sensitivity.on(worst.domain, worst.box).orElseThrow();
        if (Double.isInfinite(worst.bound)) {
            throw ErrorObstacles.undefined(step.tangent, known.system());
        }
        Map<Integer, Double> amounts = new HashMap<>();
        bound(step, (line, amount) -> amounts.merge(line, amount, Double::sum));
        return new Bound(worst.bound, Share.of(amounts));
    }
}
