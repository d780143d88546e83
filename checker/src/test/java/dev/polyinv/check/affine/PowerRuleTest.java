package dev.polyinv.check.affine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.certificate.PowerFact;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.Stepper;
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
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PowerRuleTest {
    private static final Timing TURNS = new Timing(Horizon.FOREVER, ImmutableSortedSet.of(0));

    /** From x in [-100, 100], x′ = x / 2 + u. So |x| reaches 2 + 98 / 2ⁿ. */
    private static final Pps HALVING = new PpsBuilder(NumberType.DOUBLE, "x")
            .start(b -> b.set("x", b.input("x", -100, 100)))
            .loop(b -> b.set("x", b.get("x").times(0.5).plus(b.input("u", -1, 1))))
            .build();

    private static final Box WIDE = Box.of(Interval.symmetric(101));

    private static Knowledge nothing(Pps system) {
        return Knowledge.none(system, TURNS, Arithmetic.JVM, Work.unlimited());
    }

    private static PowerFact fact(long last, Box box, List<Polynomial> forms, int stride) {
        return new PowerFact(Detail.STANDARD, 0, 0, last, box, forms, stride, 0);
    }

    private static Interval at(Knowledge known, long step) {
        return known.throughout(0, new Horizon(step, step)).box().side(0);
    }

    @Test
    void eachStepHasItsOwnWorstCase() throws UnmetObligation {
        Knowledge known = nothing(HALVING).with(fact(Long.MAX_VALUE, WIDE, List.of(), 64));

        for (long step : new long[] {0, 1, 5, 20, 63, 64, 1L << 50}) {
            double worst = 2 + 98 * Math.pow(0.5, (double) step);
            assertTrue(at(known, step).hi() >= worst);
            assertEquals(worst, at(known, step).hi(), 1e-9);
        }
    }

    @Test
    void aBoundHoldsOnlyOfItsOwnSteps() throws UnmetObligation {
        Certificate certificate = new Certificate(
                Arithmetic.JVM, List.of(fact(10, WIDE, List.of(), 11)), OptionalDouble.of(2 + 98 / 32.0 + 1e-9));
        Property bound = Property.bound(0, Quantity.of(Polynomial.variable(0)));

        assertTrue(Checker.check(HALVING, bound.with(TURNS.over(new Horizon(5, 10))), certificate, () -> false)
                .bound()
                .isPresent());
        for (Horizon other : List.of(new Horizon(4, 10), new Horizon(5, 11), Horizon.FOREVER)) {
            assertThrows(
                    UnmetObligation.class,
                    () -> Checker.check(HALVING, bound.with(TURNS.over(other)), certificate, () -> false));
        }
    }

    /** 2 + 98 / 2ⁿ is at most 3 from n = 7 on. */
    @Test
    void rejectsASettlingStepThatIsTooEarlyOrNoStep() throws UnmetObligation {
        Knowledge known = nothing(HALVING).with(fact(Long.MAX_VALUE, WIDE, List.of(), 64));
        List<Property.Site> sites = Property.holds(0, Condition.between(-3, Polynomial.variable(0), 3))
                .sites();
        Property settles = new Property(Property.Kind.SETTLES, sites, Optional.empty(), TURNS);

        assertEquals(
                7,
                Checker.conclude(known, settles, OptionalDouble.of(7)).bound().orElseThrow());
        for (double wrong : new double[] {6, 7.5, -1, 1e300}) {
            assertThrows(UnmetObligation.class, () -> Checker.conclude(known, settles, OptionalDouble.of(wrong)));
        }
        Property uncounted = settles.with(Timing.NONE);
        assertThrows(UnmetObligation.class, () -> Checker.conclude(known, uncounted, OptionalDouble.of(7)));
    }

    @Test
    void rejectsCorruptedFacts() {
        Polynomial x = Polynomial.variable(0);
        for (PowerFact corrupted : List.of(
                fact(10, Box.of(Interval.symmetric(99)), List.of(), 11),
                fact(10, Box.of(new Interval(-101, Double.POSITIVE_INFINITY)), List.of(), 11),
                fact(10, Box.entire(2), List.of(), 11),
                fact(10, WIDE, List.of(x.times(x)), 11),
                fact(10, WIDE, List.of(x.plus(1)), 11),
                fact(10, WIDE, List.of(), 0),
                fact(-1, WIDE, List.of(), 11),
                fact(1L << 60, WIDE, List.of(), 11),
                new PowerFact(Detail.STANDARD, 1, 0, 10, WIDE, List.of(), 11, 0))) {
            assertThrows(UnmetObligation.class, () -> nothing(HALVING).with(corrupted), corrupted::toString);
        }
    }

    @Test
    void aSumNeedsALastStep() throws UnmetObligation {
        Pps sum = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> {})
                .loop(b -> b.set("x", b.get("x").plus(b.input("u", -1, 1))))
                .build();
        Box box = Box.of(Interval.symmetric(1.01e6));

        assertEquals(
                1e6,
                at(nothing(sum).with(fact(999_999, box, List.of(), 1000)), 999_999)
                        .hi(),
                2);
        assertThrows(UnmetObligation.class, () -> nothing(sum).with(fact(1_020_000, box, List.of(), 1000)));
        assertThrows(UnmetObligation.class, () -> nothing(sum).with(fact(Long.MAX_VALUE, box, List.of(), 1000)));
    }

    @Test
    void aTurnThatDoesNothingKeepsTheStartPossible() throws UnmetObligation {
        Pps pausing = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> b.set("x", b.constant(100)))
                .loop(b -> b.set("x", b.get("x").times(0.5)))
                .loop(b -> {})
                .build();

        assertTrue(at(nothing(pausing).with(fact(50, WIDE, List.of(), 51)), 50).contains(100));
    }

    /** Floats make rounding errors that a missing term would show in. Runs come to the loop at step 0 or at step 1. */
    @Test
    void realRunsStayInTheirSpans() throws UnmetObligation {
        SplittableRandom dice = new SplittableRandom(1);
        Timing timing = new Timing(Horizon.FOREVER, ImmutableSortedSet.of(0, 1));
        Polynomial difference = Polynomial.variable(0).minus(Polynomial.variable(1));
        for (int trial = 0; trial < 20; trial++) {
            float cos = (float) dice.nextDouble(-0.7, 0.7);
            float sin = (float) Math.sqrt(dice.nextDouble(0.9, 1) - cos * cos);
            float push = dice.nextInt(2);
            Pps system = new PpsBuilder(NumberType.FLOAT, "x", "y")
                    .start(b -> b.set("x", b.constant(3)))
                    .branch(Branch.ENTRY, 1, b -> b.set("y", b.constant(1)))
                    .branch(1, 0, b -> b.set("x", b.get("y").plus(b.input("u", -1, 1))))
                    .loop(b -> {
                        PpsBuilder.Term x = b.get("x");
                        b.set("x", x.times(cos).minus(b.get("y").times(sin)));
                        b.set(
                                "y",
                                x.times(sin)
                                        .plus(b.get("y").times(cos))
                                        .plus(b.input("u", -1, 1).times(push)));
                    })
                    .build();
            Box box = Box.of(Interval.symmetric(1000), Interval.symmetric(1000));
            Knowledge known = Knowledge.none(system, timing, Arithmetic.JVM, Work.unlimited())
                    .with(fact(200, box, List.of(difference), trial % 2 == 0 ? 201 : 7 + trial));
            follow(known, List.of(0), dice);
            follow(known, List.of(1, 2), dice);
        }
    }

    private static void follow(Knowledge known, List<Integer> approach, SplittableRandom dice) {
        ImmutableDoubleArray state = ImmutableDoubleArray.of();
        for (int step = 0; step <= 200; step++) {
            Branch branch = known.system().branches().get(step < approach.size() ? approach.get(step) : 3);
            state = new Stepper(branch)
                    .step(state, Map.of("u", dice.nextBoolean() ? 1.0 : -1.0))
                    .orElseThrow();
            Region region = known.throughout(branch.to(), new Horizon(step, step));
            assertTrue(
                    region.box().contains(state.toArray()) && new Condition(region.clauses()).holdsAt(state.toArray()));
        }
    }
}
