package dev.polyinv.transition;

import static dev.polyinv.model.Arithmetic.JVM;
import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.FLOAT;
import static dev.polyinv.model.NumberType.INT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction.Value;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExactFactsTest {
    private static final Detail EXACT = new Detail(0, 8, true);
    private static final Interval UNIT = new Interval(0, 1);

    @Test
    void eachValueOfARealStepIsInItsEnclosure() {
        for (int seed = 0; seed < Integer.getInteger("edges", 5000); seed++) {
            EdgeStep step = new EdgeStep(seed);
            Supplier<String> place = describe(seed, step);
            BranchBounds bounds = BranchBounds.of(step.branch, step.states, JVM, true)
                    .orElseThrow(() -> new AssertionError(place.get()));
            for (int k = 0; k < step.values.size(); k++) {
                assertTrue(
                        !(step.branch.body().get(k) instanceof Value)
                                || bounds.at(k).contains(step.values.get(k)),
                        place);
            }
        }
    }

    @Test
    void someCaseHoldsTheResultsOfARealStep() {
        for (int seed = 0; seed < Integer.getInteger("edges", 5000) / 20; seed++) {
            EdgeStep step = new EdgeStep(seed);
            assertTrue(
                    Transitions.of(step.branch, step.states, JVM, EXACT).stream()
                            .anyMatch(each -> IntStream.range(0, each.dimension())
                                    .allMatch(k -> Enclosure.of(each.image().side(k))
                                            .contains(step.values.get(
                                                    step.branch.results().get(k))))),
                    describe(seed, step));
        }
    }

    private static Supplier<String> describe(int seed, EdgeStep step) {
        return () -> "seed " + seed + ": " + step.branch.body() + " on " + step.states + " gives " + step.values;
    }

    @Test
    void aDampedAverageStaysBetweenItsOperands() {
        Interval range = new Interval(-0.3, 0.7);
        assertEquals(
                range,
                image(
                        DOUBLE,
                        range,
                        (b, y) -> y.plus(b.input("x", -0.3, 0.7).minus(y).times(0.1))));
    }

    @Test
    void anAverageWithAnyGainKeepsItsSignButMayOvershootByAnUlp() {
        BiFunction<Path, Term, Term> average =
                (b, y) -> y.plus(b.input("x", 0, 0.3).minus(y).times(b.input("g", 0, 1)));
        assertEquals(0, image(DOUBLE, new Interval(0, 0.3), average).lo(), 0);
        assertTrue(image(DOUBLE, new Interval(-1, 0.3), average).hi() >= -1 + (0.3 - -1));
    }

    @Test
    void aBlendStaysUnderAPowerOfTwo() {
        assertEquals(UNIT, image(FLOAT, UNIT, (b, y) -> {
            Term keep = b.input("k", 0, 1);
            return keep.times(y).plus(b.constant(1).minus(keep).times(b.input("x", 0, 1)));
        }));
    }

    @Test
    void noMoreIsTakenThanThereIs() {
        assertEquals(UNIT, image(DOUBLE, UNIT, (b, x) -> x.minus(b.apply(Operation.MIN, b.input("n", 0, 9), x))));
    }

    @Test
    void aFractionIsBelowOneOnlyIfTheNumberIsNotNegative() {
        BiFunction<Path, Term, Term> fraction = (b, x) -> x.minus(b.apply(Operation.FLOOR, x));
        assertEquals(new Interval(0, Math.nextDown(1.0)), image(DOUBLE, new Interval(0, 9), fraction));
        assertEquals(UNIT, image(DOUBLE, new Interval(-9, 9), fraction));
    }

    @Test
    void aRemainderIsBelowItsDivisor() {
        BiFunction<Path, Term, Term> degrees = (b, x) -> b.apply(Operation.REMAINDER, x, b.constant(360));
        assertEquals(new Interval(0, Math.nextDown(360f)), image(FLOAT, new Interval(0, 1000), degrees));
        assertEquals(new Interval(0, 359), image(INT, new Interval(0, 1000), degrees));
    }

    private static Interval image(NumberType type, Interval x, BiFunction<Path, Term, Term> update) {
        Branch branch = new PpsBuilder(type, "x")
                .loop(b -> b.set("x", update.apply(b, b.get("x"))))
                .build()
                .branches()
                .get(0);
        return Transitions.of(branch, Box.of(x), JVM, EXACT).stream()
                .map(each -> each.image().side(0))
                .reduce(Interval::hull)
                .orElseThrow();
    }
}
