package dev.polyinv.engine.simulate;

import static dev.polyinv.engine.simulate.Systems.X;
import static dev.polyinv.engine.simulate.Systems.atMost;
import static dev.polyinv.engine.simulate.Systems.bounded;
import static dev.polyinv.engine.simulate.Systems.explore;
import static dev.polyinv.engine.simulate.Systems.form;
import static dev.polyinv.engine.simulate.Systems.secondOrder;
import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.FLOAT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.engine.simulate.Counterexample.Stretch;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CounterexampleTest {
    private static Counterexample counterexample(Pps system, Property property) {
        return explore(system, property).counterexample().orElseThrow();
    }

    @Test
    void breaksABoundJustUnderTheWorstCaseWithARunThatReplaysInJava() {
        // The impulse response sums to 9.27328.
        Counterexample run = counterexample(secondOrder(FLOAT, 1.5, -0.7).build(), atMost(X, 9.273));
        float x = 0;
        float y = 0;
        for (Stretch stretch : run.inputs()) {
            for (long step = 0; step < stretch.repeat(); step++) {
                float next = x * 1.5f + y * -0.7f + stretch.values().get("u").floatValue();
                y = x;
                x = next;
            }
        }
        assertTrue(x > 9.273);
        assertEquals(Map.of("x", (double) x, "y", (double) y), run.state());
        assertTrue(run.inputs().size() <= 10, run::toString);
    }

    @Test
    void windsAnIntegratorUpWithOneConstantInput() {
        Pps integrator = new PpsBuilder(DOUBLE, "i")
                .start(p -> {})
                .loop(p -> p.set("i", p.get("i").plus(p.input("e", -1, 1).times(0.125))))
                .build();
        assertEquals(
                List.of(new Stretch("", Map.of("e", 1.0), 41, 1)),
                counterexample(integrator, atMost(X, 5)).inputs());
    }

    @Test
    void findsASwitchingSequenceThatTwoStableModesCannotSurvive() {
        PpsBuilder switching = new PpsBuilder(DOUBLE, "x", "y").start(p -> p.set("x", p.constant(1)));
        for (double a : new double[] {1.5, -1.5}) {
            switching.loop(p -> {
                p.set("x", p.get("x").times(a).plus(p.get("y").times(-0.9)));
                p.set("y", p.get("x"));
            });
        }
        Pps system = switching.build();
        Counterexample run = counterexample(system, bounded(system));
        assertFalse(Double.isFinite(run.state().get("x")));
        // The run is one short cycle, apart from its ends.
        List<Stretch> middle = run.inputs().subList(1, run.inputs().size() - 1);
        assertTrue(IntStream.rangeClosed(2, 8)
                .anyMatch(period ->
                        middle.subList(period, middle.size()).equals(middle.subList(0, middle.size() - period))));
    }

    @Test
    void followsSlowGrowthToTheOverflow() {
        Pps slow = new PpsBuilder(DOUBLE, "x")
                .start(p -> p.set("x", p.input("x", 0, 1)))
                .loop(p -> p.set("x", p.get("x").times(1.0002)))
                .build();
        Observation seen = Simulator.explore(slow, bounded(slow), Simulator.Effort.THOROUGH, Work.unlimited());
        double steps = Math.log(Double.MAX_VALUE) / Math.log(1.0002);
        assertEquals(steps, (double) seen.counterexample().orElseThrow().steps(), 0.01 * steps);
        assertTrue(seen.diverges());
    }

    @Test
    void dividesByAParameterThatMayBeZero() {
        Pps scaled = new PpsBuilder(DOUBLE, "x", "k")
                .start(p -> p.set("k", p.input("k", -1, 2)))
                .loop(p -> p.set("x", p.constant(1e-300).dividedBy(p.get("k"))))
                .build();
        assertEquals(0, counterexample(scaled, bounded(scaled)).start().get("k"));
    }

    @Test
    void prefersRoundNumbers() {
        Pps hill = new PpsBuilder(DOUBLE, "x", "y")
                .start(p -> p.set("y", p.input("y", -1, 1)))
                .loop(p -> p.set("x", form(p, 0, 0.6, 0, 0).minus(p.get("y").times(p.get("y")))))
                .build();
        assertEquals(0.3, counterexample(hill, atMost(X, 0.089)).start().get("y"));
    }

    @Test
    void tellsAStrictLimitFromAWeakOne() {
        Pps clamped = new PpsBuilder(DOUBLE, "x")
                .start(p -> {})
                .loop(p -> p.set("x", p.apply(Operation.MIN, p.get("x").plus(0.1), p.constant(3))))
                .build();
        Polynomial excess = X.pow(2).plus(-9);
        assertFalse(explore(clamped, atMost(excess, 0)).counterexample().isPresent());
        Property strict = Property.holds(0, Condition.of(new Inequality(excess, true)));
        assertEquals(Map.of("x", 3.0), counterexample(clamped, strict).state());
    }
}
