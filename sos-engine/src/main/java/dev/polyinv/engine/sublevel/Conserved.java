package dev.polyinv.engine.sublevel;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A constant plus a combination of quadratics that every step conserves exactly, such as the energy of a rotation. Such
 * an invariant has rate 1 and no margin, so no floating-point solver could find it.
 *
 * @param offset the unknown that multiplies the first term; those of the others follow
 */
record Conserved(List<Integer> variables, List<Polynomial> terms, int offset) implements Unknown {
    /** Elimination in fractions takes about a second for this many. */
    private static final int MAX_VARIABLES = 8;

    /** A polynomial, and what each step adds to it. */
    private record Row(Polynomial polynomial, List<Polynomial> changes) {
        Row minus(Row other, Rational factor) {
            return new Row(
                    polynomial.minus(other.polynomial.times(factor)),
                    IntStream.range(0, changes.size())
                            .mapToObj(i ->
                                    changes.get(i).minus(other.changes.get(i).times(factor)))
                            .toList());
        }
    }

    static Conserved in(Problem problem, List<Integer> variables, List<Polynomial> quantities, Box box) {
        List<Polynomial> terms = new ArrayList<>(List.of(Polynomial.ONE));
        quantities.forEach(quantity -> terms.add(quantity.times(1 / Regions.unit(quantity, box))));
        List<Integer> unknowns = terms.stream().map(term -> problem.unknown(0)).toList();
        return new Conserved(variables, terms, unknowns.get(0));
    }

    /** A basis of the quadratics that no step from a location raises, as far as algebra alone can tell. */
    static List<Polynomial> quantities(List<NoisyTransition> all, Set<Integer> variables) {
        List<NoisyTransition> steps =
                all.stream().filter(step -> step.source() != Branch.ENTRY).toList();
        if (variables.size() > MAX_VARIABLES
                || !steps.stream().allMatch(step -> variables.stream().allMatch(k -> step.error(k) == 0))) {
            return List.of();
        }
        List<Polynomial> found = new ArrayList<>();
        for (int i : variables) {
            for (int j : variables) {
                Polynomial circle = Polynomial.variable(i)
                        .pow(2)
                        .plus(Polynomial.variable(j).pow(2));
                if (j < i && isShrunk(circle, steps)) {
                    found.add(circle);
                }
            }
        }
        found.addAll(firstIntegrals(steps, variables));
        return found;
    }

    /** A basis of the quadratics that the steps, but for their errors, leave as they are. */
    static List<Polynomial> firstIntegrals(List<NoisyTransition> steps, Collection<Integer> variables) {
        List<Row> rows = new ArrayList<>();
        for (int i : variables) {
            rows.add(row(Polynomial.variable(i), steps));
            for (int j : variables.stream().filter(j -> j <= i).toList()) {
                rows.add(row(Polynomial.variable(i).times(Polynomial.variable(j)), steps));
            }
        }
        return kernel(rows);
    }

    private static Row row(Polynomial polynomial, List<NoisyTransition> steps) {
        return new Row(
                polynomial,
                steps.stream()
                        .map(step -> polynomial.substitute(step::value).minus(polynomial))
                        .toList());
    }

    /** A sine and a cosine that were rounded to doubles shrink a circle, or else widen it, by a part in 10¹⁶. */
    private static boolean isShrunk(Polynomial circle, List<NoisyTransition> steps) {
        List<Polynomial> changes = row(circle, steps).changes;
        return changes.stream().anyMatch(change -> !change.isConstant())
                && changes.stream().allMatch(change -> {
                    Rational factor = change.coefficient(circle.terms().firstKey());
                    return factor.signum() <= 0 && change.equals(circle.times(factor));
                });
    }

    /** Gaussian elimination: the combinations of the rows that no step changes. */
    private static List<Polynomial> kernel(List<Row> start) {
        List<Row> rows = new ArrayList<>(start);
        List<Polynomial> kernel = new ArrayList<>();
        while (!rows.isEmpty()) {
            Row pivot = rows.remove(0);
            OptionalInt changed = IntStream.range(0, pivot.changes.size())
                    .filter(i -> !pivot.changes.get(i).equals(Polynomial.ZERO))
                    .findFirst();
            if (changed.isEmpty()) {
                kernel.add(pivot.polynomial);
                continue;
            }
            int step = changed.getAsInt();
            Monomial monomial = pivot.changes.get(step).terms().lastKey();
            Rational lead = pivot.changes.get(step).coefficient(monomial);
            rows.replaceAll(row ->
                    row.minus(pivot, row.changes.get(step).coefficient(monomial).dividedBy(lead)));
        }
        return kernel;
    }

    @Override
    public Nonnegativity addTo(Nonnegativity requirement, double weight, IntFunction<Polynomial> argument) {
        for (int i = 0; i < terms.size(); i++) {
            requirement.plus(offset + i, terms.get(i).substitute(argument).times(weight));
        }
        return requirement;
    }

    @Override
    public boolean isKeptBy(NoisyTransition step) {
        return step.source() != Branch.ENTRY;
    }

    @Override
    public Polynomial polynomial(ImmutableDoubleArray unknowns) {
        return IntStream.range(0, terms.size())
                .mapToObj(i -> terms.get(i).times(unknowns.get(offset + i)))
                .reduce(Polynomial.ZERO, Polynomial::plus);
    }
}
