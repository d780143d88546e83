package dev.polyinv.check.polytope;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.PolytopeFact.Face;
import dev.polyinv.certificate.PolytopeFact.Stage;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.model.Stepper;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random steps with gains, kinks and guards from random polygons, beside what the JVM computes on a grid. */
class PostImageTest {
    private static final int SYSTEMS = Integer.getInteger("polytopes", 60);
    private static final double[] GRID = {-1, -0.5, 0, 0.25, 1};
    private static final Box SQUARE = Box.of(Interval.symmetric(1), Interval.symmetric(1));
    private static final List<String> INPUTS = List.of("g", "h", "u");

    private static void randomStep(Path b, SplittableRandom dice) {
        List<Term> gains = INPUTS.stream().map(name -> b.input(name, -1, 1)).toList();
        List<Term> terms = new ArrayList<>(List.of(b.get("x"), b.get("y"), gains.get(2), b.constant(0.5)));
        for (int i = 0; i < 6; i++) {
            Term p = terms.get(i == 0 ? 0 : terms.size() - 1 - dice.nextInt(2));
            Term q = terms.get(dice.nextInt(terms.size()));
            Term gain = gains.get(dice.nextInt(gains.size()));
            terms.add(
                    switch (dice.nextInt(10)) {
                        case 0, 1 -> p.minus(q.times(gain));
                        case 2 -> gain.plus(0.5).times(p.plus(q));
                        case 3 -> p.plus(q).dividedBy(gain.plus(2));
                        case 4 -> b.apply(Operation.FMA, gain, q, p);
                        case 5 -> b.apply(Operation.MIN, p, q);
                        case 6 -> b.apply(Operation.MAX, p, q);
                        case 7 -> b.apply(Operation.ABS, p.minus(q));
                        case 8 -> p.times(q);
                        default -> p.plus(q);
                    });
        }
        if (dice.nextInt(4) == 0) {
            b.guard(
                    terms.get(dice.nextInt(terms.size())),
                    Comparison.LESS,
                    terms.get(dice.nextInt(terms.size())),
                    false);
        }
        b.set("x", terms.get(terms.size() - 1));
        b.set("y", terms.get(terms.size() - 2));
    }

    private static PostImage image(Pps system, List<Face> faces) throws UnmetObligation {
        Knowledge known = Knowledge.none(system, Arithmetic.JVM, Work.unlimited());
        return PostImage.of(
                known,
                List.of(0, 1),
                List.of(),
                Map.of(0, List.of(new Stage(SQUARE, faces)), 1, List.of(new Stage(SQUARE, List.of()))));
    }

    private static double bound(PostImage image, double[] direction, double precision) {
        return image.polytopes().stream()
                .filter(target -> target.location() == 1)
                .mapToDouble(target -> image.maximum(
                                target, new Halfspace(direction, 0), (bound, looseness) -> looseness <= precision)
                        .bound())
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }

    private static List<ImmutableDoubleArray> results(Branch branch, List<Face> faces) {
        Stepper stepper = new Stepper(branch);
        List<ImmutableDoubleArray> results = new ArrayList<>();
        List<Double> grid = Doubles.asList(GRID);
        for (List<Double> point : Lists.cartesianProduct(Collections.nCopies(5, grid))) {
            if (faces.stream()
                    .allMatch(face ->
                            face.normal().get(0) * point.get(0) + face.normal().get(1) * point.get(1)
                                    <= face.limit())) {
                Map<String, Double> inputs = Map.of("g", point.get(2), "h", point.get(3), "u", point.get(4));
                stepper.step(ImmutableDoubleArray.of(point.get(0), point.get(1)), inputs)
                        .ifPresent(results::add);
            }
        }
        return results;
    }

    @Test
    void noStepPassesABoundHoweverCoarse() throws UnmetObligation {
        for (int seed = 0; seed < SYSTEMS; seed++) {
            SplittableRandom dice = new SplittableRandom(seed);
            Pps system = new PpsBuilder(seed % 2 == 0 ? NumberType.DOUBLE : NumberType.FLOAT, "x", "y")
                    .start(b -> {})
                    .branch(0, 1, b -> randomStep(b, dice))
                    .build();
            List<Face> faces = Stream.generate(() ->
                            new Face(List.of(dice.nextInt(5) - 2.0, dice.nextInt(5) - 2.0), dice.nextInt(4) / 2.0))
                    .limit(3)
                    .toList();
            PostImage image = image(system, faces);
            List<ImmutableDoubleArray> results = results(system.branches().get(1), faces);
            for (double precision : List.of(100.0, 1.0, 0.3, 0.1)) {
                double[] direction = {dice.nextInt(5) - 2, dice.nextInt(5) - 2};
                double bound = bound(image, direction, precision);
                for (ImmutableDoubleArray state : results) {
                    assertTrue(direction[0] * state.get(0) + direction[1] * state.get(1) <= bound, "seed " + seed);
                }
            }
        }
    }

    /** The face is badly scaled, and leaves a part of each side of the cube. */
    @Test
    void boundsAPolytopeWhoseFaceEntersTheBasisTwice() {
        Box cube = Box.of(4, k -> Interval.symmetric(1));
        Face face = new Face(List.of(-3e300, 3e300, 2e-310, -3e300), 3e299);
        Polytope polytope = new Polytope(0, 0, new Stage(cube, List.of(face)));
        for (Halfspace side : Halfspace.sides(cube)) {
            assertEquals(1, polytope.support(side, Work.unlimited()));
        }
        assertTrue(polytope.support(polytope.faces().get(0), Work.unlimited()) >= face.limit());
    }

    /** Where x + y ≤ ½, the greatest (x + 1)(y + 1) is at x = y = ¼, on the face and at no corner. */
    @Test
    void findsAFaceInEachHalfOfABox() throws UnmetObligation {
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> {})
                .branch(
                        0,
                        1,
                        b -> b.set("x", b.get("x").plus(1).times(b.get("y").plus(1))))
                .build();
        double bound = bound(image(system, List.of(new Face(List.of(1.0, 1.0), 0.5))), new double[] {1, 0}, 1e-3);
        assertTrue(1.5625 <= bound && bound < 1.565, "" + bound);
    }

    /** On the diamond |x| + |y| ≤ 1, g(x + y) is at most 1, and min(x + 2y, ½) - y at most ⅔. */
    @Test
    void gainsAndClampsAreExact() throws UnmetObligation {
        List<Face> diamond = Lists.cartesianProduct(List.of(-1.0, 1.0), List.of(-1.0, 1.0)).stream()
                .map(normal -> new Face(normal, 1))
                .toList();
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> {})
                .branch(0, 1, b -> {
                    Term y = b.get("y");
                    b.set("x", b.input("g", -1, 1).times(b.get("x").plus(y)));
                    b.set(
                            "y",
                            b.apply(Operation.MIN, b.get("x").plus(y.times(2)), b.constant(0.5))
                                    .minus(y));
                })
                .build();
        assertEquals(1, bound(image(system, diamond), new double[] {1, 0}, 100), 1e-12);
        // The kink x + 2y = ½ leaves the diamond at y = -1/6.
        assertEquals(2.0 / 3, bound(image(system, diamond), new double[] {0, 1}, 1e-9), 1e-12);
    }
}
