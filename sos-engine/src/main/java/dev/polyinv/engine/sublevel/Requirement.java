package dev.polyinv.engine.sublevel;

import dev.polyinv.certificate.Witness;
import dev.polyinv.engine.sos.AffineFunction;
import dev.polyinv.engine.sos.Guard;
import dev.polyinv.engine.sos.Identity;
import dev.polyinv.engine.sos.Multiplier;
import dev.polyinv.engine.sos.Squares;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * A function of the state that must be at least zero on a box, wherever some hypotheses are. It is affine in the unknowns
 * of a program, and becomes one identity of it.
 */
final class Requirement {
    private record Applied(double weight, Shape shape, List<Polynomial> arguments) {}

    private final Box box;
    private final List<Applied> shapes = new ArrayList<>();
    private final Map<Integer, Polynomial> multiples = new TreeMap<>();
    private final Map<Integer, Polynomial> hypotheses = new TreeMap<>();
    private final Set<Integer> variables = new TreeSet<>();
    private Polynomial fixed = Polynomial.ZERO;
    private double scale = 1;

    Requirement(Box box) {
        this.box = box;
    }

    Requirement plus(Polynomial polynomial) {
        fixed = fixed.plus(read(polynomial));
        return this;
    }

    Requirement plus(double constant) {
        return plus(Polynomial.constant(constant));
    }

    /** Adds an unknown number times a polynomial. */
    Requirement plus(int unknown, Polynomial polynomial) {
        multiples.put(unknown, read(polynomial));
        return this;
    }

    /** Adds a multiple of an unknown polynomial, at the given arguments. */
    Requirement plus(double weight, Shape shape, IntFunction<Polynomial> argument) {
        shapes.add(new Applied(
                weight,
                shape,
                shape.scaledArguments(argument).stream().map(this::read).toList()));
        return this;
    }

    /** The size that the function is expected to have. */
    Requirement ofOrder(double size) {
        scale = size;
        return this;
    }

    /** Assumes those of an obligation's first hypotheses that bear on the function, even through one another. */
    Requirement given(List<Polynomial> first) {
        for (int before = -1; hypotheses.size() > before; ) {
            before = hypotheses.size();
            for (int index = 0; index < first.size(); index++) {
                if (!hypotheses.containsKey(index) && touches(first.get(index))) {
                    given(index, first.get(index));
                }
            }
        }
        return this;
    }

    /** Assumes the obligation's hypothesis at this index. */
    Requirement given(int index, Polynomial hypothesis) {
        hypotheses.put(index, read(hypothesis));
        return this;
    }

    boolean touches(Polynomial polynomial) {
        return polynomial.variables().stream().anyMatch(variables::contains);
    }

    /** Whether the polynomial would bring in no further variable. */
    boolean covers(Polynomial polynomial) {
        return polynomial.variables().stream()
                .allMatch(k -> variables.contains(k) || box.side(k).isPoint());
    }

    /** The polynomial in the variables z of the unit box, exactly, so that nothing cancels later. */
    private Polynomial read(Polynomial polynomial) {
        Polynomial scaled = polynomial.substitute(k -> Polynomial.variable(k)
                .times(box.side(k).radius())
                .plus(box.side(k).midpoint()));
        variables.addAll(scaled.variables());
        return scaled;
    }

    /** The identity, unless it needs more roots than the limit. */
    Optional<Identity> identity(Spaces spaces) {
        List<Integer> order = List.copyOf(variables);
        List<Guard> guards =
                hypotheses.values().stream().map(h -> guard(h, order)).toList();
        return roots(order)
                .bases(spaces)
                .map(bases -> Identity.of(bases.get(0), function(order))
                        .withRoots(bases)
                        .withGuards(guards)
                        .withScale(scale));
    }

    private Roots roots(List<Integer> order) {
        return new Roots(
                order,
                Stream.concat(Stream.of(fixed), multiples.values().stream())
                        .flatMap(part -> part.terms().keySet().stream())
                        .map(monomial -> Polynomial.of(Map.of(monomial, Rational.ONE)))
                        .toList(),
                List.copyOf(hypotheses.values()),
                shapes.stream()
                        .map(applied -> new Roots.Composition(applied.shape.degree(), applied.arguments))
                        .toList());
    }

    private Guard guard(Polynomial hypothesis, List<Integer> order) {
        ApproximatePolynomial value = hypothesis.approximate();
        return new Guard(z -> value.valueAt(spread(z, order)), Spaces.spanning(List.of(hypothesis), order));
    }

    private AffineFunction function(List<Integer> order) {
        ApproximatePolynomial constant = fixed.approximate();
        Map<Integer, ApproximatePolynomial> factors = new TreeMap<>();
        multiples.forEach((unknown, polynomial) -> factors.put(unknown, polynomial.approximate()));
        List<List<ApproximatePolynomial>> arguments = shapes.stream()
                .map(applied ->
                        applied.arguments.stream().map(Polynomial::approximate).toList())
                .toList();
        return (z, row) -> {
            double[] point = spread(z, order);
            factors.forEach((unknown, factor) -> row[unknown] += factor.valueAt(point));
            for (int i = 0; i < shapes.size(); i++) {
                double[] at = arguments.get(i).stream()
                        .mapToDouble(argument -> argument.valueAt(point))
                        .toArray();
                shapes.get(i).shape.addTo(row, shapes.get(i).weight, at);
            }
            return constant.valueAt(point);
        };
    }

    private double[] spread(double[] z, List<Integer> order) {
        double[] point = new double[box.dimension()];
        for (int i = 0; i < z.length; i++) {
            point[order.get(i)] = z[i];
        }
        return point;
    }

    /**
     * The solved identity, for the checker.
     *
     * @param unit how much larger the checker's function is than this one
     * @param more the terms that this function already holds
     */
    Witness witness(String name, List<Squares> solved, double unit, List<Witness.Term> more) {
        List<Witness.Term> terms = new ArrayList<>(more);
        List<Integer> order = List.copyOf(variables);
        for (Squares squares : order.isEmpty() ? List.<Squares>of() : solved) {
            List<List<Integer>> basis = squares.basis().indices().stream()
                    .map(index -> Spaces.repeated(index, order))
                    .toList();
            List<List<Double>> roots = squares.roots().stream()
                    .map(root ->
                            root.stream().map(c -> c * Math.sqrt(unit)).boxed().toList())
                    .toList();
            if (squares.multiplier() instanceof Multiplier.OfBox side) {
                terms.add(new Witness.Term(Witness.Factor.SIDE, order.get(side.variable()), basis, roots));
            } else if (squares.multiplier() instanceof Multiplier.OfGuard guard) {
                int index = List.copyOf(hypotheses.keySet()).get(guard.position());
                terms.add(new Witness.Term(Witness.Factor.HYPOTHESIS, index, basis, roots));
            } else {
                terms.add(new Witness.Term(Witness.Factor.ONE, 0, basis, roots));
            }
        }
        return new Witness(name, box, terms);
    }
}
