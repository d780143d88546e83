package dev.polyinv.check.cells;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.Knowledge;
import dev.polyinv.check.cells.Dynamics.Image;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PieceTest {
    private static final double NOISE = 0.01;

    /** An oscillator with noise and a cubic spring, whose damping acts only above a line. */
    private static Pps oscillator() {
        PpsBuilder builder = new PpsBuilder(NumberType.DOUBLE, "x", "v");
        for (boolean damped : List.of(true, false)) {
            builder.loop(b -> {
                PpsBuilder.Term x = b.get("x");
                PpsBuilder.Term line = x.plus(b.get("v"));
                PpsBuilder.Term force =
                        b.input("u", -NOISE, NOISE).minus(x).minus(x.times(x).times(x));
                b.guard(b.constant(0), Comparison.LESS, line, damped);
                b.set("x", x.plus(b.get("v").times(0.05)));
                b.set("v", b.get("v").plus((damped ? force.minus(line) : force).times(0.05)));
            });
        }
        return builder.build();
    }

    private static void step(double[] state, double u) {
        double x = state[0];
        double force = u - x - x * x * x;
        state[0] = x + state[1] * 0.05;
        state[1] += (0 < x + state[1] ? force - (x + state[1]) : force) * 0.05;
    }

    @Test
    void joinedAndReducedPiecesHoldEachRealRunAndLittleMore() {
        Box domain = Box.of(Interval.symmetric(2), Interval.symmetric(2));
        Dynamics dynamics = new Dynamics(
                Knowledge.none(oscillator(), Arithmetic.JVM, Work.unlimited()), List.of(0, 1), Map.of(0, domain));
        Random random = new Random(1);
        List<double[]> runs = Stream.generate(
                        () -> new double[] {random.nextBoolean() ? 0.5 : 0.52, random.nextInt(2) * 0.02})
                .limit(64)
                .toList();
        List<Image> images =
                dynamics.first(0, Box.of(new Interval(0.5, 0.52), new Interval(0, 0.02), Interval.symmetric(NOISE)));
        int cornersMissed = 0;
        for (int time = 0; time < 300; time++) {
            Piece piece = Piece.join(images.stream().map(Image::piece).toList());
            for (int run = 0; run < runs.size(); run++) {
                // Inputs that swing with the oscillator, each in its own phase, reach the edge of the piece.
                double[] state = runs.get(run);
                step(state, Math.sin(0.06 * time + run) > 0 ? NOISE : -NOISE);
                assertTrue(images.stream().anyMatch(image -> !Separation.shown(image.piece(), at(state[0], state[1]))));
                assertFalse(Separation.shown(piece, at(state[0], state[1])), "step " + time);
            }
            Box hull = piece.hull();
            cornersMissed +=
                    Separation.shown(piece, at(hull.side(0).hi(), hull.side(1).hi())) ? 1 : 0;
            assertTrue(hull.side(0).width() < 0.3);
            images = dynamics.next(piece);
        }
        assertTrue(cornersMissed > 200, "a piece is far smaller than its hull");
    }

    private static Box at(double x, double v) {
        return Box.of(Interval.point(x), Interval.point(v));
    }
}
