package dev.polyinv.check.lure;

import static dev.polyinv.polynomial.Directed.addUp;

import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.check.lure.ScalarGraph.Piece;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.List;

/**
 * The convex hull of a nonlinearity's graph. Its operand is s + gu, where u is the symbol of one input and s is the rest.
 * Taking the two apart tells that a large input saturates a clamp whatever the state is.
 */
public final class ConvexEnvelope {
    /** Far more than the relative error of the few operations that give a vertex and its height. */
    private static final double ROUNDOFF = 0x1p-46;

    /** Of the box of s and u. */
    public static final int SIDES = 4;

    /**
     * A corner of the hull, at the operand a, over one side of the box of s and u.
     *
     * @param y the symbol of the value
     */
    public record Vertex(int side, double a, double s, double u, double y) {}

    private final AffineRow rest;
    private final int input;
    private final int symbol;
    private final Interval values;
    private final List<Vertex> upper = new ArrayList<>();
    private final List<Vertex> lower = new ArrayList<>();

    /** At least the sizes that the coordinates of a vertex were computed from. */
    private final double sizeOfS;

    private final double sizeOfU;
    private final double sizeOfY;

    /**
     * Covers the steps whose s lies in the range.
     *
     * @param input the symbol u, which must be the value of no nonlinearity, or -1 for none
     * @param symbol the one that is to stand for the value, over {@link #values}
     */
    ConvexEnvelope(AffineForm operand, int input, Interval range, List<ScalarGraph> graphs, int most, int symbol)
            throws UnmetObligation {
        this.rest = new AffineRow(operand, input);
        this.input = input;
        this.symbol = symbol;
        double gain = input < 0 ? 0 : operand.term(input);
        double reach = Math.abs(gain);
        Interval s = rest.range().intersect(range).orElse(rest.range());
        Interval whole = s.widen(reach);
        UnmetObligation.unless(whole.isBounded(), "a value of the step may not be finite");
        List<Piece> pieces = pieces(graphs, cut(whole, s.lo() + reach, s.hi() - reach), operand.range(), most);
        Interval hull = pieces.stream()
                .map(piece -> piece.value().range())
                .reduce(Interval::hull)
                .orElseThrow(() -> new UnmetObligation("no step has an operand in its range"));
        values = hull.widen(Math.ulp(Math.max(hull.magnitude(), Float.MIN_NORMAL)));
        UnmetObligation.unless(values.isBounded(), "a value of the step may not be finite");
        double size = values.magnitude();
        for (Piece piece : pieces) {
            AffineForm value = piece.value();
            size = Math.max(size, Math.abs(value.centre()) + Math.abs(value.term(0)) + value.error());
            for (int end = -1; end <= 1; end += 2) {
                double a = piece.over().midpoint() + end * piece.over().radius();
                double y = value.centre() + end * value.term(0) - values.midpoint();
                for (int extreme : input < 0 ? List.of(1) : List.of(1, -1)) {
                    double e = extreme > 0 ? Math.min(reach, a - s.lo()) : Math.max(-reach, a - s.hi());
                    double middle = piece.over().midpoint();
                    int side = 1 + extreme + (middle < (extreme > 0 ? s.lo() + reach : s.hi() - reach) ? 0 : 1);
                    double u = input < 0 ? 0 : e / gain;
                    upper.add(new Vertex(side, a, a - e, u, (y + value.error()) / values.radius()));
                    lower.add(new Vertex(side, a, a - e, u, (y - value.error()) / values.radius()));
                }
            }
        }
        sizeOfS = whole.magnitude();
        sizeOfU = input < 0 ? 0 : sizeOfS / reach;
        sizeOfY = size / values.radius();
    }

    /** The least and the greatest u that go with an operand are linear in it, on each of these parts. */
    private static List<Interval> cut(Interval whole, double one, double other) {
        double first = Math.min(one, other);
        double second = Math.max(one, other);
        return List.of(new Interval(whole.lo(), first), new Interval(first, second), new Interval(second, whole.hi()));
    }

    private static List<Piece> pieces(List<ScalarGraph> graphs, List<Interval> parts, Interval operands, int most)
            throws UnmetObligation {
        List<Interval> ranges = parts.stream()
                .flatMap(part -> part.intersect(operands).stream())
                .toList();
        double swing = graphs.stream()
                .map(ScalarGraph::range)
                .reduce(Interval::hull)
                .orElseThrow()
                .width();
        List<Piece> pieces = new ArrayList<>();
        for (ScalarGraph graph : graphs) {
            pieces.addAll(graph.cover(ranges, most, swing));
        }
        return pieces;
    }

    /** The number s. */
    public AffineRow rest() {
        return rest;
    }

    /** The symbol u, or -1. */
    public int input() {
        return input;
    }

    /** The symbol y. */
    public int symbol() {
        return symbol;
    }

    /** Holds the value, which is its midpoint plus y times its radius. */
    public Interval values() {
        return values;
    }

    /** Those that may be highest where the weight of y has this sign. */
    public List<Vertex> vertices(double sign) {
        return List.copyOf(sign > 0 ? upper : lower);
    }

    /**
     * Moves the weights λ of y and μ of u to the symbols before y, by λy + μu <= αs + β, and gives the constant part. The
     * slope α is any number, and β is the greatest λy + μu - αs at a vertex.
     */
    double eliminate(double[] weights, double slope) {
        double lambda = weights[symbol];
        double mu = input < 0 ? 0 : weights[input];
        double alpha = lambda * slope / values.radius();
        double beta = Double.NEGATIVE_INFINITY;
        for (Vertex vertex : lambda > 0 ? upper : lower) {
            beta = Math.max(beta, lambda * vertex.y + mu * vertex.u - alpha * vertex.s);
        }
        weights[symbol] = 0;
        if (input >= 0) {
            weights[input] = 0;
        }
        double size = Math.abs(lambda) * sizeOfY + Math.abs(mu) * sizeOfU + Math.abs(alpha) * sizeOfS;
        // A height is at most about twice the size, and one that overflowed downwards would be passed over.
        double lost = size < Double.MAX_VALUE / 4 ? ROUNDOFF * size : Double.POSITIVE_INFINITY;
        return addUp(addUp(beta, lost), rest.addTo(weights, alpha));
    }

    int size() {
        return upper.size();
    }
}
