package dev.polyinv.engine;

import static dev.polyinv.model.NumberType.DOUBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.Certificate;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.loops.LoopText;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class EngineTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Property BOUNDED = Property.bounded(0, List.of(0));

    @Test
    void provesALimitThatRunsComeArbitrarilyCloseTo() {
        Pps smoother = fromZero(b ->
                b.set("x", b.get("x").times(0.9).plus(b.input("u", -1, 1).times(0.1))));
        Verdict.Proved proved = proved(smoother, Property.holds(0, Condition.between(-1, X, 1)));
        assertEquals("-1 <= x <= 1", proved.invariant());
    }

    @Test
    void givesAClampedIntegratorItsExactRange() {
        Pps integrator = fromZero(b ->
                b.set("x", clamp(b, b.get("x").plus(b.input("e", -1, 1).times(0.1)), 5)));
        assertEquals(
                Interval.symmetric(5),
                proved(integrator, BOUNDED).proof().ranges().get("x"));
    }

    @Test
    void boundsARateLimiterByItsInput() {
        Pps limiter = fromZero(b ->
                b.set("x", b.get("x").plus(clamp(b, b.input("u", -3, 3).minus(b.get("x")), 0.25))));
        assertBound(3, proved(limiter, Property.bound(0, Quantity.of(X).abs())));
    }

    @Test
    void keepsAPopulationFromTurningNegative() {
        Pps logistic = new PpsBuilder(DOUBLE, "x", "r")
                .start(b -> {
                    b.set("x", b.input("x", 0.2, 0.8));
                    b.set("r", b.input("r", 0.5, 3.6));
                })
                .loop(b -> b.set(
                        "x", b.get("r").times(b.get("x")).times(b.constant(1).minus(b.get("x")))))
                .build();
        assertBound(0.9, proved(logistic, Property.bound(0, Quantity.of(X))));
    }

    @Test
    void letsTimeRunOnInsideASineButNowhereElse() {
        Property output = Property.bound(0, Quantity.of(X));
        Pps driven = LoopText.parse("x = 0; t = 0\nx = 0.5 * x + sin(3 * t); t = t + 0.01");
        assertTrue(Interval.symmetric(2)
                .contains(proved(driven, Property.holds(0, Condition.between(-2, X, 2)))
                        .proof()
                        .ranges()
                        .get("x")));
        Pps ramp = LoopText.parse("x = 0; t = 0\nx = 0.5 * x + t; t = t + 0.01");
        assertInstanceOf(Verdict.Unknown.class, analyse(ramp, output));
    }

    @Test
    void boundsARangeWhoseWidthOverflows() {
        Pps huge = LoopText.parse("x in [-1e308, 1e308]; y = 0\ny = 0.5 * x");
        assertEquals(
                Interval.symmetric(1e308),
                proved(huge, BOUNDED).proof().ranges().get("x"));
    }

    @Test
    void callsContradictoryAssumptionsInvalid() {
        Pps emptyStart = startingWith(u -> Condition.between(1, u, 0));
        Pps emptyDisc = startingWith(u -> Condition.of(Inequality.atMost(u.pow(2), -1)));
        Pps emptyInput = fromZero(b -> b.set("x", b.input("u", 1, -1)));
        Certificate stored = proved(startingWith(u -> Condition.between(0, u, 1)), BOUNDED)
                .proof()
                .certificate();
        for (Pps system : List.of(emptyStart, emptyDisc, emptyInput)) {
            assertTrue(assertInstanceOf(Verdict.Invalid.class, analyse(system, BOUNDED))
                    .reason()
                    .contains("`u`"));
            assertThrows(
                    UnmetObligation.class,
                    () -> Engine.recheck(system, BOUNDED, List.of(), stored, false, Work.unlimited()));
        }
    }

    @Test
    void saysThatNaNPassesThroughAClamp() {
        Pps clamped = fromZero(b -> b.set("x", clamp(b, b.input("gain"), 1)));
        String reason = assertInstanceOf(Verdict.Unsupported.class, analyse(clamped, BOUNDED))
                .reason();
        assertTrue(reason.contains("`gain` has no range") && reason.contains("NaN passes through"), reason);
    }

    @Test
    void needsNoRangeForAnInputThatIsTestedForNaN() {
        Pps tested = fromZero(b -> {
            Term u = b.input("u");
            b.guard(u, Comparison.EQUAL, u, true);
            b.set("x", clamp(b, u, 1));
        });
        assertEquals(
                Interval.symmetric(1), proved(tested, BOUNDED).proof().ranges().get("x"));
    }

    @Test
    void blamesMarginalStabilityForARotationThatOnlyTheRealsKeep() {
        Pps rotation = LoopText.parse("x in [0, 1]; y in [0, 1]\nx = 0.5 * x - 0.75 * y; y = x + 0.5 * y");
        String reason = assertInstanceOf(Verdict.Unknown.class, analyse(rotation, BOUNDED))
                .reason();
        assertTrue(reason.contains("marginally stable") && reason.contains("--arithmetic real"), reason);
        Settings real = new Settings(Arithmetic.REAL, Settings.Strategy.SOS, Settings.Program.LOCAL, 2, 0);
        assertInstanceOf(
                Verdict.Proved.class,
                Engine.analyse(rotation, BOUNDED, List.of(), real, Deadline.never(), Progress.SILENT));
    }

    @Test
    void blamesTheTimeWhenThereIsNone() {
        Pps halving = fromZero(b -> b.set("x", b.get("x").times(0.5).plus(1)));
        Verdict verdict = Engine.analyse(
                halving, BOUNDED, List.of(), Settings.DEFAULT, Work.forTimeout(Duration.ZERO), Progress.SILENT);
        assertTrue(assertInstanceOf(Verdict.Unknown.class, verdict).reason().contains("--timeout"));
    }

    @Test
    void aDeadlineThatIsBroughtForwardEndsTheWorkMadeFromIt() {
        Deadline deadline = Deadline.never();
        Work work = deadline.work();
        assertFalse(work.isExhausted());
        deadline.expire();
        assertTrue(deadline.expired());
        assertTrue(work.isExhausted());
    }

    private static Pps startingWith(Function<Polynomial, Condition> assumption) {
        return new PpsBuilder(DOUBLE, "x")
                .start(b -> {
                    Term u = b.input("u");
                    b.assume(assumption.apply(u.exactly()));
                    b.set("x", u);
                })
                .loop(b -> b.set("x", b.get("x").times(0.5)))
                .build();
    }

    private static Pps fromZero(Consumer<Path> step) {
        return new PpsBuilder(DOUBLE, "x").start(b -> {}).loop(step).build();
    }

    private static Term clamp(Path b, Term value, double limit) {
        return b.apply(Operation.MAX, b.constant(-limit), b.apply(Operation.MIN, value, b.constant(limit)));
    }

    private static void assertBound(double truth, Verdict.Proved proved) {
        double bound = proved.proof().bound().orElseThrow();
        assertTrue(bound >= truth && bound <= 1.001 * truth, "bound " + bound);
    }

    private static Verdict.Proved proved(Pps system, Property property) {
        Verdict verdict = analyse(system, property);
        return assertInstanceOf(
                Verdict.Proved.class,
                verdict,
                () -> verdict instanceof Verdict.Unknown unknown ? unknown.reason() : "");
    }

    private static Verdict analyse(Pps system, Property property) {
        return Engine.analyse(system, property, List.of(), Settings.DEFAULT, Deadline.never(), Progress.SILENT);
    }
}
