package dev.polyinv.engine.sos;

import dev.polyinv.engine.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Finds the monomial coefficients of polynomials from their values, by Newton's divided differences along one variable
 * after another. The point for the index a is (x[a0], x[a1], ...), for one sequence of nodes x.
 */
final class Interpolation {
    private static final int NODE_CANDIDATES = 1024;

    private final Basis space;
    private final double[] nodes;

    Interpolation(Basis space) {
        this.space = space;
        this.nodes = lejaNodes(space.degree() + 1);
    }

    /** Each node is as far from the earlier ones as it can be, so that every first few of them interpolate well. */
    private static double[] lejaNodes(int count) {
        double[] distance = Vectors.filled(NODE_CANDIDATES + 1, 1);
        double[] nodes = new double[count];
        for (int n = 0; n < count; n++) {
            int best = 0;
            for (int i = 0; i < distance.length; i++) {
                best = distance[i] > distance[best] ? i : best;
            }
            nodes[n] = candidate(best);
            for (int i = 0; i < distance.length; i++) {
                distance[i] *= 2 * Math.abs(candidate(i) - nodes[n]);
            }
        }
        return nodes;
    }

    private static double candidate(int i) {
        return StrictMath.cos(Math.PI * i / NODE_CANDIDATES);
    }

    /** For each monomial of the space, its coefficient in each of the polynomials whose values the function gives. */
    double[][] coefficients(Function<double[], double[]> values) {
        double[][] table = new double[space.size()][];
        Arrays.setAll(
                table,
                i -> values.apply(
                        Arrays.stream(space.index(i)).mapToDouble(a -> nodes[a]).toArray()));
        for (int k = 0; k < space.dimension(); k++) {
            lines(table, k).forEach(this::divideDifferences);
        }
        for (int k = 0; k < space.dimension(); k++) {
            lines(table, k).forEach(this::expandNewtonForm);
        }
        return table;
    }

    /** The rows of the table, in runs along which only this variable's exponent changes. */
    private List<List<double[]>> lines(double[][] table, int variable) {
        List<List<double[]>> lines = new ArrayList<>();
        for (int[] index : space.indices()) {
            if (index[variable] == 0) {
                List<double[]> line = new ArrayList<>();
                for (; space.contains(index); index[variable]++) {
                    line.add(table[space.position(index)]);
                }
                lines.add(line);
            }
        }
        return lines;
    }

    private void divideDifferences(List<double[]> line) {
        for (int order = 1; order < line.size(); order++) {
            for (int i = line.size() - 1; i >= order; i--) {
                double[] entry = line.get(i);
                for (int j = 0; j < entry.length; j++) {
                    entry[j] = (entry[j] - line.get(i - 1)[j]) / (nodes[i] - nodes[i - order]);
                }
            }
        }
    }

    private void expandNewtonForm(List<double[]> line) {
        for (int node = line.size() - 2; node >= 0; node--) {
            for (int i = node; i + 1 < line.size(); i++) {
                Vectors.add(line.get(i), -nodes[node], line.get(i + 1));
            }
        }
    }
}
