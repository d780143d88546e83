package dev.polyinv.check.error;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Instruction.Value;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Clause;
import dev.polyinv.transition.BranchBounds;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The steps along a pair from a box of states, where the twin's state is within given distances. A <em>cell</em> is a part
 * of it: a range for the JVM's value of each leaf.
 */
final class PairDomain {

    final Pair pair;
    final double[] distances;

    /** For each node, what holds throughout of the JVM's value, and of the twin's. The entire line includes NaN. */
    final Interval[] values;

    final Interval[] exact;

    /** The assumptions that ranges don't express. */
    final List<Clause> relations;

    private PairDomain(Pair pair, Box states, double[] distances, Box run, BranchBounds twin) {
        this.pair = pair;
        this.distances = distances;
        exact = new Interval[pair.nodes.size()];
        Arrays.fill(exact, Interval.ENTIRE);
        for (int position = 0; position < pair.twin.body().size(); position++) {
            if (pair.twin.body().get(position) instanceof Value) {
                exact[pair.ofTwin(position)] = twin.at(position).asSide();
            }
        }
        values = new Interval[exact.length];
        Arrays.setAll(
                values,
                k -> pair.isRun(k)
                        ? run.side(k)
                        : pair.nodes.get(k) instanceof Load load ? states.side(load.variable()) : exact[k]);
        relations = pair.run.body().stream()
                .flatMap(each -> each instanceof Assume assume
                        ? assume.condition().clauses().stream()
                        : List.<Clause>of().stream())
                .filter(clause -> clause.alternatives().size() > 1
                        || clause.variables().size() > 1
                        || clause.alternatives().stream()
                                .anyMatch(each -> each.excess().degree() > 1))
                .toList();
    }

    /**
     * Empty only if there is no such step.
     *
     * @param run the JVM's values along its branch
     */
    static Optional<PairDomain> of(Pair pair, Box states, Box run, double[] distances) {
        Box around = Box.of(states.dimension(), k -> states.side(k).widen(distances[k]));
        return BranchBounds.of(ExactTwin.branch(pair.twin), around, Arithmetic.REAL)
                .map(twin -> new PairDomain(pair, states, distances, run, twin));
    }

    /** Whether the step starts from values in which the two may already differ. */
    boolean inherits() {
        return Arrays.stream(pair.leaves)
                .anyMatch(k -> pair.nodes.get(k) instanceof Load load && distances[load.variable()] > 0);
    }

    Box whole() {
        return Box.of(pair.leaves.length, j -> values[pair.leaves[j]]);
    }

    /** Two cells that together have each value of this one. Empty if that side can't be cut. */
    List<Box> halves(Box cell, int side) {
        Interval range = cell.side(side);
        if (!range.isBounded() || range.isPoint()) {
            return List.of();
        }
        NumberType type = ((Value) pair.nodes.get(pair.leaves[side])).type();
        double lower = type.floor(range.midpoint());
        double upper = type.above(lower);
        if (lower < range.lo() || lower >= range.hi() || upper > range.hi()) {
            return List.of();
        }
        return List.of(
                cell.with(side, new Interval(range.lo(), lower)), cell.with(side, new Interval(upper, range.hi())));
    }

    /** The width of a cell's side, as a share of the domain's. Zero if it can't be cut. */
    double extent(Box cell, int side) {
        return halves(cell, side).isEmpty() ? 0 : cell.side(side).radius() / values[pair.leaves[side]].radius();
    }

    /** The halves along the side that has been cut least. */
    List<Box> halves(Box cell) {
        return IntStream.range(0, cell.dimension())
                .boxed()
                .max(Comparator.comparingDouble(side -> extent(cell, side)))
                .map(side -> halves(cell, side))
                .orElse(List.of());
    }
}
