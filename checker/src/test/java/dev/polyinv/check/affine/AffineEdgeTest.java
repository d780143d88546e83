package dev.polyinv.check.affine;

import static dev.polyinv.check.affine.ZonotopeTest.dot;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.BoxFact.Place;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Over the reals a linear step has no error, so the drive has nothing to pay for but the checker's own rounding. */
class AffineEdgeTest {
    private static final List<String> NAMES = List.of("x", "y", "z");
    private static final Box CUBE = Box.of(3, k -> Interval.symmetric(1));

    @Test
    void thePullAndTheDriveHoldEachExactStep() throws UnmetObligation {
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            double[][] matrix = Stream.generate(() -> random.doubles(3, -1, 1).toArray())
                    .limit(3)
                    .toArray(double[][]::new);
            double bend = i % 2 == 0 ? 0 : random.nextDouble(-1, 1);
            Box box = i % 4 < 2
                    ? CUBE
                    : Box.of(3, k -> Interval.point(random.nextInt(-4, 5)).widen(1));
            AffineEdge edge =
                    edges(box, false, List.of(b -> step(b, matrix, bend))).get(0);
            double[] x = box.sides().stream()
                    .mapToDouble(side -> random.nextBoolean() ? side.lo() : side.hi())
                    .toArray();
            double[] v = random.doubles(3, -1, 1)
                    .map(w -> w * (bend < -0.5 ? 0x1p-601 : 1))
                    .toArray();
            Rational after = Rational.ZERO;
            for (int row = 0; row < 3; row++) {
                after = after.plus(dot(matrix[row], x)
                        .plus(Rational.of(bend).times(Rational.of(x[0] * x[row])))
                        .times(Rational.of(v[row])));
            }
            Interval drive = edge.drive(v);
            assertTrue(drive.contains(Interval.around(after.minus(dot(edge.pull(v), x)))), "case " + i);
            assertTrue(drive.width() < 10 * Math.abs(bend) + 1e-12, "case " + i);
        }
    }

    private static void step(Path b, double[][] matrix, double bend) {
        for (int row = 0; row < 3; row++) {
            PpsBuilder.Term sum = b.get("x").times(b.get(NAMES.get(row))).times(bend);
            for (int column = 0; column < 3; column++) {
                sum = sum.plus(b.get(NAMES.get(column)).times(matrix[row][column]));
            }
            b.set(NAMES.get(row), sum);
        }
    }

    @Test
    void anInputThatTwoVariablesShareCancelsInTheirDifference() throws UnmetObligation {
        AffineEdge edge = edges(CUBE, false, List.of(b -> {
                    PpsBuilder.Term u = b.input("u", 1, 3);
                    b.set("x", b.get("x").plus(u));
                    b.set("y", b.get("y").plus(u));
                }))
                .get(0);
        assertEquals(0, edge.drive(new double[] {1, -1, 0}).magnitude(), 1e-12);
        assertEquals(6, edge.drive(new double[] {1, 1, 0}).hi(), 1e-12);
    }

    @Test
    void copiesADirectionOnlyIfNoTwoEntriesWouldAddUp() throws UnmetObligation {
        AffineEdge edge = edges(CUBE, false, List.of(b -> {
                    b.set("y", b.get("x"));
                    b.set("z", b.get("z").times(0.5));
                }))
                .get(0);
        assertArrayEquals(
                new double[] {7, 0, 0}, edge.copy(new double[] {0, 7, 0}).orElseThrow());
        assertEquals(Optional.empty(), edge.copy(new double[] {1, 7, 0}));
        assertEquals(Optional.empty(), edge.copy(new double[] {0, 7, 1}));
    }

    @Test
    void averagesTheStepsThatMoveAndLeavesCopiesAndResetsAlone() throws UnmetObligation {
        List<Consumer<Path>> steps = List.of(
                b -> b.set("x", b.get("x").times(0.5)),
                b -> {
                    b.set("x", b.get("x").times(0.25));
                    b.set("y", b.get("z"));
                },
                b -> b.set("y", b.get("x")),
                b -> b.set("x", b.constant(1)));
        assertEquals(4, edges(CUBE, false, steps).size());
        List<AffineEdge> averaged = edges(CUBE, true, steps);
        assertEquals(
                List.of(2, 1, 1),
                averaged.stream().map(edge -> edge.transitions().size()).toList());
        assertEquals(0.375, averaged.get(0).slope(0, 0));
        assertEquals(Optional.empty(), averaged.get(0).copy(new double[] {0, 1, 0}));
    }

    @Test
    void aVariableThatIsTrackedOnlyAtTheTargetIsPartOfTheDrive() throws UnmetObligation {
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x", "y", "z")
                .start(b -> {})
                .branch(0, 1, b -> {})
                .build();
        Box onlyX = Box.entire(3).with(0, Interval.symmetric(1));
        Knowledge known = Knowledge.none(system, Arithmetic.REAL, Work.unlimited())
                .with(new BoxFact(Detail.STANDARD, List.of(new Place(0, CUBE), new Place(1, CUBE))));
        List<Place> places = List.of(new Place(0, onlyX), new Place(1, onlyX.with(1, Interval.symmetric(1))));
        AffineRecurrence recurrence =
                new AffineRecurrence(new AffineFact(Detail.STANDARD, false, 1, places, List.of()), known);
        assertEquals(2, recurrence.coordinates().size());
        AffineEdge edge = recurrence.into(1).get(0);
        double[] y = {0, 1};
        assertEquals(Optional.empty(), edge.copy(y));
        assertArrayEquals(new double[2], edge.pull(y));
        assertTrue(edge.drive(y).contains(Interval.symmetric(1)));
    }

    private static List<AffineEdge> edges(Box box, boolean averaged, List<Consumer<Path>> steps)
            throws UnmetObligation {
        PpsBuilder system = new PpsBuilder(NumberType.DOUBLE, "x", "y", "z");
        steps.forEach(system::loop);
        AffineFact fact = new AffineFact(Detail.STANDARD, averaged, 1, List.of(new Place(0, box)), List.of());
        return new AffineRecurrence(fact, Knowledge.none(system.build(), Arithmetic.REAL, Work.unlimited())).into(0);
    }
}
