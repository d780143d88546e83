package dev.polyinv.engine.sdp;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.engine.linear.Arena;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.ParallelParts;
import dev.polyinv.engine.linear.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * A point inside the cones, with the measures of how far it is from optimal. In every cone S = Aᵀ(λ) + θ I, so one
 * number, the slack θ, is all the dual infeasibility that the cones have.
 */
final class Iterate {
    final double[] costs;
    final List<Group> groups;
    final double[] unknowns;

    /** The cones of all groups, the dearest first. */
    final List<ScaledCone> cones;

    /** λ, for each group. */
    final List<double[]> multipliers;

    final double slack;

    /** f + F y − A(X), for each group. */
    final List<double[]> residuals;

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

    private Iterate(
            double[] costs,
            List<Group> groups,
            double[] unknowns,
            List<ScaledCone> cones,
            List<double[]> multipliers,
            double slack) {
        this.costs = costs;
        this.groups = groups;
        this.unknowns = unknowns;
        this.cones = cones;
        this.multipliers = multipliers;
        this.slack = slack;
        this.residuals = new ArrayList<>();
        this.dualResidual = costs.clone();
        double dual = 0;
        for (int i = 0; i < groups.size(); i++) {
            Group group = groups.get(i);
            residuals.add(Vectors.add(group.couple(unknowns), 1, group.constants));
            group.scatter(dualResidual, -1, group.coupling.times(multipliers.get(i)));
            dual -= Vectors.dot(group.constants, multipliers.get(i));
        }
        double products = 0;
        int orders = 0;
        for (ScaledCone cone : cones) {
            Vectors.add(residuals.get(cone.group), -1, cone.values);
            products += cone.gap();
            orders += cone.order();
        }
        this.residual = largest(groups, residuals);
        this.gap = products;
        this.order = orders;
        this.dualObjective = dual;
    }

    /** A start whose X and S are this many times larger than the program's own numbers suggest. */
    static Iterate start(double[] costs, List<Group> groups, double size, Arena arena, ParallelParts workers) {
        double primal = size * magnitude(groups);
        double dual = size * dualMagnitude(costs, groups);
        List<ScaledCone> cones = new ArrayList<>();
        List<double[]> multipliers = new ArrayList<>();
        for (int i = 0; i < groups.size(); i++) {
            int group = i;
            List<Cone> own = groups.get(i).cones;
            cones.addAll(workers.map(own.size(), k -> ScaledCone.start(own.get(k), group, k, primal, dual, arena)));
            multipliers.add(new double[groups.get(i).size()]);
        }
        cones.sort(Comparator.comparingDouble(cone -> -cone.cost()));
        return new Iterate(costs, groups, new double[costs.length], cones, multipliers, dual);
    }

    /** The iterate after steps of these lengths. It takes over this one's memory, so this one serves no longer. */
    Iterate advance(Direction step, double primal, double dual, double slackChange, ParallelParts workers) {
        return new Iterate(
                costs,
                groups,
                Vectors.add(unknowns.clone(), primal, step.unknowns),
                workers.map(
                        cones.size(), k -> cones.get(k).advance(primal, step.primal.get(k), dual, step.dual.get(k))),
                Vectors.sums(multipliers, dual, step.multipliers),
                slack + dual * slackChange);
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
                int unknown = group.unknowns[j];
                columns[unknown] = Math.max(columns[unknown], Vectors.largest(group.coupling.row(j)));
            }
        }
        double largest = 0;
        for (int j = 0; j < costs.length; j++) {
            largest = Math.max(largest, columns[j] > 0 ? Math.abs(costs[j]) / columns[j] : 0);
        }
        return largest > 0 ? largest : 1;
    }

    /** The largest of some errors in each group's constraints, as the goal judges them. */
    double largest(List<double[]> errors) {
        return largest(groups, errors);
    }

    private static double largest(List<Group> groups, List<double[]> errors) {
        double largest = 0;
        for (int i = 0; i < errors.size(); i++) {
            largest = Math.max(largest, groups.get(i).scale * Vectors.largest(errors.get(i)));
        }
        return largest;
    }

    double objective() {
        return Vectors.dot(costs, unknowns);
    }

    /** About how much removing the residuals would change the objective. */
    double residualCost() {
        return Math.abs(Vectors.dot(multipliers, residuals));
    }

    /** Σ trace X. */
    double trace() {
        double sum = 0;
        for (ScaledCone cone : cones) {
            sum += cone.trace();
        }
        return sum;
    }

    Solution toSolution() {
        List<List<Matrix>> factors = new ArrayList<>();
        for (Group group : groups) {
            factors.add(new ArrayList<>(Collections.nCopies(group.cones.size(), new Matrix(0, 0))));
        }
        for (ScaledCone cone : cones) {
            factors.get(cone.group).set(cone.position, cone.factor());
        }
        return new Solution(ImmutableDoubleArray.copyOf(unknowns), objective(), residual, factors);
    }
}
