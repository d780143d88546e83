package dev.polyinv.engine.sublevel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SublevelProverTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);

    /** It turns by 45 degrees and shrinks, so no box holds its own image. From the unit square, x reaches 1.36. */
    private static final Loop SPIRAL = Loop.of("x -1 1, y -1 1", "x' = 0.68*(x - y); y' = 0.68*(x + y)");

    @Test
    void boundsTheRunningExampleInBothTypes() {
        for (NumberType type : List.of(NumberType.DOUBLE, NumberType.FLOAT)) {
            Loop running = Published.running(type, "x 0.9 1.1, y 0 0.2");
            assertBetween(2, Run.of(running.system(), running.squaredNorm()).bound(), 2.005);
        }
    }

    @Test
    void keepsTheRunningExampleOutOfADisc() {
        Pps system =
                Published.running(NumberType.DOUBLE, "x 0.5 0.7, y 0.5 0.7").system();
        Polynomial depth = X.plus(0.5).pow(2).plus(Y.plus(0.5).pow(2)).negate().plus(0.25);
        assertTrue(Run.of(system, Property.avoid(0, Condition.of(Inequality.atLeast(depth, 0))))
                .isProved());
    }

    @Test
    void boundsTheSwitchedSystem() {
        Loop switched = Published.switched();
        assertBetween(2.83297, Run.of(switched.system(), switched.squaredNorm()).bound(), 2.835);
    }

    @Test
    void neverProvesABoundJustUnderTheTruth() {
        Run run = Run.of(SPIRAL.system(), Property.holds(0, Condition.of(Inequality.atMost(X, 1.35999))));
        assertFalse(run.isProved());
        assertTrue(run.attempt().note().contains("too weak"), run.attempt().note());
    }

    @Test
    void saysWhatItTriedOnALoopThatMayDrift() {
        Loop rotation = Loop.of("x 1 1, y 0 0", "x' = (3*x - 4*y)/5; y' = (4*x + 3*y)/5");
        Run run = Run.of(rotation.system(), rotation.bounded());
        assertFalse(run.isProved());
        assertEquals(
                "sos: no rate or box gave an invariant up to degree 4",
                run.attempt().note());
    }

    @Test
    void provesAConservedQuantityOverTheReals() {
        // It conserves x² + y² + xy/2, which is at most 2.5 at the start. So x² is at most 2.5·16/15.
        Loop leapfrog = Loop.of("x -1 1, y -1 1", "a = x + 0.5*y; x' = a; y' = y - 0.5*a");
        Run run = Run.of(leapfrog.system(), leapfrog.bounded(), List.of(), Run.settings(Arithmetic.REAL, 0, 2));
        assertBetween(Math.sqrt(8.0 / 3), run.range(0).hi(), 1.001 * Math.sqrt(8.0 / 3));
    }

    @Test
    void usesTheDegreeThatItIsGiven() {
        assertEquals(
                6,
                Run.of(SPIRAL.system(), SPIRAL.bounded(), List.of(), Run.settings(Arithmetic.JVM, 6, 0))
                        .degree());
        Loop filter = Loop.of("x -1 1, y -1 1", "x' = 1.5*x - 0.7*y; y' = x");
        assertEquals(
                2,
                Run.of(filter.system(), filter.bounded(), List.of(), Run.settings(Arithmetic.JVM, 0, 2))
                        .degree());
    }

    @Test
    void completesRangesAndTemplatesFromOneInvariant() {
        // The least disc has x² + y² ≤ 2, on which x·y is at most 1.
        Quantity product = Quantity.of(X.times(Y));
        Run run = Run.of(SPIRAL.system(), SPIRAL.squaredNorm(), List.of(product), Run.settings(Arithmetic.JVM, 2, 0));
        assertBetween(1.36, run.range(0).hi(), 1.4143);
        assertBetween(1, Checker.upperBound(run.known(), run.task().property(), product, 1), 1.001);
    }

    @Test
    void policyIterationTightensWhatCompletionLeaves() {
        // The disc gives |x| ≤ 1.414, and one step from it gives 1.36.
        Task task = Run.task(SPIRAL.system(), SPIRAL.bounded(), List.of(), Run.settings(Arithmetic.JVM, 2, 0));
        Knowledge disc = Run.of(SPIRAL.system(), SPIRAL.squaredNorm()).known();
        assertBetween(1.414, disc.at(0).box().side(0).hi(), 1.415);
        assertBetween(1.36, improve(task, disc).at(0).box().side(0).hi(), 1.361);
    }

    @Test
    void policyIterationJumpsToAFixedPointThatStepsWouldOnlyCreepTo() throws UnmetObligation {
        Loop smoother = Loop.of("x 0 0", "u in -1 1; x' = 0.99*x + 0.01*u");
        Task task = Run.task(smoother.system(), smoother.bounded(), List.of(), Settings.DEFAULT);
        Knowledge wide = Knowledge.none(smoother.system(), Arithmetic.JVM, Work.unlimited())
                .with(new BoxFact(Detail.STANDARD, List.of(new BoxFact.Place(0, Box.of(Interval.symmetric(2))))));
        assertBetween(1, improve(task, wide).at(0).box().side(0).hi(), 1.01);
    }

    @Test
    void findsTheSameFactsOnAnyNumberOfThreads() throws Exception {
        Loop forced = Loop.of("x 0 0, y 0 0", "u in 0 1; x' = 0.6*(x - y) + 0.02*y*y; y' = 0.6*(x + y) + u");
        List<Object> facts = new ArrayList<>();
        for (int threads : new int[] {1, 3}) {
            ForkJoinPool pool = new ForkJoinPool(threads);
            Run run = pool.submit(() -> Run.of(forced.system(), forced.squaredNorm()))
                    .get();
            pool.shutdown();
            assertTrue(run.isProved());
            facts.add(run.known().facts());
        }
        assertEquals(facts.get(0), facts.get(1));
    }

    @Test
    void fitsAStepWhoseGuardHoldsInACornerToThatCorner() {
        Loop loop = Loop.of(
                "x 0.9 1.1, y 0 0.2",
                "x*x + y*y <= 1; x' = 0.5*y; y' = 0.3*x",
                "1 < x*x + y*y; x' = 0.1*x; y' = 0.1*y - 0.2*x*x");
        Run run = Run.of(loop.system(), loop.squaredNorm(), List.of(), Run.settings(Arithmetic.JVM, 4, 0));
        assertBetween(1.25, run.bound(), 1.251);
        Interval corner = run.firstInvariant().witnesses().stream()
                .filter(witness -> witness.obligation().startsWith("branch 2"))
                .findFirst()
                .orElseThrow()
                .box()
                .side(0);
        assertBetween(0.85, corner.lo(), 0.98);
    }

    @Test
    void provesADisjunction() {
        Condition either = Condition.of(Inequality.atMost(X, 1.01)).or(Condition.of(Inequality.atMost(Y, 1.01)));
        assertTrue(Run.of(SPIRAL.system(), Property.holds(0, either)).isProved());
    }

    @Test
    void copesWithScalesAndOffsets() {
        Loop far = Loop.of(
                "x 999999 1000001, y -1e-6 1e-6", "d = x - 1e6; x' = 1e6 + 0.68*(d - 1e6*y); y' = 0.68*(1e-6*d + y)");
        Run run = Run.of(far.system(), far.bounded());
        assertBetween(1.3599, run.range(0).hi() - 1e6, 1.362);
        assertBetween(1.3599e-6, run.range(1).hi(), 1.362e-6);
    }

    @Test
    void copesWithAPoleNearOneAndAStartThatIsAPoint() {
        Loop slow = Loop.of("x 1 1, y 0 0", "x' = 0.9999*(0.6*x - 0.8*y); y' = 0.9999*(0.8*x + 0.6*y)");
        assertBetween(1, Run.of(slow.system(), slow.squaredNorm()).bound(), 1.001);
    }

    @Test
    void leavesOutVariablesThatAreTooSmallOrTooLargeToScale() {
        Loop extreme = Loop.of(
                "x -1 1, y -1 1, tiny 0 1e-320, huge -1e300 1e300", "x' = 0.68*(x - y) + tiny; y' = 0.68*(x + y)");
        assertBetween(1.36, Run.of(extreme.system(), extreme.bounded()).range(0).hi(), 1.362);
    }

    @Test
    void keepsAResultOutOfThePolynomial() {
        Loop filter = Loop.of(
                "x -1 1, y -1 1, r 0 0",
                "x' = 0.68*(x - y); y' = 0.68*(x + y); r' = x + y",
                "x' = 0; y' = 0",
                "r' = r");
        Run run = Run.of(
                filter.system(),
                Property.bound(0, Quantity.of(filter.variable("r")).abs()));
        assertBetween(2, run.bound(), 2.002);
        SublevelFact first = run.firstInvariant();
        assertEquals(Set.of(0, 1), first.places().get(0).polynomials().get(0).variables());
    }

    @Test
    void provesIndependentPartsOneByOne() {
        Loop two = Loop.of(
                "a -1 1, b -1 1, c -1 1, d -1 1",
                "a' = 0.68*(a - b); b' = 0.68*(a + b)",
                "c' = 0.6*(c - d); d' = 0.6*(c + d)");
        Run run = Run.of(two.system(), two.bounded(), List.of(), Run.settings(Arithmetic.JVM, 0, 2));
        assertBetween(1.36, run.range(0).hi(), 1.362);
        assertBetween(1.2, run.range(2).hi(), 1.202);
    }

    @Test
    void provesAControllerWithAntiWindup() {
        Loop controller = Loop.of(
                "x 0 0, i 0 0",
                "r in -1 1; e = r - x; v = 2*e + i; u = max(-1, min(1, v));"
                        + "i' = i + 0.1*e + 0.2*(u - v); x' = 0.9*x + 0.2*u");
        // A constant reference of 1 is tracked, and the saturated input could hold the plant at 2 at most.
        assertBetween(
                1, Run.of(controller.system(), controller.bounded()).range(0).hi(), 2);
    }

    @Test
    void givesASlowModeAndAFastModeTheirOwnRates() {
        Loop modes = Loop.of(
                "x 0 0, y 0 0",
                "x' = 0.99*x - 0.1*y; y' = 0.1*x + 0.99*y",
                "u in -1 1; x' = 0.3*x + 0.4*y + u; y' = 0.3*y - 0.4*x");
        Run run = Run.of(modes.system(), modes.squaredNorm(), List.of(), Run.settings(Arithmetic.JVM, 0, 2));
        // The fast mode halves the norm and adds at most 1, so the disc of radius 2 holds.
        assertBetween(1, run.bound(), 4.05);
    }

    @Test
    void boundsASmootherWhoseGainVaries() {
        Loop smoother = Loop.of("y 0 0", "u in -1 1; a in 0.05 0.5; y' = y + a*(u - y)");
        assertBetween(
                0.999, Run.of(smoother.system(), smoother.bounded()).range(0).hi(), 1.001);
    }

    @Test
    void provesAChainWithQuadraticCouplingClusterByCluster() {
        int length = 12;
        Loop chain = Loop.of(
                IntStream.range(0, length).mapToObj(i -> "x" + i + " -0.5 0.5").collect(Collectors.joining(",")),
                IntStream.range(0, length)
                        .mapToObj(i -> String.format(
                                Locale.ROOT,
                                "x%d' = 0.7*x%d %s 0.6*x%d + 0.05*x%d*x%d",
                                i,
                                i,
                                i % 2 == 0 ? "+" : "-",
                                i ^ 1,
                                (i + 1) % length,
                                (i + length - 1) % length))
                        .collect(Collectors.joining(";")));
        Property small = Property.holds(0, Condition.between(-0.8, X, 0.8));
        Run run = Run.of(chain.system(), small, List.of(), Run.settings(Arithmetic.JVM, 0, 2));
        assertTrue(run.isProved(), run.attempt().note());
        assertEquals(
                length / 2, run.firstInvariant().places().get(0).polynomials().size());
    }

    @Test
    void carriesALargeErrorAsAVariable() {
        Loop rounded = Loop.of("x -9 9, y -9 9", "x' = floor(0.6*(x - y)); y' = 0.6*(x + y)");
        Run run = Run.of(rounded.system(), rounded.bounded());
        assertBetween(11, -run.range(0).lo(), 12.5);
        assertEquals(List.of(0), run.firstInvariant().noisy());
    }

    @Test
    void followsAStateThroughTwoLoops() {
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> b.set("x", b.input("x", -1, 1)))
                .loop(b -> turn(b, 0.68))
                .branch(0, 1, b -> turn(b, 2))
                .branch(1, 1, b -> turn(b, 0.68))
                .build();
        assertBetween(
                8,
                Run.of(system, Property.bound(1, Quantity.of(X.pow(2).plus(Y.pow(2)))))
                        .bound(),
                8.008);
    }

    private static void turn(PpsBuilder.Path path, double gain) {
        path.set("x", path.get("x").minus(path.get("y")).times(gain));
        path.set("y", path.get("x").plus(path.get("y")).times(gain));
    }

    private static Knowledge improve(Task task, Knowledge known) {
        List<End> ends = End.all(known.system().dimension());
        return new PolicyIteration(task, known, ends, List.of(), new ProblemSolver(), Work.unlimited())
                .improve(Detail.STANDARD);
    }

    private static void assertBetween(double lo, double actual, double hi) {
        assertTrue(lo <= actual && actual <= hi, actual + " is not in [" + lo + ", " + hi + "]");
    }
}
