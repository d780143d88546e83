package dev.polyinv.check.affine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.AffineFact;
import dev.polyinv.certificate.AffineFact.Bound;
import dev.polyinv.certificate.BoxFact.Place;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * x′ = x - y/2 + u, y′ = x, with |u| <= 1. No box holds its own image. The impulse response is 1, 1, ½, 0 and then the
 * same times -¼, so |x| comes as close to 2.5 / (1 - ¼) = 10/3 as one likes.
 */
class AffineRuleTest {
    private static final double TRUTH = 10.0 / 3;
    private static final Polynomial DIFFERENCE = Polynomial.variable(0).minus(Polynomial.variable(1));

    private static PpsBuilder filter(NumberType type, double damping) {
        return new PpsBuilder(type, "x", "y").start(b -> {}).loop(b -> {
            b.set("x", b.get("x").minus(b.get("y").times(damping)).plus(b.input("u", -1, 1)));
            b.set("y", b.get("x"));
        });
    }

    private static PpsBuilder filter() {
        return filter(NumberType.DOUBLE, 0.5);
    }

    private static AffineFact fact(double radius, int steps, Bound... bounds) {
        Box box = Box.of(Interval.symmetric(radius), Interval.symmetric(radius));
        return new AffineFact(Detail.STANDARD, false, steps, List.of(new Place(0, box)), List.of(bounds));
    }

    private static Knowledge check(Pps system, AffineFact fact) throws UnmetObligation {
        return Knowledge.none(system, Arithmetic.JVM, Work.unlimited()).with(fact);
    }

    private static void assertRejected(String reason, PpsBuilder system, AffineFact fact) {
        String message = assertThrows(UnmetObligation.class, () -> check(system.build(), fact))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }

    @Test
    void acceptsABoxJustOverTheTruth() throws UnmetObligation {
        Interval side =
                check(filter().build(), fact(TRUTH + 1e-9, 100)).at(0).box().side(0);
        assertEquals(Interval.symmetric(TRUTH + 1e-9), side);
    }

    @Test
    void rejectsABoxJustUnderTheTruth() {
        assertRejected("x stays", filter(), fact(TRUTH - 1e-9, 10_000));
    }

    @Test
    void rejectsTooFewSteps() {
        assertRejected("1 steps", filter(), fact(TRUTH + 1e-9, 1));
    }

    @Test
    void boundsALinearFormByItsOwnImpulseResponse() throws UnmetObligation {
        // x - y responds with 1, 0, -½, -½, and then the same times -¼.
        double truth = 2 / 0.75;
        Bound over = new Bound(0, DIFFERENCE, Interval.symmetric(truth + 1e-9));
        assertTrue(
                check(filter().build(), fact(4, 200, over)).at(0).hypotheses().size() == 2);
        assertRejected("x - y", filter(), fact(4, 200, new Bound(0, DIFFERENCE, new Interval(-9, truth - 1e-9))));
        assertRejected("x - y", filter(), fact(4, 200, new Bound(0, DIFFERENCE, new Interval(1e-9 - truth, 9))));
    }

    @Test
    void rejectsTheFactOfAnotherSystem() {
        assertRejected("x stays", filter(NumberType.DOUBLE, 0.51), fact(TRUTH + 1e-9, 1000));
    }

    @Test
    void rejectsAnyBoxForADivergingLoop() {
        assertRejected("x stays", filter(NumberType.DOUBLE, 1.01), fact(1e100, 1_000_000));
    }

    @Test
    void leavesRoomForTheRoundingOfFloats() throws UnmetObligation {
        assertRejected("x stays", filter(NumberType.FLOAT, 0.5), fact(TRUTH + 1e-9, 1000));
        check(filter(NumberType.FLOAT, 0.5).build(), fact(TRUTH + 1e-5, 1000));
    }

    @Test
    void rejectsARotationThatDriftsInFloats() {
        PpsBuilder rotation = new PpsBuilder(NumberType.FLOAT, "x", "y")
                .start(b -> b.set("x", b.constant(1)))
                .loop(b -> {
                    b.set("x", b.get("x").times(0.6).minus(b.get("y").times(0.8)));
                    b.set("y", b.get("x").times(0.8).plus(b.get("y").times(0.6)));
                });
        assertRejected("x stays", rotation, fact(2, 100_000));
    }

    @Test
    void followsAResetThatIsInsideTheBoxButLeadsOutOfIt() {
        // From (3, -3) the next x is 4.5 + u.
        PpsBuilder resetting = filter().loop(b -> {
            b.set("x", b.constant(3));
            b.set("y", b.constant(-3));
        });
        assertRejected("x stays", resetting, fact(5.4, 1000));
    }

    @Test
    void countsANonlinearTerm() {
        PpsBuilder squared = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> b.set("x", b.constant(0.6)))
                .loop(b -> b.set("x", b.get("x").times(0.5).plus(b.get("x").times(b.get("x")))));
        assertRejected("x stays", squared, fact(1, 1000));
    }

    @Test
    void rejectsTwoStableStepsThatDivergeWhenTheyAlternate() {
        PpsBuilder switching = new PpsBuilder(NumberType.DOUBLE, "x", "y").start(b -> b.set("x", b.constant(1)));
        for (double gain : List.of(1.5, -1.5)) {
            switching.loop(b -> {
                b.set("x", b.get("x").times(gain).minus(b.get("y").times(0.9)));
                b.set("y", b.get("x"));
            });
        }
        AffineFact own = fact(1e6, 1000);
        assertRejected("too many orders", switching, own);
        assertRejected("x stays", switching, new AffineFact(Detail.STANDARD, true, 1000, own.places(), List.of()));
    }

    @Test
    void usesTheShapeOfAStartThatIsNoBox() throws UnmetObligation {
        // From the unit disc, x′ = (3x + 4y)/4 reaches 1.25, and from the square around it 1.75.
        PpsBuilder disc = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> {
                    PpsBuilder.Term x = b.input("x");
                    PpsBuilder.Term y = b.input("y");
                    b.assume(Condition.of(Inequality.atMost(
                            x.exactly().pow(2).plus(y.exactly().pow(2)), 1)));
                    b.set("x", x);
                    b.set("y", y);
                })
                .loop(b -> {
                    b.set("x", b.get("x").times(0.75).plus(b.get("y")));
                    b.set("y", b.constant(0));
                });
        check(disc.build(), fact(1.251, 100));
        assertRejected("x stays", disc, fact(1.249, 100));
    }

    @Test
    void dropsABranchOnlyIfTheClaimsExcludeItsGuard() throws UnmetObligation {
        PpsBuilder alarm = filter().branch(
                        0,
                        1,
                        b -> b.guard(b.constant(3), Comparison.LESS, b.get("x").minus(b.get("y")), true));
        assertRejected("no box", alarm, fact(4, 200));
        Knowledge known = check(alarm.build(), fact(4, 200, new Bound(0, DIFFERENCE, Interval.symmetric(2.9))));
        assertTrue(known.at(1).isEmpty());
        assertTrue(known.isBounded(0));
    }

    @Test
    void takesAValueBetweenTwoGuardsForAnInputOfThatRange() throws UnmetObligation {
        PpsBuilder clamped = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> {})
                .loop(b -> {
                    PpsBuilder.Term control =
                            b.input("r", -99, 99).minus(b.get("x").times(5));
                    b.guard(control, Comparison.LESS_OR_EQUAL, b.constant(1), true);
                    b.guard(b.constant(-1), Comparison.LESS_OR_EQUAL, control, true);
                    b.set("x", b.get("x").minus(b.get("y").times(0.5)).plus(control));
                    b.set("y", b.get("x"));
                });
        Detail coarse = new Detail(0, 1);
        check(
                clamped.build(),
                new AffineFact(coarse, false, 200, fact(TRUTH + 1e-9, 0).places(), List.of()));
        assertRejected(
                "x stays",
                clamped,
                new AffineFact(coarse, false, 200, fact(TRUTH - 1e-9, 0).places(), List.of()));
    }

    @Test
    void rejectsAnInputThatMayBeNaN() {
        assertRejected("x stays", filter().loop(b -> b.set("x", b.input("v").times(0))), fact(4, 200));
    }

    @Test
    void rejectsMalformedFacts() {
        Place place = fact(4, 0).places().get(0);
        Place halfOpen = new Place(0, place.box().with(0, new Interval(0, Double.POSITIVE_INFINITY)));
        assertRejected("number of steps", filter(), fact(4, Integer.MAX_VALUE));
        assertRejected("linear form", filter(), fact(4, 200, new Bound(0, DIFFERENCE.pow(2), Interval.ENTIRE)));
        assertRejected("linear form", filter(), fact(4, 200, new Bound(0, Polynomial.variable(2), Interval.ENTIRE)));
        assertRejected(
                "two boxes", filter(), new AffineFact(Detail.STANDARD, false, 9, List.of(place, place), List.of()));
        assertRejected(
                "infinite end", filter(), new AffineFact(Detail.STANDARD, false, 9, List.of(halfOpen), List.of()));
        assertRejected("no box", filter(), new AffineFact(Detail.STANDARD, false, 9, List.of(), List.of()));
    }

    @Test
    void mergesTwoWaysBackToOneLocationAndLosesNeither() throws UnmetObligation {
        // x′ = x/2 ± 1, by way of one of two other locations, comes close to ±2.
        PpsBuilder forked = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> {})
                .branch(0, 1, b -> {})
                .branch(0, 2, b -> {})
                .branch(1, 0, b -> b.set("x", b.get("x").times(0.5).plus(1)))
                .branch(2, 0, b -> b.set("x", b.get("x").times(0.5).plus(-1)));
        List<Place> places = IntStream.range(0, 3)
                .mapToObj(k -> new Place(k, Box.of(Interval.symmetric(1e6))))
                .toList();
        BiFunction<Double, Double, AffineFact> within = (lo, hi) -> new AffineFact(
                Detail.STANDARD,
                false,
                60,
                places,
                List.of(new Bound(0, Polynomial.variable(0), new Interval(lo, hi))));
        check(forked.build(), within.apply(-2.001, 2.001));
        assertRejected("x stays", forked, within.apply(-1.999, 2.001));
        assertRejected("x stays", forked, within.apply(-2.001, 1.999));
    }

    @Test
    void unrollsExactlyTheStepsThatAreAllowed() throws UnmetObligation {
        // Three steps back x is a sum of inputs of up to 1.75, and an eighth of the box.
        PpsBuilder halving = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> {})
                .loop(b -> b.set("x", b.get("x").times(0.5).plus(b.input("u", -1, 1))));
        Bound bound = new Bound(0, Polynomial.variable(0), Interval.symmetric(2.8));
        check(halving.build(), fact(8, 0));
        check(halving.build(), fact(8, 3, bound));
        check(halving.build(), fact(8, AffineRule.MAX_STEPS, bound));
        assertRejected("2 steps", halving, fact(8, 2, bound));
    }

    @Test
    void countsTheRoundingOfAStartThatIsBisected() {
        // On the JVM this takes 1.5 to 2.
        PpsBuilder absorbing = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> b.set("x", b.input("x", 0, 1.5).plus(1e16).plus(-1e16)));
        assertRejected("x stays", absorbing, fact(1.9, 10));
    }

    @Test
    void givesAJudgeEachStartWithItsHighestValue() throws UnmetObligation {
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> b.set("x", b.input("u", 1, 2)))
                .start(b -> {
                    PpsBuilder.Term u = b.input("u", 0, 1);
                    b.set("x", u.minus(u.times(u)));
                })
                .start(b -> {
                    PpsBuilder.Term u = b.input("u", 0, 1);
                    PpsBuilder.Term v = b.input("v", 0, 1);
                    b.guard(u.plus(v), Comparison.LESS, b.constant(1), true);
                    b.set("x", u.plus(v).times(3));
                })
                .build();
        AffineRecurrence recurrence =
                new AffineRecurrence(fact(9, 1), Knowledge.none(system, Arithmetic.JVM, Work.unlimited()));
        List<InitialValue> starts = new ArrayList<>();
        FormUnrolling.run(
                recurrence, 0, recurrence.into(0).get(0), Polynomial.variable(0).plus(10), new FormUnrolling.Judge() {
                    @Override
                    public boolean closes(FormUnrolling.Term term, Interval range, int steps, int width) {
                        throw new AssertionError("there is no step before a start");
                    }

                    @Override
                    public void meets(InitialValue start) {
                        starts.add(start);
                    }
                });
        assertEquals(
                List.of(false, true, true),
                starts.stream().map(InitialValue::isRough).toList());
        assertArrayEquals(
                new double[] {12, 10.25, 13},
                starts.stream().mapToDouble(start -> start.highest(1, 1e-9)).toArray(),
                1e-6);
    }

    @Test
    void boundsAnIntegratorByTheGuardThatStopsIt() throws UnmetObligation {
        // x + u/2 is halfway from x to x + u, so |x + u| <= 2 keeps it within 2, though the step doesn't contract.
        PpsBuilder stopping = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> {})
                .loop(b -> {
                    PpsBuilder.Term u = b.input("u", -1, 1);
                    b.assume(Condition.between(-2, b.get("x").exactly().plus(u.exactly()), 2));
                    b.set("x", b.get("x").plus(u.times(0.5)));
                });
        check(
                stopping.build(),
                new AffineFact(Detail.RANGES_ONLY, false, 9, fact(2.001, 0).places(), List.of()));
        assertRejected(
                "x stays",
                stopping,
                new AffineFact(Detail.RANGES_ONLY, false, 9, fact(1.999, 0).places(), List.of()));
    }

    @Test
    void leavesAValueWithOneGuardInTheLinearPart() throws UnmetObligation {
        PpsBuilder guarded = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> {})
                .loop(b -> {
                    PpsBuilder.Term next =
                            b.get("x").minus(b.get("y").times(0.5)).plus(b.input("u", -1, 1));
                    b.guard(next, Comparison.LESS, b.constant(100), true);
                    b.set("x", next);
                    b.set("y", b.get("x"));
                });
        check(
                guarded.build(),
                new AffineFact(
                        Detail.RANGES_ONLY, false, 200, fact(TRUTH + 1e-9, 0).places(), List.of()));
    }

    @Test
    void refusesBoxesOfAnotherOrTooHighADimension() {
        assertRejected("one side for each", new PpsBuilder(NumberType.DOUBLE, "x").start(b -> {}), fact(1, 1));
        PpsBuilder wide = new PpsBuilder(
                NumberType.DOUBLE,
                IntStream.range(0, 513).mapToObj(k -> "x" + k).toArray(String[]::new));
        List<Place> places = List.of(new Place(0, Box.of(513, k -> Interval.ZERO)));
        assertRejected("are tracked", wide, new AffineFact(Detail.STANDARD, false, 1, places, List.of()));
    }

    @Test
    void stopsALongUnrollingWhenTheTimeIsUp() {
        int[] readings = {0};
        Knowledge hurried = Knowledge.none(
                filter(NumberType.DOUBLE, 1).build(), Arithmetic.JVM, Work.until(() -> ++readings[0] > 20));
        UnmetObligation stop = assertThrows(UnmetObligation.class, () -> hurried.with(fact(1e100, 100_000)));
        assertTrue(stop.getMessage().contains("time"), stop.getMessage());
    }

    @Test
    void closesATermByTheBoxOfTheLocationThatItsStepComesFrom() {
        // From 1 at location 0, x comes back as 2.
        PpsBuilder growing = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.constant(1)))
                .branch(0, 1, b -> b.set("x", b.get("x").times(4)))
                .branch(1, 0, b -> b.set("x", b.get("x").times(0.5)));
        List<Place> places =
                List.of(new Place(0, Box.of(Interval.symmetric(1))), new Place(1, Box.of(Interval.symmetric(5))));
        assertRejected("x stays", growing, new AffineFact(Detail.STANDARD, false, 9, places, List.of()));
    }

    @Test
    void termsMergeOnlyAtOneLocationAndInOneDirection() {
        FormUnrolling.Term term = new FormUnrolling.Term(1, new double[] {2, 3}, Interval.ZERO);
        assertEquals(term, new FormUnrolling.Term(term.location(), new double[] {2, term.weight(1)}, Interval.ONE));
        assertNotEquals(term, new FormUnrolling.Term(0, new double[] {2, 3}, Interval.ZERO));
        assertNotEquals(term, new FormUnrolling.Term(1, new double[] {2, 4}, Interval.ZERO));
    }
}
