package dev.polyinv.check.time;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.certificate.BoxFact;
import dev.polyinv.certificate.DriftFact;
import dev.polyinv.certificate.FrontierFact;
import dev.polyinv.certificate.RunFact;
import dev.polyinv.certificate.WindowFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Timing;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimedRulesTest {
    private static final Timing TURNS = new Timing(Horizon.FOREVER, ImmutableSortedSet.of(0));
    private static final Polynomial X = Polynomial.variable(0);

    /** A count that may stand still or be cleared. */
    private static final Pps COUNTER = new PpsBuilder(NumberType.INT, "x")
            .start(b -> {})
            .loop(b -> b.set("x", b.get("x").plus(b.input("u", 0, 2))))
            .loop(b -> b.set("x", b.constant(0)))
            .build();

    private static final Pps CLOCK = new PpsBuilder(NumberType.FLOAT, "x")
            .start(b -> {})
            .loop(b -> b.set("x", b.get("x").plus(0.1f)))
            .build();

    private static Knowledge nothing(Pps system) {
        return Knowledge.none(system, TURNS, Arithmetic.JVM, Work.unlimited());
    }

    private static Interval at(Knowledge known, long step) {
        return known.throughout(0, new Horizon(step, step)).box().side(0);
    }

    private static DriftFact drift(long last, Polynomial value, Interval start, Interval rate) {
        return new DriftFact(Detail.STANDARD, last, List.of(new DriftFact.Drift(value, List.of(0), start, rate)));
    }

    @Test
    void aCountDriftsUpToTheLastStepBeforeItWraps() throws UnmetObligation {
        long last = Integer.MAX_VALUE / 2;
        Interval rate = new Interval(0, 2);
        Knowledge known = nothing(COUNTER).with(drift(last, X, Interval.ZERO, rate));

        assertEquals(new Interval(0, 2.0 * last), at(known, last));
        assertEquals(Interval.ENTIRE, at(known, last + 1));
        assertThrows(UnmetObligation.class, () -> nothing(COUNTER).with(drift(last + 1, X, Interval.ZERO, rate)));
    }

    @Test
    void rejectsCorruptedDrifts() {
        for (DriftFact corrupted : List.of(
                drift(10, X, Interval.ZERO, new Interval(0, Math.nextDown(2.0))),
                drift(10, X, Interval.ONE, new Interval(0, 2)),
                drift(10, X, Interval.ZERO, new Interval(1, 2)),
                drift(10, Polynomial.variable(1), Interval.ZERO, new Interval(0, 2)),
                drift(Long.MAX_VALUE, X, Interval.ZERO, new Interval(0, 2)),
                drift(-1, X, Interval.ZERO, new Interval(0, 2)))) {
            assertThrows(UnmetObligation.class, () -> nothing(COUNTER).with(corrupted), corrupted::toString);
        }
    }

    @Test
    void aRateMustCoverRounding() throws UnmetObligation {
        assertTrue(at(nothing(CLOCK).with(drift(1000, X, Interval.ZERO, new Interval(0, 0.10001))), 1000)
                .contains(100));
        assertThrows(
                UnmetObligation.class, () -> nothing(CLOCK).with(drift(1000, X, Interval.ZERO, new Interval(0, 0.1f))));
    }

    @Test
    void onlyABranchThatBeginsAStepMayDrift() {
        Knowledge uncounted = Knowledge.none(COUNTER, Arithmetic.JVM, Work.unlimited());

        assertThrows(UnmetObligation.class, () -> uncounted.with(drift(10, X, Interval.ZERO, new Interval(0, 2))));
    }

    @Test
    void theOnlyRunIsThatOfTheJvm() throws UnmetObligation {
        float seconds = 0;
        for (int step = 0; step < 5000; step++) {
            seconds += 0.1f;
        }
        Knowledge known = nothing(CLOCK).with(new RunFact(5000, 5000, List.of(), 100_000));

        assertEquals(Interval.point(seconds), at(known, 5000));
        assertEquals(Interval.ENTIRE, at(known, 5001));
    }

    @Test
    void rejectsARunThatIsNotTheOnlyOne() {
        Pps forking = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> {})
                .loop(b -> {})
                .loop(b -> b.set("x", b.constant(1)))
                .build();
        Pps anyStart = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.input("x", 0, 1)))
                .loop(b -> {})
                .build();
        Pps sine = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.constant(1)))
                .loop(b -> b.set("x", b.apply(Operation.SIN, b.get("x"))))
                .build();

        for (Pps system : List.of(COUNTER, forking, sine, anyStart)) {
            assertThrows(UnmetObligation.class, () -> nothing(system).with(new RunFact(10, 0, List.of(), 100_000)));
        }
    }

    /** From each of 0 to 100, x falls to 1 or 0, which then take turns. */
    @Test
    void eachStartIsFollowedIntoItsCycle() throws UnmetObligation {
        Pps falling = new PpsBuilder(NumberType.INT, "x")
                .start(b -> b.set("x", b.input("x", 0, 100)))
                .loop(b -> b.set("x", b.apply(Operation.ABS, b.get("x").plus(-1))))
                .build();
        Knowledge known = nothing(falling).with(new RunFact(Long.MAX_VALUE, 0, List.of(), 1_000_000));

        assertEquals(new Interval(0, 2), at(known, 98));
        assertEquals(new Interval(0, 1), at(known, 99));
        assertEquals(new Interval(0, 1), at(known, 1L << 40));
    }

    @Test
    void rejectsRunsThatHaveNotEndedWithinTheirWork() {
        assertThrows(
                UnmetObligation.class, () -> nothing(CLOCK).with(new RunFact(Long.MAX_VALUE, 0, List.of(), 100_000)));
    }

    /** Each step adds up to 2 at a head, and then 1 on the way back there. */
    @Test
    void aFrontierCountsOnlyTheBranchesOutOfAHead() throws UnmetObligation {
        Pps twoLegs = new PpsBuilder(NumberType.INT, "x")
                .start(b -> {})
                .branch(0, 1, b -> b.set("x", b.get("x").plus(b.input("u", 0, 2))))
                .branch(1, 0, b -> b.set("x", b.get("x").plus(1)))
                .build();
        Knowledge known = nothing(twoLegs).with(new FrontierFact(Detail.STANDARD, 10, 100));

        assertEquals(new Interval(10, 30), at(known, 10));
        assertEquals(Interval.ENTIRE, at(known, 11));
        assertThrows(UnmetObligation.class, () -> nothing(twoLegs).with(new FrontierFact(Detail.STANDARD, 10, 15)));
    }

    private static WindowFact window(long first, long last, Interval... sides) {
        return new WindowFact(
                first, last, List.of(new BoxFact(Detail.STANDARD, List.of(new BoxFact.Place(0, Box.of(sides))))));
    }

    @Test
    void aWindowStartsInWhatIsKnownOfItsFirstStep() throws UnmetObligation {
        Pps halving = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.constant(8)))
                .loop(b -> b.set("x", b.get("x").times(0.5)))
                .build();
        Knowledge known = nothing(halving).with(new RunFact(3, 0, List.of(), 100_000));
        Interval unit = new Interval(0, 1);

        assertEquals(unit, at(known.with(window(3, Long.MAX_VALUE, unit)), 1_000_000));
        assertThrows(UnmetObligation.class, () -> known.with(window(2, Long.MAX_VALUE, unit)));
        assertThrows(UnmetObligation.class, () -> known.with(window(4, Long.MAX_VALUE, unit)));
    }

    @Test
    void aWindowThatEndsStopsAtItsLastStep() throws UnmetObligation {
        Pps jumping = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> {})
                .loop(b -> b.set("x", b.constant(1)))
                .build();
        Interval count = new Interval(0, 1);

        assertEquals(Interval.ZERO, at(nothing(jumping).with(window(0, 0, Interval.ZERO, count)), 0));
        assertThrows(UnmetObligation.class, () -> nothing(jumping).with(window(0, 1, Interval.ZERO, count)));
    }
}
