package dev.polyinv.check;

import static dev.polyinv.model.NumberType.DOUBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.BoxFact.Place;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.SplitFact;
import dev.polyinv.check.premise.Images;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Location;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transitions;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The box rule, the split rule, and the step from facts to the property. */
class CheckerTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Property BOUNDED = Property.bounded(0, List.of(0));
    private static final Property BOUND = Property.bound(0, Quantity.of(X));

    /** {@code while (x < 5) x = 2*x + 1} from [0, 1], which stays below 11, and then a second location. */
    private static final Pps DOUBLING = doubling(5);

    /** x' = x/2 + c from 0, for a constant c in [-1, 1], so that x stays between 0 and 2c. */
    private static final Pps SETTLING = new PpsBuilder(DOUBLE, "x", "c")
            .start(b -> b.set("c", b.input("c", -1, 1)))
            .loop(b -> b.set("x", b.get("x").times(0.5).plus(b.get("c"))))
            .build();

    private static final Fact NEGATIVE = boxes(Box.of(new Interval(-2, 0), new Interval(-1, 0)));
    private static final Fact POSITIVE = boxes(Box.of(new Interval(0, 2), new Interval(0, 1)));
    private static final Inequality SAME_SIGN = Inequality.atLeast(X.times(Polynomial.variable(1)), 0);

    private static Pps doubling(double limit) {
        return new PpsBuilder(DOUBLE, "x")
                .start(b -> b.set("x", b.input("x", 0, 1)))
                .loop(b -> {
                    b.guard(b.get("x"), Comparison.LESS, b.constant(limit), true);
                    b.set("x", b.get("x").times(2).plus(1));
                })
                .branch(0, 1, b -> b.guard(b.get("x"), Comparison.LESS, b.constant(limit), false))
                .build();
    }

    @Test
    void acceptsBoxesThatNoStepLeaves() throws UnmetObligation {
        Proof proof = check(DOUBLING, BOUND, OptionalDouble.of(11), doublingBoxes(0, 11));
        assertEquals(OptionalDouble.of(11), proof.bound());
        assertEquals(Map.of("x", new Interval(0, 11)), proof.ranges());
        assertEquals(List.of(doublingBoxes(0, 11)), proof.certificate().facts());
        assertEquals(11, Checker.upperBound(proof.known(), BOUND, Quantity.of(X), 100));
    }

    @Test
    void rejectsABoxThatMissesAStartOrAStep() {
        assertRejected(DOUBLING, BOUNDED, doublingBoxes(1e-9, 11));
        assertRejected(DOUBLING, BOUNDED, doublingBoxes(0, 10.999999));
        assertRejected(doubling(5.001), BOUNDED, doublingBoxes(0, 11));
    }

    @Test
    void rejectsAReachableLocationWithNoBox() {
        assertRejected(DOUBLING, BOUNDED, boxes(Box.of(new Interval(0, 11))));
        assertRejected(DOUBLING, BOUNDED, boxes());
    }

    @Test
    void rejectsMalformedBoxes() {
        Box box = Box.of(new Interval(0, 11));
        assertRejected(DOUBLING, BOUNDED, boxes(box, box, box));
        assertRejected(DOUBLING, BOUNDED, boxes(box, Box.entire(2)));
        assertRejected(
                DOUBLING,
                BOUNDED,
                new BoxFact(Detail.STANDARD, List.of(new Place(0, box), new Place(1, box), new Place(1, box))));
    }

    @Test
    void usesAnEarlierFactOnlyForTheEndsThatItGives() throws UnmetObligation {
        Fact sign = doublingBoxes(0, Double.POSITIVE_INFINITY);
        assertRejected(DOUBLING, BOUNDED, sign);
        assertRejected(DOUBLING, BOUNDED, sign, doublingBoxes(0, 10));
        assertRejected(DOUBLING, BOUNDED, doublingBoxes(0, 12), doublingBoxes(0.5, 12));
        assertEquals(
                Map.of("x", new Interval(0, 11)),
                check(DOUBLING, BOUNDED, OptionalDouble.empty(), sign, doublingBoxes(-100, 11))
                        .ranges());
    }

    @Test
    void rejectsABoundThatIsTooLowOrMissing() {
        for (OptionalDouble bound : List.of(
                OptionalDouble.of(Math.nextDown(11.0)),
                OptionalDouble.empty(),
                OptionalDouble.of(Double.NaN),
                OptionalDouble.of(Double.POSITIVE_INFINITY))) {
            assertThrows(UnmetObligation.class, () -> check(DOUBLING, BOUND, bound, doublingBoxes(0, 11)));
        }
    }

    @Test
    void keepsAPropertysStrictness() throws UnmetObligation {
        Property weak = Property.holds(0, Condition.of(Inequality.atLeast(X, 0)));
        assertEquals(
                weak,
                check(DOUBLING, weak, OptionalDouble.empty(), doublingBoxes(0, 11))
                        .property());
        assertRejected(DOUBLING, Property.avoid(0, Condition.of(Inequality.atMost(X, 0))), doublingBoxes(0, 11));
    }

    @Test
    void provesNothingFromNoFacts() {
        assertRejected(DOUBLING, BOUNDED);
        assertRejected(DOUBLING, Property.holds(0, Condition.of(Inequality.atLeast(X.pow(2), -1))));
        Knowledge nothing = Knowledge.none(DOUBLING, Arithmetic.JVM, Work.unlimited());
        assertEquals(Double.POSITIVE_INFINITY, Checker.upperBound(nothing, BOUND, Quantity.of(X), 100));
    }

    @Test
    void rejectsABoxThatOnlyRoundingLeaves() {
        Pps absorbing = new PpsBuilder(DOUBLE, "x")
                .start(b -> b.set("x", b.input("x", 0, 1.5)))
                .loop(b -> b.set("x", b.get("x").plus(1e16).plus(-1e16)))
                .build();
        assertRejected(absorbing, BOUNDED, boxes(Box.of(new Interval(0, 1.5))));
    }

    @Test
    void bisectsAnImageThatIntervalsOverestimate() throws UnmetObligation {
        Pps logistic = new PpsBuilder(DOUBLE, "x")
                .start(b -> b.set("x", b.constant(0.5)))
                .loop(b -> b.set("x", b.get("x").times(3).times(b.constant(1).minus(b.get("x")))))
                .build();
        Proof proof = check(logistic, BOUNDED, OptionalDouble.empty(), boxes(Box.of(new Interval(0.3, 0.7501))));
        assertRejected(logistic, BOUNDED, boxes(Box.of(new Interval(0.3, 0.7499))));
        Transition step = proof.known()
                .transitions(logistic.branches().get(1), Box.entire(1), Detail.STANDARD)
                .get(0);
        Interval image = new Images(step, List.of(), 1000).range(0, 1e-9).orElseThrow();
        assertTrue(
                image.contains(new Interval(3 * 0.7501 * 0.2499, 0.75)) && new Interval(0.56, 0.7501).contains(image));
    }

    @Test
    void dropsAStepOnlyIfItsHypothesesContradict() {
        Transition step = Knowledge.none(SETTLING, Arithmetic.JVM, Work.unlimited())
                .transitions(
                        SETTLING.branches().get(1),
                        Box.of(Interval.symmetric(1), Interval.symmetric(1)),
                        Detail.STANDARD)
                .get(0);
        Transition start = Transitions.of(SETTLING.branches().get(0), Box.entire(2), Arithmetic.JVM, Detail.STANDARD)
                .get(0);
        assertEquals(Optional.of(Interval.ZERO), new Images(start, List.of(), 100).range(0, 1));
        assertTrue(new Images(step, List.of(X.plus(-1.01)), 100).isEmpty());
        assertFalse(new Images(step, List.of(X.plus(-1)), 100).isEmpty());
    }

    @Test
    void joinsRegionsToWhatHoldsInBoth() throws UnmetObligation {
        Knowledge known = Knowledge.none(DOUBLING, Arithmetic.JVM, Work.unlimited());
        Region tight = new Region(Box.of(Interval.symmetric(2)), List.of(Clause.of(Inequality.atMost(X, 1))));
        Region loose = new Region(tight.box(), List.of(Clause.of(Inequality.atMost(X, 1.5))));
        assertEquals(tight, SplitRule.join(tight, Region.of(Box.of(Interval.symmetric(1))), known));
        assertEquals(loose, SplitRule.join(tight, loose, known));
        assertEquals(loose, SplitRule.join(loose, tight, known));
        assertEquals(tight, SplitRule.join(tight, Region.nowhere(1), known));
        assertEquals(tight, SplitRule.join(Region.nowhere(1), tight, known));
        assertThrows(
                UnmetObligation.class,
                () -> SplitRule.join(tight, loose, Knowledge.none(DOUBLING, Arithmetic.JVM, Work.until(() -> true))));
    }

    @Test
    void refusesAClaimThatIsTooLargeToExpand() {
        Polynomial huge = Polynomial.ZERO;
        for (int power = 1; power < 256; power++) {
            huge = huge.plus(X.pow(power).times(Polynomial.variable(1).pow(256 - power)));
        }
        assertRejected(SETTLING, BOUNDED, split("c", 0, NEGATIVE, POSITIVE, Inequality.atMost(huge, 1e300)));
    }

    @Test
    void boundsEachPieceOfAQuantityOnlyWhereItApplies() throws UnmetObligation {
        Property negated = Property.bound(
                0, Quantity.of(Polynomial.ZERO).minus(Quantity.of(X.plus(-20)).abs()));
        Proof proof = check(DOUBLING, negated, OptionalDouble.of(-9), doublingBoxes(0, 11));
        assertEquals(
                -9,
                Checker.upperBound(proof.known(), negated, negated.objective().orElseThrow(), 100));
        assertThrows(UnmetObligation.class, () -> Checker.conclude(proof.known(), negated, OptionalDouble.of(-9.001)));
    }

    @Test
    void stopsWhenTheTimeIsUp() {
        Certificate certificate =
                new Certificate(Arithmetic.JVM, List.of(doublingBoxes(0, 11)), OptionalDouble.empty());
        assertThrows(UnmetObligation.class, () -> Checker.check(DOUBLING, BOUNDED, certificate, () -> true));
    }

    @Test
    void provesByCasesWhatNoSingleBoxShows() throws UnmetObligation {
        Property sameSign = Property.holds(0, Condition.of(SAME_SIGN));
        Proof proof = check(SETTLING, sameSign, OptionalDouble.empty(), split("c", 0, NEGATIVE, POSITIVE, SAME_SIGN));
        assertEquals(Interval.symmetric(2), proof.ranges().get("x"));
        assertRejected(SETTLING, sameSign, boxes(Box.of(Interval.symmetric(2), Interval.symmetric(1))));
    }

    @Test
    void rejectsCasesThatLeaveRunsOut() {
        assertRejected(SETTLING, BOUNDED, split("c", 0.01, NEGATIVE, POSITIVE, SAME_SIGN));
        assertRejected(SETTLING, BOUNDED, split("c", -0.01, NEGATIVE, POSITIVE, SAME_SIGN));
        assertRejected(SETTLING, BOUNDED, split("c", Double.NaN, NEGATIVE, POSITIVE, SAME_SIGN));
        assertRejected(SETTLING, BOUNDED, split("c", 0, POSITIVE, NEGATIVE, SAME_SIGN));
        assertRejected(SETTLING, BOUNDED, split("other", 0, NEGATIVE, POSITIVE, SAME_SIGN));
        assertRejected(SETTLING, BOUNDED, new SplitFact("c", 0, List.of(NEGATIVE), List.of(), List.of()));
    }

    @Test
    void rejectsAClaimThatHoldsInOneCaseOnly() {
        assertRejected(SETTLING, BOUNDED, split("c", 0, NEGATIVE, POSITIVE, Inequality.atMost(X, 0)));
        assertRejected(SETTLING, BOUNDED, split("c", 0, NEGATIVE, POSITIVE, Inequality.atLeast(X, 0)));
        assertRejected(
                SETTLING, BOUNDED, split("c", 0, NEGATIVE, POSITIVE, Inequality.atLeast(Polynomial.variable(2), 0)));
    }

    @Test
    void keepsOfTwoCasesOnlyWhatBothShow() {
        Fact inner = split("c", -0.5, NEGATIVE, NEGATIVE, Inequality.atMost(X, 0));
        Fact outer = new SplitFact("c", 0, List.of(inner), List.of(POSITIVE), List.of());
        assertRejected(SETTLING, Property.holds(0, Condition.of(Inequality.atMost(X, 0))), outer);
    }

    @Test
    void takesABoundFromAClauseOnlyIfItHasNoOtherAlternative() throws UnmetObligation {
        Clause either = Clause.of(Inequality.atMost(X, 0), Inequality.atLeast(X, 0));
        Fact fact =
                new SplitFact("c", 0, List.of(NEGATIVE), List.of(POSITIVE), List.of(new SplitFact.Claim(0, either)));
        assertThrows(UnmetObligation.class, () -> check(SETTLING, BOUND, OptionalDouble.of(1), fact));
        Quantity opposed = Quantity.of(SAME_SIGN.excess());
        Proof proof = check(
                SETTLING,
                Property.bound(0, opposed),
                OptionalDouble.of(0),
                split("c", 0, NEGATIVE, POSITIVE, SAME_SIGN));
        assertEquals(0, Checker.upperBound(proof.known(), proof.property(), opposed, 1));
        assertThrows(
                UnmetObligation.class,
                () -> Checker.conclude(proof.known(), proof.property(), OptionalDouble.of(-1e-9)));
    }

    @Test
    void doesNotSplitAnInputThatIsFreshAtEachStep() {
        Pps driven = new PpsBuilder(DOUBLE, "x", "c")
                .start(b -> b.set("x", b.constant(0)))
                .loop(b -> b.set("x", b.get("x").times(0.5).plus(b.input("c", -1, 1))))
                .build();
        assertRejected(driven, BOUNDED, split("c", 0, NEGATIVE, POSITIVE, SAME_SIGN));
    }

    @Test
    void keepsNoClauseOnAVariableThatMayBeNaN() throws UnmetObligation {
        Pps still = new PpsBuilder(DOUBLE, "x", "c")
                .start(b -> b.set("c", b.input("c")))
                .build();
        Fact onlyX = boxes(Box.of(Interval.ZERO, Interval.ENTIRE));
        Clause either = Clause.of(Inequality.atMost(X, 0), Inequality.atMost(Polynomial.variable(1), 0));
        assertRejected(
                still,
                BOUNDED,
                new SplitFact("c", 0, List.of(onlyX), List.of(onlyX), List.of(new SplitFact.Claim(0, either))));
        Proof proof = check(still, BOUNDED, OptionalDouble.empty(), onlyX);
        assertEquals(Map.of("x", Interval.ZERO), proof.ranges());
        assertTrue(proof.known().isBounded(0));
        assertFalse(proof.known().isBounded(1));
        Quantity negatedSquare = Quantity.of(Polynomial.variable(1).pow(2).negate());
        assertEquals(Double.POSITIVE_INFINITY, Checker.upperBound(proof.known(), BOUNDED, negatedSquare, 100));
    }

    @Test
    void reportsTheRangesOfLiveAndNamedVariablesOnly() throws UnmetObligation {
        Fact fact = boxes(Box.of(Interval.symmetric(2), Interval.symmetric(1)));
        Pps noneLive = new Pps(SETTLING.variables(), List.of(new Location("loop", 0, List.of())), SETTLING.branches());
        assertEquals(
                Map.of("x", Interval.symmetric(2)),
                check(noneLive, BOUNDED, OptionalDouble.empty(), fact).ranges());
        assertEquals(
                2,
                check(SETTLING, BOUNDED, OptionalDouble.empty(), fact).ranges().size());
    }

    @Test
    void takesTheBoundOfAPieceFromAClauseThatHoldsOnlyWhereThePieceApplies() throws UnmetObligation {
        Inequality negative = Inequality.atMost(Polynomial.variable(1), 0);
        Clause lowIfNegative = Clause.of(Inequality.atMost(X, 0.5), Inequality.atLeast(Polynomial.variable(1), 0.125));
        Knowledge known = Knowledge.none(SETTLING, Arithmetic.JVM, Work.unlimited())
                .with(new SplitFact(
                        "c",
                        0.25,
                        List.of(boxes(Box.of(new Interval(-2, 0.5), new Interval(-1, 0.25)))),
                        List.of(boxes(Box.of(new Interval(0, 2), new Interval(0.25, 1)))),
                        List.of(new SplitFact.Claim(0, lowIfNegative))));
        Quantity piecewise = new Quantity(
                List.of(new Quantity.Piece(List.of(negative), X), new Quantity.Piece(List.of(), Polynomial.ZERO)));
        assertEquals(0.5, Checker.upperBound(known, BOUND, piecewise, 100));
        assertEquals(2, Checker.upperBound(known, BOUND, Quantity.of(X), 100));
    }

    private static Fact split(String input, double at, Fact below, Fact above, Inequality claim) {
        return new SplitFact(
                input, at, List.of(below), List.of(above), List.of(new SplitFact.Claim(0, Clause.of(claim))));
    }

    private static Fact doublingBoxes(double lo, double hi) {
        return boxes(Box.of(new Interval(lo, hi)), Box.of(new Interval(5, hi)));
    }

    private static Fact boxes(Box... boxes) {
        return new BoxFact(
                Detail.STANDARD,
                IntStream.range(0, boxes.length)
                        .mapToObj(k -> new Place(k, boxes[k]))
                        .toList());
    }

    private static Proof check(Pps system, Property property, OptionalDouble bound, Fact... facts)
            throws UnmetObligation {
        return Checker.check(system, property, new Certificate(Arithmetic.JVM, List.of(facts), bound), () -> false);
    }

    private static void assertRejected(Pps system, Property property, Fact... facts) {
        assertThrows(UnmetObligation.class, () -> check(system, property, OptionalDouble.empty(), facts));
    }
}
