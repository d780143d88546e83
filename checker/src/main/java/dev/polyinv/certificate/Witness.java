package dev.polyinv.certificate;

import dev.polyinv.polynomial.Box;
import java.util.List;

/**
 * Sums of squares that help to show one inequality.
 *
 * @param obligation the name of the inequality, which the checker derives from the system
 * @param box holds every point at which the inequality must be shown. Each bounded side is scaled to a variable z in [−1, 1]
 */
public record Witness(String obligation, Box box, List<Term> terms) {
    /** A quantity that is at least zero on the domain. */
    public enum Factor {
        ONE,
        /** 1 − z², for the variable at the index. */
        SIDE,
        /** The obligation's hypothesis at the index. */
        HYPOTHESIS
    }

    /**
     * A factor times a sum of squares.
     *
     * @param basis Chebyshev polynomials, each as a list of variables: [0, 0, 3] is T₂(z₀)·T₁(z₃)
     * @param roots the polynomials that are squared, each as its coefficients in the basis
     */
    public record Term(Factor factor, int index, List<List<Integer>> basis, List<List<Double>> roots) {
        public Term {
            basis = basis.stream().<List<Integer>>map(List::copyOf).toList();
            roots = roots.stream().<List<Double>>map(List::copyOf).toList();
        }

        /** A hypothesis times a constant that is at least zero, up to the rounding of its square root. */
        public static Term multiple(int hypothesis, double constant) {
            return new Term(Factor.HYPOTHESIS, hypothesis, List.of(List.of()), List.of(List.of(Math.sqrt(constant))));
        }
    }

    public Witness {
        terms = List.copyOf(terms);
    }
}
