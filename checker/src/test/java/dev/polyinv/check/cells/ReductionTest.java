package dev.polyinv.check.cells;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.cells.Piece.Symbols;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** One zonotope holds another if it reaches at least as far in every direction. */
class ReductionTest {
    private static final Symbols MANY = new Symbols(2, 20, 25, 3);

    private final Random random = new Random(1);

    @Test
    void reachesAtLeastAsFarInEveryDirectionAndLittleFurther() {
        for (int i = 0; i < 30; i++) {
            List<AffineForm> rows = List.of(row(terms(), 0.1), row(terms(), 0));
            Piece reduced = Reduction.of(0, rows, MANY);
            // Each kind keeps 8 and gets 2 that span the rest. Then each row's error becomes a symbol.
            assertEquals(new Symbols(2, 10, 12, 0), reduced.symbols());
            for (int turn = 0; turn < 8; turn++) {
                assertReaches(rows, reduced, Math.cos(turn * Math.PI / 8), Math.sin(turn * Math.PI / 8), 1.5);
            }
        }
    }

    @Test
    void paysForRoundingWhereTheGeneratorsAreParallelAndNothingElseIsLost() {
        for (int i = 0; i < 100; i++) {
            double[] terms = terms();
            double slope = random.nextDouble(1, 2);
            List<AffineForm> rows = List.of(
                    row(terms, 0), row(Arrays.stream(terms).map(t -> t * slope).toArray(), 0));
            Piece reduced = Reduction.of(0, rows, MANY);
            assertReaches(rows, reduced, 1, 0, 1 + 1e-12);
            assertReaches(rows, reduced, slope, -1, 1000);
        }
    }

    @Test
    void keepsTheOriginsAndDropsOnlySymbolsThatNoRowReads() {
        AffineForm row = row(new double[] {0, 2, 0, 3, 4, 0, 5}, 0.5);
        Piece reduced = Reduction.of(0, List.of(row), new Symbols(2, 2, 2, 1));
        assertEquals(new Symbols(2, 2, 2, 0), reduced.symbols());
        assertArrayEquals(
                new double[] {0, 2, 3, 5, 4, 0.5},
                IntStream.range(0, 6).mapToDouble(reduced.row(0)::term).toArray());
    }

    @Test
    void paysForATermThatIsFlushedToZero() {
        List<AffineForm> rows = List.of(row(new double[] {0x1p-700}, 0), row(new double[] {1}, 0));
        Piece reduced = Reduction.of(0, rows, new Symbols(1, 0, 0, 0));
        assertEquals(new Symbols(1, 0, 1, 0), reduced.symbols());
        assertEquals(0, reduced.row(0).term(0));
        assertTrue(reduced.row(0).term(1) >= 0x1p-700);
    }

    @Test
    void paysForGeneratorsThatAreTooSmallToBeSpanned() {
        // Beside the first term the squares of the others underflow.
        List<AffineForm> rows = Stream.generate(this::terms)
                .limit(2)
                .map(terms -> {
                    terms[0] = 1e200;
                    return row(terms, 0);
                })
                .toList();
        assertReaches(rows, Reduction.of(0, rows, MANY), 1, -1, 3);
    }

    @Test
    void absorbingPaysForEachOfItsRoundings() {
        for (int i = 0; i < 600; i++) {
            double scale = i % 3 == 2 ? 0x1p-550 : 1;
            double[] pivot = random.doubles(2, scale, 2 * scale).toArray();
            // Along the pivot the product is rounded, and across it the difference is.
            double along = i % 3 == 0 ? 1e-9 : random.nextDouble();
            double across = i % 3 == 0 ? 1 : 0;
            double[] generator = {along * pivot[0] + across * pivot[1], along * pivot[1] - across * pivot[0]};
            List<AffineForm> before = List.of(row(new double[] {generator[0]}, 0), row(new double[] {generator[1]}, 0));
            Reduction reduction = new Reduction(List.of(row(new double[] {1}, 0), row(new double[] {1}, 0)));
            double[] span = reduction.absorb(List.of(generator), pivot.clone());
            List<AffineForm> after = IntStream.range(0, 2)
                    .mapToObj(k -> row(new double[] {generator[k], span[k]}, reduction.error(k)))
                    .toList();
            assertTrue(
                    reach(after, 2, pivot[1], -pivot[0]).compareTo(reach(before, 1, pivot[1], -pivot[0])) >= 0,
                    "case " + i);
        }
    }

    @Test
    void lossesAddUpRoundingUp() {
        Reduction reduction = new Reduction(List.of(row(new double[0], 1)));
        reduction.lose(0, 0x1p-60);
        assertTrue(reduction.error(0) > 1);
        reduction.lose(0, 0.5);
        assertEquals(1.5, reduction.error(0), 1e-14);
    }

    private void assertReaches(List<AffineForm> rows, Piece reduced, double x, double y, double factor) {
        Rational before = reach(rows, MANY.count(), x, y);
        Rational after = reach(reduced.rows(), reduced.symbols().count(), x, y);
        assertTrue(after.compareTo(before) >= 0);
        assertTrue(after.approximate() <= factor * before.approximate());
    }

    private static Rational reach(List<AffineForm> rows, int symbols, double x, double y) {
        Rational sum = product(Math.abs(x), rows.get(0).error())
                .plus(product(Math.abs(y), rows.get(1).error()));
        for (int j = 0; j < symbols; j++) {
            sum = sum.plus(product(x, rows.get(0).term(j))
                    .plus(product(y, rows.get(1).term(j)))
                    .abs());
        }
        return sum;
    }

    private static Rational product(double a, double b) {
        return Rational.of(a).times(Rational.of(b));
    }

    private double[] terms() {
        return random.doubles(MANY.count(), -1, 1).toArray();
    }

    private static AffineForm row(double[] terms, double error) {
        return AffineForm.of(0, terms, error, Interval.ENTIRE);
    }
}
