package dev.polyinv.check;

import static dev.polyinv.model.Comparison.LESS;
import static dev.polyinv.model.NumberType.DOUBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.InductionFact;
import dev.polyinv.certificate.SplitFact.Claim;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Operation;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Induction for clauses, and for several boxes at one location. */
class InductionRuleTest {
    private static final Detail EXACT = new Detail(3, 16, true);
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);
    private static final Polynomial N = Polynomial.variable(2);
    private static final Polynomial SQUARE = X.pow(2).plus(Y.pow(2));

    /** Turns (1, 0) a little, and scales it to the length. */
    private static PpsBuilder phasor(double length) {
        return new PpsBuilder(DOUBLE, "x", "y")
                .start(b -> b.set("x", b.constant(1)))
                .loop(b -> {
                    Term turn = b.input("turn", -0.1, 0.1);
                    Term x = b.get("x").minus(turn.times(b.get("y")));
                    Term y = b.get("y").plus(turn.times(b.get("x")));
                    Term scale = b.apply(
                            Operation.DIVIDE,
                            b.constant(length),
                            b.apply(Operation.SQRT, x.times(x).plus(y.times(y))));
                    b.set("x", x.times(scale));
                    b.set("y", y.times(scale));
                });
    }

    @Test
    void aNormalisedVectorKeepsItsLengthOnlyToWithinRounding() throws UnmetObligation {
        Fact ring = claims(atMost(SQUARE, 1.0001), atLeast(SQUARE, 0.9999));
        assertEquals(1, check(phasor(1), ring).box().side(0).hi(), 1e-4);
        assertRejected(phasor(1.0001), ring);
        assertRejected(phasor(0.9999), ring);
        assertRejected(phasor(1), claims(atMost(SQUARE, 1), atLeast(SQUARE, 0.9999)));
        assertRejected(phasor(1), claims(atMost(SQUARE, 1.0001), atLeast(SQUARE, 1)));
        assertRejected(phasor(1).start(b -> {}), ring);
        assertRejected(phasor(1).loop(b -> b.set("x", b.constant(0))), ring);
    }

    @Test
    void aDiscIsNotEnoughSinceItsCentreGivesNaN() {
        assertRejected(phasor(1), claims(atMost(SQUARE, 1.0001)));
    }

    @Test
    void aValueThatMayBeNaNSatisfiesNoClause() {
        PpsBuilder clamped = new PpsBuilder(DOUBLE, "x", "y").start(b -> {}).loop(b -> {
            Term level = b.apply(Operation.MIN, b.input("u"), b.constant(1));
            b.set("x", level);
            b.set("y", level);
        });
        assertRejected(clamped, claims(atMost(X, 1)));
        assertRejected(clamped, claims(atMost(X.minus(Y), 0)));
        assertRejected(clamped, claims(Clause.of(Inequality.atMost(X, 0), Inequality.atLeast(X, 0))));
    }

    @Test
    void claimsDoNotSupportEachOtherWithinOneStep() {
        PpsBuilder free = new PpsBuilder(DOUBLE, "x").start(b -> {}).loop(b -> b.set("x", b.input("u", 0, 2)));
        assertRejected(free, claims(atMost(X, 1), atMost(X, 1)));
        assertRejected(free, claims(atMost(X, 1), atMost(X.times(2), 2)));
        assertRejected(free, claims(Clause.of()));
        assertRejected(free, claims(atMost(Y, 1)));
        assertRejected(free, new InductionFact(EXACT, List.of(new Claim(1, atMost(X, 2)))));
    }

    /** x is the mean of n numbers from -1 to 1, and y the sum of their squared deviations. */
    private static PpsBuilder welford(double gain) {
        return new PpsBuilder(DOUBLE, "x", "y", "n").start(b -> {}).loop(b -> {
            b.guard(b.get("n"), LESS, b.constant(1000), true);
            Term u = b.input("u", -1, 1);
            Term count = b.get("n").plus(1);
            Term way = u.minus(b.get("x"));
            Term mean = b.get("x").plus(b.apply(Operation.DIVIDE, way, count));
            b.set("n", count);
            b.set("x", mean);
            b.set("y", b.get("y").plus(way.times(u.minus(mean)).times(gain)));
        });
    }

    private static Fact moments(double variance) {
        return claims(
                atLeast(N, 0),
                atMost(N, 1001),
                atMost(X, 1.001),
                atLeast(X, -1.001),
                atLeast(Y, -64),
                atMost(Y.plus(N.times(X.pow(2).plus(-variance))), 0));
    }

    @Test
    void theVarianceOfNumbersUpToOneIsAtMostOne() throws UnmetObligation {
        assertTrue(check(welford(1), moments(1.001)).implies(atMost(Y, 1003)));
        assertRejected(welford(1), moments(0.999));
        assertRejected(welford(1.01), moments(1.001));
    }

    /** x is -1, and then grows from 2 to 30. */
    private static PpsBuilder backoff() {
        return new PpsBuilder(DOUBLE, "x")
                .start(b -> b.set("x", b.constant(-1)))
                .loop(b -> {
                    b.guard(b.get("x"), LESS, b.constant(0), true);
                    b.set("x", b.constant(2));
                })
                .loop(b -> {
                    b.guard(b.get("x"), LESS, b.constant(0), false);
                    b.set("x", b.apply(Operation.MIN, b.get("x").times(1.5), b.constant(30)));
                });
    }

    @Test
    void severalBoxesLeaveAGap() throws UnmetObligation {
        Region region = check(backoff(), boxes(EXACT, Interval.point(-1), new Interval(2, 30)));
        assertTrue(region.implies(Clause.of(Inequality.atMost(X, -1), Inequality.atLeast(X, 2))));
        assertFalse(region.implies(Clause.of(Inequality.atMost(X, -1), Inequality.atLeast(X, 2.001))));
        assertRejected(backoff(), boxes(EXACT, Interval.point(-1), new Interval(2.001, 30)));
        assertRejected(backoff(), boxes(EXACT, Interval.point(-1), new Interval(2, 29.999)));
        assertRejected(backoff(), boxes(EXACT, Interval.point(-1), new Interval(2, 10), new Interval(11, 30)));
        assertRejected(backoff(), boxes(EXACT, new Interval(2, 30)));
        assertRejected(backoff(), boxes(Detail.STANDARD, Interval.point(-1), new Interval(2, 30)));
    }

    @Test
    void boxesThatOverlapLeaveNone() throws UnmetObligation {
        Fact nested = boxes(EXACT, new Interval(-1, 30), Interval.point(0), new Interval(2, 30));
        assertEquals(List.of(), check(backoff(), nested).clauses());
    }

    private static Fact boxes(Detail detail, Interval... sides) {
        return new BoxFact(
                detail,
                Arrays.stream(sides)
                        .map(side -> new BoxFact.Place(0, Box.of(side)))
                        .toList());
    }

    private static Fact claims(Clause... clauses) {
        return new InductionFact(
                EXACT,
                Arrays.stream(clauses).map(clause -> new Claim(0, clause)).toList());
    }

    private static Clause atMost(Polynomial value, double limit) {
        return Clause.of(Inequality.atMost(value, limit));
    }

    private static Clause atLeast(Polynomial value, double limit) {
        return Clause.of(Inequality.atLeast(value, limit));
    }

    private static Region check(PpsBuilder system, Fact fact) throws UnmetObligation {
        return Knowledge.none(system.build(), Arithmetic.JVM, Work.unlimited())
                .with(fact)
                .at(0);
    }

    private static void assertRejected(PpsBuilder system, Fact fact) {
        assertThrows(UnmetObligation.class, () -> check(system, fact));
    }
}
