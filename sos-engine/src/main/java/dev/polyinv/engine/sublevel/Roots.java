package dev.polyinv.engine.sublevel;

import com.google.common.math.IntMath;
import dev.polyinv.engine.sos.Basis;
import dev.polyinv.polynomial.Polynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Chooses few polynomials to square in an identity, whose products still span all that it must hold.
 *
 * @param order the identity's variables
 * @param terms the terms of its function that are known up to a factor
 * @param compositions the unknown polynomials in its function
 */
record Roots(List<Integer> order, List<Polynomial> terms, List<Polynomial> hypotheses, List<Composition> compositions) {
    /** An identity with at most this many roots costs next to nothing. */
    private static final int SMALL = 28;

    /** This many times the roots cost about three times as much. */
    private static final double MODEST = 1.4;

    /** Up to this many roots stay in one basis, which may prove more than one for each clique. */
    private static final int AFFORDABLE = 40;

    /** Any polynomial of this degree in these arguments. */
    record Composition(int degree, List<Polynomial> arguments) {
        Set<Integer> variables() {
            Set<Integer> variables = new TreeSet<>();
            arguments.forEach(argument -> variables.addAll(argument.variables()));
            return variables;
        }
    }

    /** One basis, or one for each group of variables that interact. Empty if they are too large to write down. */
    Optional<List<Basis>> bases(Spaces spaces) {
        Optional<Basis> whole = within(Set.copyOf(order), spaces).map(this::enriched);
        List<Set<Integer>> cliques =
                whole.filter(basis -> basis.size() <= AFFORDABLE).isPresent() ? List.of() : cliques();
        if (cliques.size() <= 1) {
            return whole.map(List::of);
        }
        List<Basis> sparse = new ArrayList<>();
        cliques.forEach(clique -> within(clique, spaces).ifPresent(sparse::add));
        if (sparse.size() < cliques.size()) {
            return Optional.empty();
        }
        // The equations grow about as the square of a basis, so cliques that overlap much are no cheaper.
        double products =
                sparse.stream().mapToDouble(basis -> Math.pow(basis.size(), 2)).sum();
        return Optional.of(whole.filter(basis -> Math.pow(basis.size(), 2) <= 2 * products)
                .map(List::of)
                .orElse(sparse));
    }

    private List<Set<Integer>> cliques() {
        return Cliques.covering(Stream.concat(
                        plain().map(Polynomial::variables),
                        compositions.stream().map(Composition::variables))
                .toList());
    }

    private Stream<Polynomial> plain() {
        return Stream.concat(terms.stream(), hypotheses.stream());
    }

    /** The roots for all that reads only these variables. */
    private Optional<Basis> within(Set<Integer> variables, Spaces spaces) {
        Basis linear =
                Spaces.spanning(variables.stream().map(Polynomial::variable).toList(), order);
        List<Polynomial> plain =
                plain().filter(part -> variables.containsAll(part.variables())).toList();
        Optional<Basis> roots = Optional.of(Spaces.halves(plain, order).union(linear));
        for (Composition composition : compositions) {
            if (variables.containsAll(composition.variables())) {
                Basis arguments = Spaces.spanning(composition.arguments, order).union(linear);
                roots = roots.flatMap(
                        some -> spaces.power(arguments, composition.degree / 2).map(some::union));
            }
        }
        return roots;
    }

    /** The fewest roots leave the multipliers little freedom, so more are taken where they cost little. */
    private Basis enriched(Basis roots) {
        // With squares for roots, an identity can use products of its hypotheses.
        if (roots.degree() == 1 && !hypotheses.isEmpty() && IntMath.binomial(roots.dimension() + 2, 2) < SMALL) {
            return Basis.total(roots.dimension(), 2);
        }
        int all = IntMath.binomial(roots.dimension() + roots.degree(), roots.degree());
        return all <= Math.max(SMALL, MODEST * roots.size()) ? Basis.total(roots.dimension(), roots.degree()) : roots;
    }
}
