package dev.polyinv.engine.sdp;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.linear.Workers;
import java.util.List;

/**
 * A point inside the cones, with the measures of how far it is from optimal. In every cone S = Aᵀ(λ) + θ I, so one
 * number, the slack θ, is all the dual infeasibility that the cones have.
 */
final class Iterate {
    /** X starts this many times larger than the constants: a start that is too small makes for short steps. */
    private static final double PRIMAL_START = 10;

    private static final double DUAL_START = 1;

    final double[] costs;
    final double[] unknowns;
    final List<GroupIterate> groups;
    final double slack;

    /** c − Σ Fᵀ λ. */
    final double[] dualResidual;

    /** The largest error in a constraint. */
    final double residual;

    /** Σ X·S. */
    final double gap;

    /** The sum of the cones' orders. */
    final int order;

    /** −Σ f·λ. */
    final double dualObjective;

    Iterate(double[] costs, double[] unknowns, List<GroupIterate> groups, double slack) {
        this.costs = costs;
        this.unknowns = unknowns;
        this.groups = groups;
        this.slack = slack;
        this.dualResidual = costs.clone();
        double largest = 0;
        double products = 0;
        double dual = 0;
        int orders = 0;
        for (GroupIterate part : groups) {
            part.group.subtractCoupled(dualResidual, part.multipliers);
            largest = Math.max(largest, part.group.scale * Vectors.largest(part.residual));
            dual -= Vectors.dot(part.group.constants, part.multipliers);
            for (ScaledCone cone : part.cones) {
                products += cone.gap();
                orders += cone.order();
            }
        }
        this.residual = largest;
        this.gap = products;
        this.order = orders;
        this.dualObjective = dual;
    }

    static Iterate start(double[] costs, List<Group> groups, Workers workers) {
        double primal = PRIMAL_START * magnitude(groups);
        double dual = DUAL_START * Math.max(1, Vectors.largest(costs));
        double[] y = new double[costs.length];
        List<GroupIterate> parts = workers.map(groups.size(), i -> {
            Group group = groups.get(i);
            List<ScaledCone> cones =
                    workers.map(group.cones.size(), k -> ScaledCone.start(group.cones.get(k), primal, dual, workers));
            return new GroupIterate(group, cones, new double[group.tiling.size()], y);
        });
        return new Iterate(costs, y, parts, dual);
    }

    /** The size of the largest constant, and at least one. */
    static double magnitude(List<Group> groups) {
        double largest = 1;
        for (Group group : groups) {
            largest = Math.max(largest, Vectors.largest(group.constants));
        }
        return largest;
    }

    /** Something computed for the cone at a position in a group. */
    @FunctionalInterface
    interface ConeFunction<T> {
        T apply(ScaledCone cone, int group, int position);
    }

    <T> List<List<T>> eachCone(Workers workers, ConeFunction<T> function) {
        return workers.map(groups.size(), i -> {
            List<ScaledCone> cones = groups.get(i).cones;
            return workers.map(cones.size(), k -> function.apply(cones.get(k), i, k));
        });
    }

    double objective() {
        return Vectors.dot(costs, unknowns);
    }

    /** Σ trace X. */
    double trace() {
        double sum = 0;
        for (GroupIterate part : groups) {
            for (ScaledCone cone : part.cones) {
                sum += cone.trace();
            }
        }
        return sum;
    }

    Solution toSolution() {
        return new Solution(
                ImmutableDoubleArray.copyOf(unknowns),
                objective(),
                residual,
                groups.stream()
                        .map(part -> part.cones.stream().map(ScaledCone::factor).toList())
                        .toList());
    }
}
