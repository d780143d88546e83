package dev.polyinv.check.cells;

import dev.polyinv.polynomial.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Symbols for the products of a few coordinates, the <em>gains</em>, with each other coordinate. Such a product is in [-1, 1]
 * like any symbol, so only multiplication needs to know of it. They follow the coordinates' own symbols, a row for each gain.
 *
 * @param gains different coordinates
 */
public record BilinearSymbols(int coordinates, List<Integer> gains) {
    static final BilinearSymbols NONE = new BilinearSymbols(0, List.of());

    public BilinearSymbols {
        gains = List.copyOf(gains);
    }

    /** The symbol that is the product of two different coordinates, or -1. The earlier gain has it in its row. */
    private int symbol(int i, int j) {
        for (int row = 0; row < gains.size() && i != j; row++) {
            int gain = gains.get(row);
            if (gain == i || gain == j) {
                return (row + 1) * coordinates + (gain == i ? j : i);
            }
        }
        return -1;
    }

    /** ab = qa + pb - pq + (a - p)(b - q) for the centres p and q. The terms of the last that have no symbol are its error. */
    AffineForm product(AffineForm a, AffineForm b, Interval slack, Interval range) {
        double[] terms = new double[(gains.size() + 1) * coordinates];
        double kept = 0;
        for (int i = 0; i < coordinates; i++) {
            for (int j = 0; j < coordinates && a.term(i) != 0; j++) {
                int symbol = symbol(i, j);
                if (symbol >= 0) {
                    terms[symbol] += a.term(i) * b.term(j);
                    kept += Math.abs(a.term(i) * b.term(j));
                }
            }
        }
        double all = (a.norm() + a.error()) * (b.norm() + b.error());
        double error = all - kept + (all * (terms.length * AffineForm.ROUNDOFF) + AffineForm.FLOOR);
        Interval offset = slack.minus(Interval.point(a.centre()).times(b.centre()));
        AffineForm linear = AffineForm.combine(b.centre(), a, a.centre(), b, offset, Interval.ENTIRE);
        return AffineForm.combine(1, linear, 1, AffineForm.of(0, terms, error, Interval.ENTIRE), Interval.ZERO, range);
    }

    /** Whether the form has a term in this coordinate, alone or in a product. */
    public boolean reads(AffineForm form, int coordinate) {
        return form.term(coordinate) != 0
                || IntStream.range(0, coordinates)
                        .map(j -> symbol(coordinate, j))
                        .anyMatch(symbol -> symbol >= 0 && form.term(symbol) != 0);
    }

    public int corners() {
        return 1 << gains.size();
    }

    /**
     * The form with each gain at 1 if its bit is set in the corner, and else at -1. A form is affine in each gain, so for the
     * same values of the other coordinates, and the same error, it is at most what it is at some corner.
     */
    public AffineForm atCorner(AffineForm form, int corner) {
        if (gains.isEmpty()) {
            return form;
        }
        double[] terms = new double[coordinates];
        Arrays.setAll(terms, form::term);
        double centre = form.centre();
        for (int row = 0; row < gains.size(); row++) {
            for (int j = 0; j < coordinates; j++) {
                terms[j] += sign(corner, row) * form.term((row + 1) * coordinates + j);
            }
        }
        for (int row = 0; row < gains.size(); row++) {
            centre += sign(corner, row) * terms[gains.get(row)];
            terms[gains.get(row)] = 0;
        }
        double lost = (Math.abs(form.centre()) + form.norm() + form.error()) * (gains.size() * AffineForm.ROUNDOFF);
        return AffineForm.of(centre, terms, form.error() + lost, Interval.ENTIRE);
    }

    private static int sign(int corner, int row) {
        return (corner >> row & 1) == 1 ? 1 : -1;
    }
}
