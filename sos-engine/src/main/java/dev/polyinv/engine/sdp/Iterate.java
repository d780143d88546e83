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

    /** A start whose X and S are this many times larger than the program's own numbers suggest. */
    static Iterate start(double[] costs, List<Group> groups, double size, Workers workers) {
        double primal = size * magnitude(groups);
        double dual = size * dualMagnitude(costs, groups);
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

    /** The size of multipliers that could balance the costs, whatever the scales of the costs and the unknowns. */
    private static double dualMagnitude(double[] costs, List<Group> groups) {
        double[] columns = new double[costs.length];
        for (Group group : groups) {
            for (int j = 0; j < group.unknowns.length; j++) {
                columns[group.unknowns[j]] = Math.max(columns[group.unknowns[j]], group.columnSizes[j]);
            }
        }
        double largest = 0;
        for (int j = 0; j < costs.length; j++) {
            largest = Math.max(largest, columns[j] > 0 ? Math.abs(costs[j]) / columns[j] : 0);
        }
        return largest > 0 ? largest : 1;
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

    /** About how much removing the residuals would change the objective. */
    double residualCost() {
        double sum = 0;
        for (GroupIterate part : groups) {
            sum += Vectors.dot(part.multipliers, part.residual);
        }
        return Math.abs(sum);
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
