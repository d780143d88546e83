package dev.polyinv.engine.simulate;

import static dev.polyinv.engine.simulate.Systems.X;
import static dev.polyinv.engine.simulate.Systems.Y;
import static dev.polyinv.engine.simulate.Systems.bounded;
import static dev.polyinv.engine.simulate.Systems.explore;
import static dev.polyinv.engine.simulate.Systems.form;
import static dev.polyinv.engine.simulate.Systems.range;
import static dev.polyinv.engine.simulate.Systems.secondOrder;
import static dev.polyinv.model.Comparison.LESS;
import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.FLOAT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.engine.loops.LoopText;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorstCaseTest {
    private static void assertReaches(double truth, double seen) {
        assertEquals(truth, seen, 1e-4 * Math.abs(truth));
        assertTrue(seen <= truth + 1e-9 * Math.abs(truth), () -> seen + " is beyond the truth, " + truth);
    }

    private static double highest(Pps system, Polynomial objective) {
        return explore(system, Property.bound(0, Quantity.of(objective)))
                .real()
                .objective()
                .orElseThrow();
    }

    /** The greatest x of the second-order filter from one state: the free response and the impulse response's ℓ1 norm. */
    private static double worstFrom(double x, double y, double a, double b) {
        double[] free = {x, y};
        double[] impulse = {1, 0};
        double forced = 0;
        double worst = x;
        for (int step = 0; step < 1_000_000; step++) {
            forced += Math.abs(impulse[0]);
            free = new double[] {a * free[0] + b * free[1], free[0]};
            impulse = new double[] {a * impulse[0] + b * impulse[1], impulse[0]};
            worst = Math.max(worst, free[0] + forced);
        }
        return worst;
    }

    @ParameterizedTest
    @CsvSource({"1.5, -0.7", "0.9999, 0", "-0.9999, 0", "1.9, -0.99980001"})
    void reachesTheSumOfTheImpulseResponse(double a, double b) {
        Pps filter = secondOrder(DOUBLE, a, b).build();
        assertReaches(worstFrom(0, 0, a, b), range(filter, 1).hi());
    }

    @Test
    void resetsAtTheWorstMoment() {
        Pps filter = secondOrder(DOUBLE, 1.5, -0.7)
                .loop(p -> {
                    p.set("x", p.constant(-6));
                    p.set("y", p.constant(5));
                })
                .build();
        assertReaches(worstFrom(6, -5, 1.5, -0.7), -range(filter, 0).lo());
    }

    @Test
    void reachesEveryRangeOfADenseSystem() {
        int n = 20;
        SplittableRandom random = new SplittableRandom(1);
        double[][] a = new double[n][];
        String[] names = IntStream.range(0, n).mapToObj(k -> "x" + k).toArray(String[]::new);
        Pps dense = new PpsBuilder(DOUBLE, names)
                .start(p -> {})
                .loop(p -> {
                    Term u = p.input("u", -1, 1);
                    for (int row = 0; row < n; row++) {
                        a[row] = random.doubles(n, -0.33, 0.33).toArray();
                        Term sum = u;
                        for (int k = 0; k < n; k++) {
                            sum = sum.plus(p.get(names[k]).times(a[row][k]));
                        }
                        p.set(names[row], sum);
                    }
                })
                .build();
        double[] impulse = IntStream.range(0, n).mapToDouble(k -> 1).toArray();
        double[] sums = new double[n];
        for (int step = 0; step < 2000; step++) {
            double[] next = new double[n];
            for (int row = 0; row < n; row++) {
                sums[row] += Math.abs(impulse[row]);
                for (int k = 0; k < n; k++) {
                    next[row] += a[row][k] * impulse[k];
                }
            }
            impulse = next;
        }
        Observation seen = explore(dense, bounded(dense));
        for (int k = 0; k < n; k++) {
            assertReaches(sums[k], seen.real().boxes().get(0).side(k).hi());
        }
    }

    @Test
    void reachesAQuadraticObjectiveOfAFilter() {
        // The greatest norm is the greatest support over all directions.
        double norm = 0;
        for (double angle = 0; angle < Math.PI; angle += 1e-4) {
            double[] impulse = {1, 0};
            double support = 0;
            for (int step = 0; step < 200; step++) {
                support += Math.abs(Math.cos(angle) * impulse[0] + Math.sin(angle) * impulse[1]);
                impulse = new double[] {0.6 * impulse[0] - 0.7 * impulse[1], impulse[0]};
            }
            norm = Math.max(norm, support);
        }
        double seen = highest(secondOrder(DOUBLE, 0.6, -0.7).build(), X.pow(2).plus(Y.pow(2)));
        assertEquals(norm * norm, seen, 1e-4 * seen);
    }

    @Test
    void reachesTheKnownPeaksOfTheSwitchedSystem() {
        Polynomial dx =
                X.times(0.318).plus(Y.times(0.026)).plus(X.times(X.minus(Y)).times(1e-4));
        Polynomial dy = X.times(0.978).plus(Y.times(0.653)).plus(X.times(Y).times(1e-4));
        assertEquals(2.83297, highest(Systems.switched(), X.pow(2).plus(Y.pow(2))), 2e-4);
        assertEquals(2.77882, highest(Systems.switched(), dx.pow(2).plus(dy.pow(2))), 2e-4);
    }

    @Test
    void findsTheBoundaryOfALoopGuard() {
        Pps doubling = new PpsBuilder(DOUBLE, "x")
                .start(p -> p.set("x", p.input("x", 0, 1)))
                .loop(p -> {
                    p.guard(p.get("x"), LESS, p.constant(5), true);
                    p.set("x", p.get("x").times(2).plus(1));
                })
                .build();
        assertReaches(11, highest(doubling, X));
    }

    @Test
    void searchesTheRimOfAnInitialDisc() {
        Pps shear = new PpsBuilder(DOUBLE, "x", "y")
                .start(p -> {
                    Term x = p.input("x");
                    Term y = p.input("y");
                    p.assume(Condition.of(Inequality.atMost(
                            x.exactly().pow(2).plus(y.exactly().pow(2)), 1)));
                    p.set("x", x);
                    p.set("y", y);
                })
                .loop(p -> {
                    p.set("x", form(p, 0.5, 1.2, 0, 0));
                    p.set("y", p.constant(0));
                })
                .build();
        assertReaches(1.3, highest(shear, X));
    }

    @Test
    void meetsAnEqualityAndADisjunction() {
        Pps line = new PpsBuilder(FLOAT, "x", "y")
                .start(p -> {
                    Term x = p.input("x");
                    Term y = p.input("y");
                    p.assume(Condition.between(1, x.exactly(), 2).or(Condition.between(7, x.exactly(), 7.5)));
                    p.assume(Condition.between(10, x.exactly().plus(y.exactly()), 10));
                    p.set("x", x);
                    p.set("y", y);
                })
                .build();
        assertReaches(9, range(line, 1).hi());
        assertReaches(-2.5, -range(line, 1).lo());
    }

    @Test
    void followsAnInputThatIsTiedToTheState() {
        Pps follower = new PpsBuilder(DOUBLE, "x")
                .start(p -> {})
                .loop(p -> {
                    Term u = p.input("u", -100, 100);
                    p.assume(Condition.between(
                            -0.25, u.exactly().minus(p.get("x").exactly()), 0.25));
                    p.set("x", u.times(0.9));
                })
                .build();
        assertReaches(2.25, highest(follower, X));
    }

    @Test
    void keepsRunsThatTheCodeMayNotTakeOutOfTheRealOnes() {
        Pps counting = new PpsBuilder(DOUBLE, "x")
                .start(p -> {})
                .loop(p -> p.set("x", p.get("x").times(0.5).plus(1)))
                .build();
        Observation threeTimes =
                explore(Systems.appending(counting, 1, new Choice("i < 3", 0, 3)), Systems.atMost(X, 1.8));
        assertEquals(1.75, threeTimes.real().boxes().get(0).side(0).hi());
        assertEquals(2, threeTimes.modelled().boxes().get(0).side(0).hi());
        assertFalse(threeTimes.counterexample().isPresent());

        Pps unknownCall = Systems.appending(counting, 1, new Input("opaque()", DOUBLE, false, 0));
        assertFalse(
                explore(unknownCall, Systems.atMost(X, 1.8)).counterexample().isPresent());
    }

    @Test
    void doesNotTakeAnInfiniteStartForDivergence() {
        Pps minimum = new PpsBuilder(DOUBLE, "x", "least")
                .start(p -> p.set("least", p.constant(Double.POSITIVE_INFINITY)))
                .loop(p -> {
                    p.set("least", p.apply(Operation.MIN, p.get("least"), p.input("u", -1, 1)));
                    p.set("x", p.get("x").times(0.5));
                })
                .build();
        assertFalse(explore(minimum, Systems.atMost(X, 1)).diverges());
    }

    @Test
    void lengthensARunOfANonlinearLoopToItsWorstCase() {
        Pps tuned = new PpsBuilder(DOUBLE, "x", "y", "a")
                .start(p -> p.set("a", p.input("a", -1.5, 1.8)))
                .loop(p -> {
                    p.set(
                            "x",
                            p.get("x")
                                    .times(p.get("a"))
                                    .plus(p.get("y").times(-0.9))
                                    .plus(p.input("u", -1, 1)));
                    p.set("y", p.get("x"));
                })
                .build();
        assertReaches(worstFrom(0, 0, 1.8, -0.9), highest(tuned, X));
    }

    @Test
    void roundsAnObservedObjectiveDown() {
        Pps still = new PpsBuilder(DOUBLE, "x")
                .start(p -> p.set("x", p.constant(0.1)))
                .build();
        // The double nearest to the square of this double is above it.
        assertEquals(Math.nextDown(0.1 * 0.1), highest(still, X.pow(2)));
    }

    @Test
    void givesTheSameObservationEveryTime() {
        Property property = bounded(Systems.switched());
        assertEquals(explore(Systems.switched(), property), explore(Systems.switched(), property));
    }

    /** The same loop in Java reaches 1.96367. Sweeps alone stay 2% short of that. */
    @Test
    void findsTheTimingOfAGainThatVaries() {
        Pps spring = LoopText.parse(
                "x = 0; v = 0\nu in [-1, 1]; dt in [0.005, 0.05]; let w = v + dt*(100*(u - x) - 8*v); v = w; x = x + dt*w");
        Property peak = Property.bound(0, Quantity.of(Polynomial.variable(0)).abs());
        double seen = Simulator.explore(spring, peak, Simulator.Effort.QUICK, Work.unlimited())
                .real()
                .objective()
                .orElseThrow();
        assertTrue(seen >= 0.995 * 1.96367, "it reached " + seen);
    }
}
