package dev.polyinv.transition;

import static dev.polyinv.model.Arithmetic.JVM;
import static dev.polyinv.model.Arithmetic.REAL;
import static dev.polyinv.model.Comparison.EQUAL;
import static dev.polyinv.model.Comparison.LESS;
import static dev.polyinv.model.Comparison.LESS_OR_EQUAL;
import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.FLOAT;
import static dev.polyinv.model.NumberType.INT;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class BranchBoundsTest {
    private static final Interval WIDE = new Interval(0, 10);
    private static final Optional<Interval> NONE = Optional.empty();

    @Test
    void aStrictGuardStepsToTheNextValueOnlyOfATypeThatHasOne() {
        Consumer<Path> between = b -> {
            b.guard(b.constant(1), LESS, b.get("x"), true);
            b.guard(b.get("x"), LESS, b.constant(4), true);
        };
        assertEquals(range(Math.nextUp(1.0), Math.nextDown(4.0)), after(DOUBLE, WIDE, JVM, between));
        assertEquals(range(Math.nextUp(1f), Math.nextDown(4f)), after(FLOAT, WIDE, JVM, between));
        assertEquals(range(2, 3), after(INT, WIDE, REAL, between));
        assertEquals(range(1, 4), after(DOUBLE, WIDE, REAL, between));
        assertEquals(range(1, 4), after(FLOAT, WIDE, REAL, between));
        assertEquals(NONE, after(DOUBLE, new Interval(4, 5), REAL, between));
        assertEquals(NONE, after(DOUBLE, WIDE, JVM, b -> b.guard(b.get("x"), LESS, b.get("x"), true)));
    }

    @Test
    void overTheRealsOnlyAnInputIsKnownToBeADouble() {
        Function<Term, Condition> belowFour =
                t -> Condition.of(new Inequality(t.exactly().plus(-4), true));
        assertEquals(range(0, 4), after(DOUBLE, WIDE, REAL, b -> b.assume(belowFour.apply(b.get("x")))));
        assertEquals(range(0, Math.nextDown(4.0)), after(DOUBLE, WIDE, REAL, b -> {
            Term u = b.input("u", 0, 10);
            b.assume(belowFour.apply(u));
            b.set("x", u);
        }));
    }

    @Test
    void anEqualityGivesBothEndsAndItsFailureCutsOffOne() {
        assertEquals(range(3, 3), after(INT, WIDE, JVM, b -> b.guard(b.get("x"), EQUAL, b.constant(3), true)));
        assertEquals(range(1, 10), after(INT, WIDE, JVM, b -> b.guard(b.get("x"), EQUAL, b.constant(0), false)));
        assertEquals(range(0, 9), after(INT, WIDE, JVM, b -> b.guard(b.constant(10), EQUAL, b.get("x"), false)));
        assertEquals(NONE, after(INT, WIDE, JVM, b -> b.guard(b.get("x"), EQUAL, b.constant(11), true)));
    }

    @Test
    void aLaterGuardNarrowsWhatWasComputedBefore() {
        assertEquals(range(0, 8), after(DOUBLE, WIDE, JVM, b -> {
            Term u = b.input("u", 0, 10);
            b.set("x", b.get("x").times(2));
            b.guard(b.get("x"), LESS_OR_EQUAL, u, true);
            b.guard(u, LESS_OR_EQUAL, b.constant(4), true);
        }));
    }

    @Test
    void aGuardOnACastNarrowsItsOperandOnlyIfTheCastIsExact() {
        assertEquals(1, beforeCast(FLOAT, DOUBLE));
        assertEquals(10, beforeCast(DOUBLE, FLOAT));
    }

    private static double beforeCast(NumberType from, NumberType to) {
        List<Instruction> body = List.of(
                new Load(0, from),
                new Compute(Operation.CONVERT, to, List.of(0), 0),
                new Constant(to, 1),
                new Guard(LESS_OR_EQUAL, 1, 2, true, 0));
        Branch branch = new Branch("", 0, 0, body, List.of(0));
        return BranchBounds.of(branch, Box.of(WIDE), JVM)
                .orElseThrow()
                .at(0)
                .range()
                .hi();
    }

    @Test
    void anAssumptionRulesOutNaNOnlyIfEachAlternativeReadsTheValue() {
        assertEquals(
                range(-Double.MAX_VALUE, Double.MAX_VALUE),
                after(
                        DOUBLE,
                        Interval.ENTIRE,
                        JVM,
                        b -> b.assume(atMost(
                                b.get("x").exactly().pow(3).plus(b.input("u").exactly()), 0))));
        Consumer<Path> either = b -> {
            b.assume(atMost(b.get("x").exactly(), 0).or(atMost(b.input("u").exactly(), 0)));
            b.guard(b.constant(1), LESS, b.get("x"), false);
        };
        assertEquals(Optional.of(Interval.ENTIRE), after(DOUBLE, Interval.ENTIRE, JVM, either));
        assertEquals(
                NONE, after(DOUBLE, WIDE, JVM, b -> b.assume(atMost(b.get("x").exactly(), -1))));
    }

    @Test
    void aSumOfTwoValuesIsNotSolvedAsIfItWereOne() {
        assertEquals(
                range(0, 7),
                after(
                        DOUBLE,
                        WIDE,
                        JVM,
                        b -> b.assume(atMost(
                                b.get("x").exactly().plus(b.input("u", -5, 5).exactly()), 2))));
    }

    @Test
    void aValueThatMayBeNaNStaysSoAndKeepsItsBranch() {
        assertEquals(range(Integer.MIN_VALUE, Integer.MAX_VALUE), after(INT, Interval.ENTIRE, JVM, b -> {}));
        Consumer<Path> clamped = b -> b.set("x", b.apply(Operation.MIN, b.get("x"), b.constant(1)));
        assertEquals(Optional.of(Interval.ENTIRE), after(DOUBLE, Interval.ENTIRE, JVM, clamped));
        assertEquals(
                NONE,
                after(
                        DOUBLE,
                        Interval.ENTIRE,
                        JVM,
                        b -> b.guard(b.apply(Operation.ABS, b.get("x")), LESS_OR_EQUAL, b.constant(-1), true)));
    }

    private static Condition atMost(Polynomial value, double limit) {
        return Condition.of(Inequality.atMost(value, limit));
    }

    private static Optional<Interval> range(double lo, double hi) {
        return Optional.of(new Interval(lo, hi));
    }

    private static Optional<Interval> after(
            NumberType type, Interval x, Arithmetic arithmetic, Consumer<Path> program) {
        Branch branch =
                new PpsBuilder(type, "x").loop(program).build().branches().get(0);
        return BranchBounds.of(branch, Box.of(x), arithmetic)
                .map(bounds -> bounds.image().side(0));
    }
}
