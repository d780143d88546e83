package dev.polyinv.check.cells;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.cells.Piece.Halves;
import dev.polyinv.check.cells.Piece.Symbols;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SeparationTest {
    private static final int SYMBOLS = 5;

    /** The segment from (-1, -1) to (1, 1). */
    private static final Piece DIAGONAL = new Piece(
            0,
            List.of(AffineForm.symbol(0, Interval.symmetric(1)), AffineForm.symbol(0, Interval.symmetric(1))),
            List.of(),
            new Symbols(1, 0, 0, 0));

    @Test
    void neverSeparatesAVertexAndNearlyAlwaysAPointBeyondIt() {
        Random random = new Random(1);
        int separated = 0;
        for (int i = 0; i < 300; i++) {
            List<AffineForm> rows = Stream.generate(() -> AffineForm.of(
                            random.nextDouble(), random.doubles(SYMBOLS, -1, 1).toArray(), 0.01, Interval.ENTIRE))
                    .limit(3)
                    .toList();
            Piece piece = new Piece(0, rows, List.of(), new Symbols(SYMBOLS, 0, 0, 0));
            double[] direction = random.doubles(3, -1, 1).toArray();
            assertFalse(Separation.shown(piece, nearVertex(rows, direction, 1)));
            separated += Separation.shown(piece, nearVertex(rows, direction, 1.1)) ? 1 : 0;
        }
        assertTrue(separated >= 290, separated + " of 300");
    }

    /** A tiny box around the point that is furthest in the direction, once the piece is stretched. */
    private static Box nearVertex(List<AffineForm> rows, double[] direction, double stretch) {
        double[] point = rows.stream().mapToDouble(AffineForm::centre).toArray();
        for (int j = 0; j < SYMBOLS; j++) {
            double along = 0;
            for (int k = 0; k < point.length; k++) {
                along += direction[k] * rows.get(k).term(j);
            }
            for (int k = 0; k < point.length; k++) {
                point[k] += stretch * Math.signum(along) * rows.get(k).term(j);
            }
        }
        return Box.of(
                point.length,
                k -> Interval.point(point[k] + 0.01 * Math.signum(direction[k])).widen(1e-12));
    }

    @Test
    void entersEachHalfThatHoldsAStateAndNoneThatIsOnlyTouched() {
        Box box = Box.of(Interval.symmetric(2), Interval.symmetric(2), Interval.symmetric(2));
        assertEquals(new Halves(true, false), DIAGONAL.halves(box, 0, 1));
        assertEquals(new Halves(false, true), DIAGONAL.halves(box, 0, -1));
        assertEquals(new Halves(true, true), DIAGONAL.halves(box, 0, 0.5));
        assertEquals(new Halves(true, true), DIAGONAL.halves(box, 2, 1.5));
        assertEquals(new Halves(false, true), DIAGONAL.halves(box.with(1, new Interval(0.6, 2)), 0, 0.5));
        assertEquals(new Halves(true, false), DIAGONAL.halves(box.with(1, new Interval(-2, 0.4)), 0, 0.5));
        assertEquals(new Halves(true, true), DIAGONAL.halves(box.with(1, new Interval(0.5, 2)), 0, 0.5));
        Piece point = new Piece(0, List.of(AffineForm.opaque(Interval.ONE)), List.of(), new Symbols(0, 0, 0, 0));
        assertEquals(new Halves(true, false), point.halves(box, 0, 1));
    }

    @Test
    void confirmsAGuessBeforeItSaysYes() {
        // The guess sees only the symbols that the piece counts, so here it takes a square for its diagonal.
        List<AffineForm> square = List.of(
                AffineForm.of(0, new double[] {1, 1}, 0, Interval.ENTIRE),
                AffineForm.of(0, new double[] {1, -1}, 0, Interval.ENTIRE));
        Piece miscounted = new Piece(0, square, List.of(), new Symbols(1, 0, 0, 0));
        assertFalse(Separation.shown(miscounted, Box.of(new Interval(0.4, 0.6), new Interval(-0.6, -0.4))));
    }
}
