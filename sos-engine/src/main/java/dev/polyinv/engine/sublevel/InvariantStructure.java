package dev.polyinv.engine.sublevel;

import com.google.common.math.IntMath;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Detail;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/**
 * The form of an invariant: which polynomials it has.
 *
 * @param clusters at each location there is one polynomial for each of these sets, which divide the scope
 * @param conserved if there are any, the one polynomial combines these, and is the same at every location
 */
record InvariantStructure(
        InvariantVariables scope, Detail detail, List<Set<Integer>> clusters, List<Polynomial> conserved) {
    static InvariantStructure whole(InvariantVariables scope, Detail detail) {
        return new InvariantStructure(scope, detail, List.of(scope.all()), List.of());
    }

    /** For each location, its unknown polynomials in the order of the fact. */
    Map<Integer, List<Unknown>> unknowns(
            Problem problem, Geometry geometry, int degree, Mirror mirror, IntToDoubleFunction cost) {
        Map<Integer, List<Unknown>> unknowns = new TreeMap<>();
        if (!conserved.isEmpty()) {
            Box hull = geometry.boxes().values().stream().reduce(Box::hull).orElseThrow();
            Unknown shared = Conserved.in(problem, List.copyOf(scope.all()), conserved, hull);
            geometry.boxes().keySet().forEach(location -> unknowns.put(location, List.of(shared)));
            return unknowns;
        }
        geometry.boxes()
                .forEach((location, box) -> unknowns.put(
                        location,
                        clusters.stream()
                                .map(cluster -> geometry.varying(location).stream()
                                        .filter(cluster::contains)
                                        .toList())
                                .filter(variables -> !variables.isEmpty())
                                .<Unknown>map(variables ->
                                        problem.shape(variables, box, degree, mirror, cost.applyAsDouble(location)))
                                .toList()));
        return unknowns;
    }

    /** The number of coefficients of the largest polynomial. */
    int size(int degree) {
        return clusters.stream()
                .mapToInt(cluster -> IntMath.binomial(cluster.size() + degree, degree))
                .max()
                .orElse(0);
    }
}
