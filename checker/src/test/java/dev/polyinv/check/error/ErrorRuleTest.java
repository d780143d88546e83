package dev.polyinv.check.error;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.certificate.ErrorFact;
import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.TwinFact;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.property.Timing;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class ErrorRuleTest {
    /** Half an ulp of a double in [1, 2). */
    private static final double HALF_ULP = 0x1p-53;

    private static final Property ERROR = new Property(
            Property.Kind.ERROR,
            List.of(new Property.Site(0, ImmutableSortedSet.of(0), Condition.TRUE)),
            Optional.of(Quantity.of(Polynomial.variable(0))));

    private static final Fact RANGE =
            new BoxFact(Detail.RANGES_ONLY, List.of(new BoxFact.Place(0, Box.of(new Interval(1, 1.9)))));

    /** Only the sum rounds, and halving damps that, so the worst case is two half ulps. */
    private static final Pps HALVING = new PpsBuilder(NumberType.DOUBLE, "x")
            .start(b -> b.set("x", b.constant(1)))
            .loop(b -> b.set("x", b.get("x").times(0.5).plus(b.input("u", 0.5, 0.9))))
            .build();

    /** Each step that the clamp lets through adds half an ulp. */
    private static final Pps SUMMING = new PpsBuilder(NumberType.DOUBLE, "x")
            .start(b -> b.set("x", b.constant(1)))
            .loop(b -> b.set("x", b.apply(Operation.MIN, b.get("x").plus(b.input("u", 0, 0.05)), b.constant(1.9))))
            .build();

    private static double check(Pps system, Property property, double bound, Fact... facts) throws UnmetObligation {
        Certificate certificate = new Certificate(Arithmetic.JVM, List.of(facts), OptionalDouble.of(bound));
        return Checker.check(system, property, certificate, () -> false).bound().orElseThrow();
    }

    private static Fact distance(double halfUlps) {
        return new ErrorFact(List.of(List.of(halfUlps * HALF_ULP)));
    }

    private static Property within(long steps) {
        return ERROR.with(new Timing(new Horizon(0, steps), ImmutableSortedSet.of(0)));
    }

    @Test
    void acceptsTheSumOfTheDampedErrors() throws UnmetObligation {
        assertEquals(2 * HALF_ULP, check(HALVING, ERROR, 2 * HALF_ULP, RANGE, distance(2)));
    }

    @Test
    void rejectsABoundOrADistanceBelowThatSum() {
        assertThrows(UnmetObligation.class, () -> check(HALVING, ERROR, 1.999 * HALF_ULP, RANGE, distance(2)));
        assertThrows(UnmetObligation.class, () -> check(HALVING, ERROR, 1, RANGE, distance(1.999)));
        assertThrows(UnmetObligation.class, () -> check(HALVING, ERROR, 1, RANGE, distance(0)));
    }

    @Test
    void rejectsAMissingOrMalformedFact() {
        assertThrows(UnmetObligation.class, () -> check(HALVING, ERROR, 1, RANGE));
        assertThrows(UnmetObligation.class, () -> check(HALVING, ERROR, 1, distance(2)));
        assertThrows(UnmetObligation.class, () -> check(HALVING, ERROR, 1, RANGE, new ErrorFact(List.of())));
        for (double wrong : new double[] {-2, Double.NaN, Double.POSITIVE_INFINITY}) {
            assertThrows(UnmetObligation.class, () -> check(HALVING, ERROR, 1, RANGE, distance(wrong)));
        }
    }

    @Test
    void rejectsFactsAboutRealArithmetic() {
        Certificate real = new Certificate(Arithmetic.REAL, List.of(RANGE, distance(2)), OptionalDouble.of(1));
        assertThrows(UnmetObligation.class, () -> Checker.check(HALVING, ERROR, real, () -> false));
    }

    @Test
    void anUndampedErrorGrowsByOneRoundingForEachStep() throws UnmetObligation {
        assertEquals(100 * HALF_ULP, check(SUMMING, within(100), 100 * HALF_ULP, RANGE, distance(100)));
        assertThrows(UnmetObligation.class, () -> check(SUMMING, within(101), 1, RANGE, distance(100)));
        assertThrows(UnmetObligation.class, () -> check(SUMMING, ERROR, 1, RANGE, distance(1e9)));
    }

    @Test
    void stridesCoverEveryStepAndAtMostOneStrideMore() throws UnmetObligation {
        double loose = 100_400;
        assertEquals(loose * HALF_ULP, check(SUMMING, within(100_003), loose * HALF_ULP, RANGE, distance(loose)));
        assertThrows(
                UnmetObligation.class,
                () -> check(SUMMING, within(100_003), 100_002 * HALF_ULP, RANGE, distance(loose)));
    }

    /** Tests a tenth of an input. One side sets x to 1 at location 0, and the other to 2 at the given location. */
    private static Pps threshold(int target) {
        PpsBuilder builder = new PpsBuilder(NumberType.DOUBLE, "x").start(b -> {});
        for (boolean below : new boolean[] {true, false}) {
            builder.branch(0, below ? 0 : target, b -> {
                b.guard(b.input("u", 0, 10).times(0.1), Comparison.LESS, b.constant(0.7), below);
                b.set("x", b.constant(below ? 1 : 2));
            });
        }
        return builder.branch(target, 0, b -> b.set("x", b.constant(1))).build();
    }

    @Test
    void aFlippedTestCostsItsJump() throws UnmetObligation {
        assertEquals(1, check(threshold(0), ERROR, 1, distance(0)));
        assertThrows(UnmetObligation.class, () -> check(threshold(0), ERROR, Math.nextDown(1.0), distance(0)));
    }

    @Test
    void rejectsAFlipIntoAnotherLocation() {
        Fact none = new ErrorFact(List.of(List.of(0.0), List.of(0.0)));
        assertThrows(UnmetObligation.class, () -> check(threshold(1), ERROR, 100, none));
    }

    @Test
    void theRangesOfTheTwoRunsBoundAnyDrift() throws UnmetObligation {
        double width = 1.9 - 1;
        assertEquals(width, check(SUMMING, ERROR, width, RANGE, new TwinFact(List.of(RANGE))));
        assertThrows(
                UnmetObligation.class,
                () -> check(SUMMING, ERROR, Math.nextDown(width), RANGE, new TwinFact(List.of(RANGE))));
        assertThrows(UnmetObligation.class, () -> check(SUMMING, ERROR, 100, RANGE, new TwinFact(List.of())));
        assertThrows(UnmetObligation.class, () -> check(SUMMING, ERROR, 100, new TwinFact(List.of(RANGE))));
    }

    @Test
    void rejectsARangeOfTheTwinThatHoldsOnlyByRounding() throws UnmetObligation {
        Pps stuck = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.constant(1)))
                .loop(b -> b.set("x", b.get("x").plus(1e-20)))
                .build();
        Knowledge.none(stuck, Arithmetic.JVM, Work.unlimited()).with(RANGE);
        assertThrows(UnmetObligation.class, () -> check(stuck, ERROR, 100, RANGE, new TwinFact(List.of(RANGE))));
    }
}
