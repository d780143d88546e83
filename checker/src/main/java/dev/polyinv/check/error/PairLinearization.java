package dev.polyinv.check.error;

import static dev.polyinv.polynomial.Directed.multiplyUp;

import dev.polyinv.check.error.Link.Source;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Turns the steps of a domain into links: one for each case, which holds on all the cells. */
final class PairLinearization {
    /** The work of one cell. */
    private static final long CELL = 100 * Work.MICROSECOND;

    /** Bisections of a step that isn't linear, since ranges of slopes are loose on a large cell. */
    private static final int DEPTH = 6;

    /** Bisections of a cell on which there is no bound. */
    private static final int MAX_DEPTH = 12;

    /** A weight that varies by less than this share comes from a constant. */
    private static final double STEADY = 1e-6;

    /** For each row, the hull of each node's weight times its own error, or of a load's weight, and the largest jump. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Hull(Interval[][] weights, double[] jumps) {}

    private final PairDomain domain;
    private final Pair pair;
    private final List<Integer> rows;
    private final Set<Integer> finite;
    private final Premises known;
    private final int dimension;
    private final Map<Integer, Hull> cases = new TreeMap<>();
    private final Map<Integer, Interval> values = new TreeMap<>();
    private List<Integer> kinks = List.of();

    /**
     * @param rows the variables that the links are to speak of
     * @param finite those of them that must be finite in both runs
     * @throws UnmetObligation unless the two come to the same location, with differences that have a bound
     */
    PairLinearization(PairDomain domain, List<Integer> rows, Set<Integer> finite, Premises known)
            throws UnmetObligation {
        this.domain = domain;
        this.rows = rows;
        this.finite = finite;
        this.known = known;
        pair = domain.pair;
        dimension = known.system().dimension();
        cover(domain.whole(), 0);
    }

    /** Holds a finite variable's new value in both runs. */
    Interval range(int variable) {
        return values.getOrDefault(variable, Interval.ZERO);
    }

    private void cover(Box cell, int depth) throws UnmetObligation {
        known.spend(CELL);
        Optional<Sensitivity> found = Sensitivity.on(domain, cell);
        if (found.isEmpty()) {
            return;
        }
        Sensitivity step = found.get();
        kinks = depth == 0 ? step.kinks() : kinks;
        boolean together = pair.run.to() == pair.twin.to();
        Map<Integer, Hull> own = together ? hulls(step) : Map.of();
        boolean bounded = together
                && own.values().stream().allMatch(PairLinearization::isBounded)
                && finite.stream().allMatch(k -> step.hull(k).isBounded());
        boolean cuts = bounded ? depth < DEPTH && !own.values().stream().allMatch(this::isSteady) : depth < MAX_DEPTH;
        List<Box> halves = cuts ? domain.halves(cell) : List.of();
        for (Box half : halves) {
            cover(half, depth + 1);
        }
        if (halves.isEmpty()) {
            if (!bounded) {
                throw together ? ErrorObstacles.undefined(step.tangent, known.system()) : ErrorObstacles.parted(pair);
            }
            own.forEach((which, hull) -> cases.merge(which, hull, PairLinearization::join));
            finite.forEach(k -> values.merge(k, step.hull(k), Interval::hull));
        }
    }

    private Map<Integer, Hull> hulls(Sensitivity step) {
        Map<Integer, Hull> hulls = new TreeMap<>();
        for (int which = 0; which < step.cases(kinks); which++) {
            if (step.tangent.takes(kinks, which)) {
                Hull hull = new Hull(new Interval[rows.size()][], new double[rows.size()]);
                for (int i = 0; i < rows.size(); i++) {
                    Sensitivity.Form form = step.form(Link.axis(dimension, rows.get(i)), kinks, which);
                    Interval[] weights = form.weights();
                    Arrays.setAll(
                            weights,
                            k -> pair.nodes.get(k) instanceof Load
                                    ? weights[k]
                                    : weights[k].times(step.tangent.own[k]));
                    hull.weights[i] = weights;
                    hull.jumps[i] = form.jump();
                }
                hulls.put(which, hull);
            }
        }
        return hulls;
    }

    private static boolean isBounded(Hull hull) {
        return Arrays.stream(hull.jumps).allMatch(Double::isFinite)
                && Arrays.stream(hull.weights).flatMap(Arrays::stream).allMatch(Interval::isBounded);
    }

    private boolean isSteady(Hull hull) {
        return Arrays.stream(hull.jumps).allMatch(jump -> jump == 0)
                && Arrays.stream(hull.weights)
                        .flatMap(Arrays::stream)
                        .allMatch(weight -> weight.width() <= STEADY * weight.magnitude() + Double.MIN_NORMAL);
    }

    private static Hull join(Hull a, Hull b) {
        for (int i = 0; i < a.jumps.length; i++) {
            a.jumps[i] = Math.max(a.jumps[i], b.jumps[i]);
            for (int k = 0; k < a.weights[i].length; k++) {
                a.weights[i][k] = a.weights[i][k].hull(b.weights[i][k]);
            }
        }
        return a;
    }

    /** The difference after each step of the domain is a mean of what these links allow. */
    List<Link> links() {
        return cases.values().stream().map(this::link).toList();
    }

    private Link link(Hull hull) {
        List<Source> noise = new ArrayList<>();
        Interval[][] matrix = new Interval[dimension][dimension];
        Arrays.stream(matrix).forEach(row -> Arrays.fill(row, Interval.ZERO));
        for (int k = 0; k < pair.run.body().size(); k++) {
            Instruction node = pair.nodes.get(k);
            Interval[] column = new Interval[dimension];
            Arrays.fill(column, Interval.ZERO);
            for (int i = 0; i < rows.size(); i++) {
                column[rows.get(i)] = hull.weights[i][k];
                if (node instanceof Load load) {
                    Interval[] row = matrix[rows.get(i)];
                    row[load.variable()] = row[load.variable()].plus(hull.weights[i][k]);
                }
            }
            if (node instanceof Compute compute) {
                noise.add(Source.of(compute.line(), column));
            }
        }
        for (int j = 0; j < dimension; j++) {
            // The matrix keeps the middle of each range. The rest of a column, times that difference, is noise.
            Interval[] rest = new Interval[dimension];
            for (int i = 0; i < dimension; i++) {
                rest[i] = Interval.symmetric(multiplyUp(matrix[i][j].radius(), domain.distances[j]));
                matrix[i][j] = matrix[i][j].isBounded() ? Interval.point(matrix[i][j].midpoint()) : Interval.ZERO;
            }
            noise.add(Source.of(0, rest));
        }
        for (int i = 0; i < rows.size(); i++) {
            if (hull.jumps[i] > 0) {
                noise.add(Source.along(pair.parts() ? pair.line() : 0, rows.get(i), hull.jumps[i]));
            }
        }
        noise.removeIf(source -> source.rows().length == 0);
        return new Link(
                pair.run.from(),
                pair.run.to(),
                Arrays.stream(matrix).map(row -> Source.of(0, row)).toList(),
                noise,
                domain.distances);
    }
}
