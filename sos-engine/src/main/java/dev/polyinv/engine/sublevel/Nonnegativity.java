package dev.polyinv.engine.sublevel;

import dev.polyinv.certificate.Witness;
import dev.polyinv.engine.sos.AffineFunction;
import dev.polyinv.engine.sos.Guard;
import dev.polyinv.engine.sos.Identity;
import dev.polyinv.engine.sos.Multiplier;
import dev.polyinv.engine.sos.SosTerm;
import dev.polyinv.polynomial.ApproximatePolynomial;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
final class Nonnegativity {
    /** The least half-width of an equation, as a share of its polynomial's variation. */
    private static final double THICKNESS = 1e-6;

    private record Applied(double weight, Shape shape, List<Polynomial> arguments) {}

    private final Box box;
    private final List<Applied> shapes = new ArrayList<>();
    private final Map<Integer, Polynomial> multiples = new TreeMap<>();
    private final Map<Integer, Polynomial> hypotheses = new TreeMap<>();
    private final Set<Integer> variables = new TreeSet<>();
    private Polynomial fixed = Polynomial.ZERO;
    private double scale = 1;

    /** In the variables of the unit box, and scaled to at most 1 in size. */
    private Polynomial denominator = Polynomial.ONE;

    private double denominatorSize = 1;
    private int power;

    Nonnegativity(Box box) {
        this.box = box;
    }

    /** Multiplies each term that is added from now on by an even power of a denominator. */
    Nonnegativity clearing(Polynomial common, int even) {
        if (!common.isConstant()) {
            denominatorSize = Math.scalb(1.0, Math.getExponent(common.range(box).magnitude()) + 1);
            denominator = read(common.times(1 / denominatorSize));
            power = even;
        }
        return this;
    }

    Nonnegativity plus(Polynomial polynomial) {
        fixed = fixed.plus(read(polynomial).times(denominator.pow(power)));
        return this;
    }

    /** The room for the solver's residual, which doesn't shrink with the denominator. */
    Nonnegativity leaving(double margin) {
        fixed = fixed.plus(-margin);
        return this;
    }

    Nonnegativity plus(double constant) {
        return plus(Polynomial.constant(constant));
    }

    /** Adds an unknown number times a polynomial. */
    Nonnegativity plus(int unknown, Polynomial polynomial) {
        multiples.put(unknown, read(polynomial).times(denominator.pow(power)));
        return this;
    }

    /** Adds a multiple of an unknown polynomial, at the given fractions. Their denominator is 1, or the one to clear. */
    Nonnegativity plus(double weight, Shape shape, IntFunction<Polynomial> numerator, Polynomial over) {
        List<Polynomial> arguments = shape.scaledArguments(numerator, over).stream()
                .map(each -> over.isConstant() ? read(each).times(denominator) : read(each.times(1 / denominatorSize)))
                .toList();
        shapes.add(new Applied(weight, shape, arguments));
        return this;
    }

    /** The size that the function is expected to have. */
    Nonnegativity ofOrder(double size) {
        scale = size;
        return this;
    }

    /** Assumes those of an obligation's first hypotheses that bear on the function, even through one another. */
    Nonnegativity given(List<Polynomial> first) {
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
    Nonnegativity given(int index, Polynomial hypothesis) {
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
                        .map(applied -> new Roots.Composition(
                                applied.shape.degree(),
                                Stream.concat(applied.arguments.stream(), Stream.of(denominator))
                                        .toList()))
                        .toList());
    }

    private Guard guard(Polynomial hypothesis, List<Integer> order) {
        ApproximatePolynomial value = hypothesis.plus(widening(hypothesis)).approximate();
        return new Guard(z -> value.valueAt(spread(z, order)), Spaces.spanning(List.of(hypothesis), order));
    }

    /** Two hypotheses that make an equation leave the solver no interior, so each is weakened by this much. */
    private double widening(Polynomial hypothesis) {
        Box unit = Box.of(box.dimension(), k -> Interval.symmetric(1));
        double room = THICKNESS * hypothesis.range(unit).radius();
        return hypotheses.values().stream()
                        .map(hypothesis::plus)
                        .anyMatch(sum -> sum.isConstant() && sum.constantTerm().approximate() < room)
                ? room
                : 0;
    }

    private AffineFunction function(List<Integer> order) {
        ApproximatePolynomial constant = fixed.approximate();
        ApproximatePolynomial common = denominator.approximate();
        Map<Integer, ApproximatePolynomial> factors = new TreeMap<>();
        multiples.forEach((unknown, polynomial) -> factors.put(unknown, polynomial.approximate()));
        List<List<ApproximatePolynomial>> arguments = shapes.stream()
                .map(applied ->
                        applied.arguments.stream().map(Polynomial::approximate).toList())
                .toList();
        return (z, row) -> {
            double[] point = spread(z, order);
            factors.forEach((unknown, factor) -> row[unknown] += factor.valueAt(point));
            double divisor = common.valueAt(point);
            for (int i = 0; i < shapes.size(); i++) {
                double[] at = arguments.get(i).stream()
                        .mapToDouble(argument -> argument.valueAt(point) / divisor)
                        .toArray();
                shapes.get(i).shape.addTo(row, shapes.get(i).weight * StrictMath.pow(divisor, power), at);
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
     * @param held by their indices, the multiples of the obligation's hypotheses that this function already holds
     */
    Witness witness(String name, List<SosTerm> solved, double unit, Map<Integer, Double> held) {
        List<Witness.Term> terms = new ArrayList<>();
        double cleared = StrictMath.pow(denominatorSize, power);
        held.forEach((index, weight) -> terms.add(square(index, denominator.pow(power / 2), weight * cleared)));
        List<Integer> order = List.copyOf(variables);
        for (SosTerm squares : order.isEmpty() ? List.<SosTerm>of() : solved) {
            List<List<Integer>> basis = squares.basis().indices().stream()
                    .map(index -> Spaces.repeated(index, order))
                    .toList();
            List<List<Double>> roots = roots(squares, unit * cleared);
            if (squares.multiplier() instanceof Multiplier.OfBox side) {
                terms.add(new Witness.Term(Witness.Factor.SIDE, order.get(side.variable()), basis, roots));
            } else if (squares.multiplier() instanceof Multiplier.OfGuard guard) {
                int index = List.copyOf(hypotheses.keySet()).get(guard.position());
                terms.add(new Witness.Term(Witness.Factor.HYPOTHESIS, index, basis, roots));
                double widening = widening(Objects.requireNonNull(hypotheses.get(index)));
                if (widening > 0) {
                    terms.add(
                            new Witness.Term(Witness.Factor.ONE, 0, basis, roots(squares, widening * unit * cleared)));
                }
            } else {
                terms.add(new Witness.Term(Witness.Factor.ONE, 0, basis, roots));
            }
        }
        return new Witness(name, box, terms);
    }

    private static List<List<Double>> roots(SosTerm squares, double weight) {
        return squares.roots().stream()
                .map(root ->
                        root.stream().map(c -> c * Math.sqrt(weight)).boxed().toList())
                .toList();
    }

    /** A hypothesis times weight·root², in Chebyshev polynomials: zⁿ is the mean of T|n − 2j| over n tosses of a coin. */
    private static Witness.Term square(int hypothesis, Polynomial root, double weight) {
        Map<List<Integer>, Double> series = new LinkedHashMap<>();
        root.terms().forEach((monomial, value) -> {
            for (int tosses = 0; tosses < 1 << monomial.degree(); tosses++) {
                Map<Integer, Integer> degrees = new TreeMap<>();
                for (int i = 0; i < monomial.degree(); i++) {
                    degrees.merge(monomial.factor(i), (tosses >> i & 1) == 0 ? 1 : -1, Integer::sum);
                }
                List<Integer> index = new ArrayList<>();
                degrees.forEach((k, degree) -> index.addAll(Collections.nCopies(Math.abs(degree), k)));
                series.merge(
                        index, Math.scalb(value.approximate() * Math.sqrt(weight), -monomial.degree()), Double::sum);
            }
        });
        return new Witness.Term(
                Witness.Factor.HYPOTHESIS,
                hypothesis,
                List.copyOf(series.keySet()),
                List.of(List.copyOf(series.values())));
    }
}
