package dev.polyinv.engine.sublevel;

import com.google.common.collect.Maps;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Polynomials that may together be an invariant as they stand, where no one polynomial of a low degree is. */
final class Conjectures {
    /** How far a first integral's level is above what simulation reached, as shares of its variation. */
    private static final List<Double> SLACKS = List.of(0.002, 0.01, 0.04);

    /** What a first integral is made to lose at each step, as such a share. It pays for rounding. */
    private static final double DESCENT = 5e-5;

    /** A position, its speed, and perhaps its acceleration or its goal. */
    private static final int MAX_VARIABLES = 4;

    private Conjectures() {}

    /** Each conjecture gives the polynomials of each location. */
    static List<Map<Integer, List<Polynomial>>> of(Task task, Geometry geometry) {
        List<Map<Integer, List<Polynomial>>> conjectures = new ArrayList<>();
        conjectures.add(Maps.toMap(geometry.boxes().keySet(), location -> stated(task, geometry, location)));
        Map<Integer, List<Polynomial>> curves =
                Maps.toMap(geometry.boxes().keySet(), location -> brakingCurves(geometry, location));
        for (double slack : SLACKS) {
            conjectures.add(Maps.toMap(
                    curves.keySet(),
                    location -> curves.getOrDefault(location, List.of()).stream()
                            .map(curve -> curve.plus(-highest(curve, task, location) - slack))
                            .toList()));
        }
        conjectures.removeIf(
                conjecture -> conjecture.values().stream().flatMap(List::stream).allMatch(p -> p.degree() <= 1));
        return conjectures;
    }

    /** The property itself, such as the thin shell that holds a unit vector. */
    private static List<Polynomial> stated(Task task, Geometry geometry, int location) {
        return task.property().sites().stream()
                .filter(site -> site.location() == location)
                .flatMap(site -> site.condition().conjuncts().stream())
                .map(Inequality::excess)
                .filter(p -> geometry.box(location).bounds(p.variables()))
                .toList();
    }

    /**
     * A step at a rate limit adds a constant to a speed, and so keeps to a parabola. Nothing contracts there, and the
     * parabolas of the opposite limits are the boundary of what is reached.
     */
    private static List<Polynomial> brakingCurves(Geometry geometry, int location) {
        List<Integer> variables = geometry.varying(location);
        return geometry.arrivals(location).stream()
                .filter(step -> brakes(step, variables))
                .flatMap(step -> clock(step, variables).stream()
                        .flatMap(clock -> convexIntegrals(step, variables)
                                .map(integral -> integral.times(1 / Regions.unit(integral, geometry.box(location))))
                                .map(integral -> integral.minus(clock.times(DESCENT)))))
                .distinct()
                .toList();
    }

    /** Whether the step keeps to a parabola. */
    static boolean brakes(NoisyTransition step, Collection<Integer> variables) {
        return step.source() == step.target()
                && variables.size() <= MAX_VARIABLES
                && clock(step, variables).isPresent()
                && convexIntegrals(step, variables).findAny().isPresent();
    }

    /** A multiple of a variable that the step raises by about 1. */
    private static Optional<Polynomial> clock(NoisyTransition step, Collection<Integer> variables) {
        for (int k : variables) {
            Polynomial change = step.value(k).minus(Polynomial.variable(k));
            double rate = 1 / change.constantTerm().approximate();
            if (change.isConstant() && Double.isFinite(rate)) {
                return Optional.of(Polynomial.variable(k).times(rate));
            }
        }
        return Optional.empty();
    }

    private static Stream<Polynomial> convexIntegrals(NoisyTransition step, Collection<Integer> variables) {
        return Conserved.firstIntegrals(List.of(step), variables).stream()
                .flatMap(integral -> Stream.of(integral, integral.negate()))
                .filter(integral -> integral.degree() == 2
                        && variables.stream()
                                .anyMatch(k -> integral.derivative(k)
                                                .linearCoefficient(k)
                                                .signum()
                                        > 0));
    }

    private static double highest(Polynomial value, Task task, int location) {
        ApproximatePolynomial approximate = value.approximate();
        return task.seen().samples().getOrDefault(location, List.of()).stream()
                .map(ImmutableDoubleArray::toArray)
                .mapToDouble(approximate::valueAt)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    }
}
