package dev.polyinv.engine.sublevel;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import dev.polyinv.check.sublevel.CommonDenominator;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.engine.spectrum.Jacobian;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Guesses how fast a system forgets its state, from the spectral radius of each step where it comes to rest. */
final class Contraction {
    /** The guess for a system that is fast, or shows no rate at all. */
    private static final double FAST = 0.4;

    /** A radius this near to one belongs to an integrator or a held value, which some other step must pull back. */
    private static final double NEUTRAL = 1e-9;

    private static final double MARGINAL = 2e-7;

    /** A coupling below this share of the slowest decay can be treated as a disturbance. */
    private static final double WEAK = 0.4;

    private static final int SETTLING_STEPS = 300;

    private Contraction() {}

    /** About 1 − λ, for a good rate λ of each kind of step. */
    static Map<Rates.Kind, Double> decays(Geometry geometry) {
        Map<Rates.Kind, Double> decays = new LinkedHashMap<>();
        for (NoisyTransition step : geometry.steps()) {
            List<Integer> moving = moving(step, geometry);
            double distance = Math.abs(1 - jacobian(step, moving).spectralRadius());
            if (!moving.isEmpty() && distance > NEUTRAL) {
                decays.merge(Rates.Kind.of(step), Math.min(FAST, distance), Math::min);
            }
        }
        return decays;
    }

    /** Whether no step moves the spectral radius from one by more than the rounding of a float coefficient does. */
    static boolean isMarginal(Geometry geometry) {
        return decays(geometry).values().stream().allMatch(decay -> decay < MARGINAL);
    }

    static double slowest(Map<Rates.Kind, Double> decays) {
        return decays.values().stream().min(Comparator.naturalOrder()).orElse(FAST);
    }

    /** Groups of variables such that, at rest, each group moves the others far less than the slowest step decays. */
    static List<Set<Integer>> clusters(Geometry geometry, Set<Integer> variables) {
        double weak = WEAK * slowest(decays(geometry));
        MutableGraph<Integer> coupled =
                GraphBuilder.undirected().allowsSelfLoops(true).build();
        variables.forEach(coupled::addNode);
        for (NoisyTransition step : geometry.steps()) {
            List<Integer> moving = moving(step, geometry);
            double[][] jacobian = jacobian(step, moving).approximate();
            for (int i = 0; i < moving.size(); i++) {
                for (int j = 0; j < moving.size(); j++) {
                    double push = Math.abs(jacobian[i][j])
                            * geometry.box(step.source()).side(moving.get(j)).radius();
                    if (push
                            > weak
                                    * geometry.box(step.target())
                                            .side(moving.get(i))
                                            .radius()) {
                        coupled.putEdge(moving.get(i), moving.get(j));
                    }
                }
            }
        }
        return variables.stream()
                .<Set<Integer>>map(k -> new TreeSet<>(Graphs.reachableNodes(coupled, k)))
                .distinct()
                .toList();
    }

    private static List<Integer> moving(NoisyTransition step, Geometry geometry) {
        return geometry.varying(step.source()).stream()
                .filter(k -> geometry.varying(step.target()).contains(k)
                        && !step.value(k).equals(Polynomial.variable(k)))
                .toList();
    }

    /** At a point where n/d is v, it has the slopes of (n − vd)/d with that d held fixed. */
    private static Jacobian jacobian(NoisyTransition step, List<Integer> variables) {
        CommonDenominator next = Lifting.fractions(step, variables);
        double[] point = rest(step.domain(), next, variables);
        Rational divisor = next.denominator().valueAt(point);
        Rational inverse = divisor.signum() == 0 ? divisor : Rational.ONE.dividedBy(divisor);
        return Jacobian.of(
                k -> next.argument(k)
                        .minus(next.denominator()
                                .times(next.argument(k).valueAt(point).times(inverse)))
                        .times(inverse),
                variables,
                point);
    }

    /** Where repeating a step leads from the middle of its domain, without leaving it. */
    private static double[] rest(Box domain, CommonDenominator step, List<Integer> variables) {
        double[] point = Jacobian.middle(domain);
        List<ApproximatePolynomial> updates =
                variables.stream().map(k -> step.argument(k).approximate()).toList();
        ApproximatePolynomial divisor = step.denominator().approximate();
        for (int i = 0; i < SETTLING_STEPS; i++) {
            double[] next = updates.stream()
                    .mapToDouble(u -> u.valueAt(point) / divisor.valueAt(point))
                    .toArray();
            for (int j = 0; j < next.length; j++) {
                Interval side = domain.side(variables.get(j));
                double inside = Math.max(side.lo(), Math.min(side.hi(), next[j]));
                point[variables.get(j)] = Double.isFinite(inside) ? inside : 0;
            }
        }
        return point;
    }
}
