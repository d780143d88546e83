package dev.polyinv.check.relations;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.RelationFact;
import dev.polyinv.certificate.RelationFact.Lead;
import dev.polyinv.certificate.RelationFact.Multiple;
import dev.polyinv.certificate.RelationFact.Place;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.work.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class RelationRuleTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);

    /** 2y = x (x + 1). */
    private static final Polynomial TRIANGLE = Y.times(2).minus(X.times(X.plus(1)));

    /** x counts to a limit, and y sums its values. */
    private static Pps sums(NumberType type, int limit) {
        return new PpsBuilder(type, "x", "y")
                .start(b -> {})
                .loop(b -> {
                    b.guard(b.get("x"), Comparison.LESS, b.constant(limit), true);
                    b.set("x", b.get("x").plus(1));
                    b.set("y", b.get("y").plus(b.get("x").plus(1)));
                })
                .build();
    }

    private static Place place(List<Polynomial> equalities, List<Polynomial> inequalities, Multiple... multiples) {
        return new Place(0, equalities, inequalities, List.of(multiples), List.of(), List.of());
    }

    private static Place triangle(int limit, Multiple... multiples) {
        return place(List.of(TRIANGLE), List.of(X.negate(), X.plus(-limit)), multiples);
    }

    private static Place lead(int ahead, int behind, double lo, double hi) {
        return new Place(
                0, List.of(), List.of(), List.of(), List.of(new Lead(ahead, behind, new Interval(lo, hi))), List.of());
    }

    private static Region check(Pps system, Place... places) throws UnmetObligation {
        return Knowledge.none(system, Arithmetic.JVM, Work.unlimited())
                .with(new RelationFact(List.of(places)))
                .at(0);
    }

    private static void assertRejected(String reason, Pps system, Place... places) {
        String message =
                assertThrows(UnmetObligation.class, () -> check(system, places)).getMessage();
        assertTrue(message.contains(reason), message);
    }

    @Test
    void anEqualityBoundsItsVariables() throws UnmetObligation {
        assertEquals(
                new Interval(0, 5050),
                check(sums(NumberType.INT, 100), triangle(100)).box().side(1));
    }

    @Test
    void rejectsAnEqualityThatHoldsOnlyModuloTheType() throws UnmetObligation {
        check(sums(NumberType.INT, 65_535), triangle(65_535));
        assertRejected("== 0", sums(NumberType.INT, 65_536), triangle(65_536));
        check(sums(NumberType.LONG, 65_536), triangle(65_536));
    }

    @Test
    void rejectsRelationsThatAreOffByOne() {
        Pps system = sums(NumberType.INT, 100);
        assertRejected("<= 0", system, triangle(99));
        assertRejected("== 0", system, place(List.of(TRIANGLE.plus(X)), List.of(X.negate(), X.plus(-100))));
        assertRejected("== 0", system, place(List.of(TRIANGLE.plus(2)), List.of(X.negate(), X.plus(-100))));
        assertRejected("no relations", system);
    }

    @Test
    void acceptsOnlyConsequencesThatFollow() throws UnmetObligation {
        Pps system = sums(NumberType.INT, 100);
        check(system, triangle(100).implying(List.of(Clause.of(Inequality.atMost(Y.minus(X.times(51)), 0)))));
        assertRejected(
                "consequence",
                system,
                triangle(100).implying(List.of(Clause.of(Inequality.atMost(Y.minus(X.times(50)), 0)))));
    }

    @Test
    void floatsAreExactOnlyWhileTheTypeHoldsTheirMultiples() throws UnmetObligation {
        Multiple[] whole = {new Multiple(0, Rational.ONE), new Multiple(1, Rational.ONE)};
        check(sums(NumberType.FLOAT, 5000), triangle(5000, whole));
        assertRejected("== 0", sums(NumberType.FLOAT, 5000), triangle(5000));
        // The sum passes 2^24.
        assertRejected("== 0", sums(NumberType.FLOAT, 5800), triangle(5800, whole));
    }

    @Test
    void rejectsUnitsThatAreWrongOrMalformed() {
        Pps system = sums(NumberType.INT, 100);
        assertRejected("no multiple of 2", system, triangle(100, new Multiple(0, Rational.of(2))));
        assertRejected("a unit", system, triangle(100, new Multiple(0, Rational.ZERO)));
        assertRejected("a unit", system, triangle(100, new Multiple(0, Rational.of(1, 2))));
        assertRejected("doesn't exist", system, triangle(100, new Multiple(2, Rational.ONE)));
    }

    @Test
    void aLocationWithSeveralPlacesHasOnlyWhatAllOfThemGive() throws UnmetObligation {
        Pps system = new PpsBuilder(NumberType.INT, "x")
                .start(b -> b.set("x", b.constant(3)))
                .loop(b -> b.set("x", b.get("x").times(-1)))
                .build();
        Clause positive = Clause.of(Inequality.atLeast(X, 1));
        Place high = place(List.of(X.plus(-3)), List.of()).implying(List.of(positive));
        Region both = check(system, high, place(List.of(X.plus(3)), List.of()));
        assertEquals(Interval.symmetric(3), both.box().side(0));
        assertFalse(both.implies(positive));
        assertRejected("== 0", system, high);
    }

    @Test
    void aLeadSurvivesWrapAroundAndBoundsNeitherCounter() throws UnmetObligation {
        Pps system = new PpsBuilder(NumberType.INT, "written", "read")
                .start(b -> {})
                .loop(b -> {
                    b.guard(b.get("written").minus(b.get("read")), Comparison.LESS, b.constant(8), true);
                    b.set("written", b.get("written").plus(1));
                })
                .loop(b -> {
                    b.guard(b.get("written"), Comparison.EQUAL, b.get("read"), false);
                    b.set("read", b.get("read").plus(1));
                })
                .build();
        assertEquals(
                NumberType.INT.range(), check(system, lead(0, 1, 0, 8)).box().side(0));
        assertRejected("the lead", system, lead(0, 1, 0, 7));
        assertRejected("the lead", system, lead(0, 1, 1, 8));
        assertRejected("the lead", system, lead(1, 0, 0, 8));
        assertRejected(
                "consequence",
                system,
                lead(0, 1, 0, 8).implying(List.of(Clause.of(Inequality.atMostZero(Y.minus(X))))));
        assertRejected("two ints", sums(NumberType.DOUBLE, 9), lead(0, 1, 0, 8));
    }
}
