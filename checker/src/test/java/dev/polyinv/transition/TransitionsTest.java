package dev.polyinv.transition;

import static dev.polyinv.model.Arithmetic.JVM;
import static dev.polyinv.model.Arithmetic.REAL;
import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.FLOAT;
import static dev.polyinv.model.NumberType.INT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.sublevel.CommonDenominator;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Value;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Transition.Extra;
import dev.polyinv.transition.Transition.Update;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class TransitionsTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Interval UNIT = Interval.symmetric(1);

    /** Square roots are irrational, so the test's own value for one is off by far less than this share. */
    private static final double ROOT_SLACK = 1e-60;

    @Test
    void someTransitionCoversEachRealStep() {
        List<Operation> arithmetic =
                List.of(Operation.ADD, Operation.SUBTRACT, Operation.MULTIPLY, Operation.DIVIDE, Operation.CONVERT);
        for (int seed = 0; seed < Integer.getInteger("branches", 6000); seed++) {
            RandomBranch step = new RandomBranch(seed, seed % 3 == 0 ? arithmetic : List.of(Operation.values()));
            String place = "seed " + seed;
            BranchBounds bounds =
                    BranchBounds.of(step.branch, step.states, JVM).orElseThrow(() -> new AssertionError(place));
            for (int position = 0; position < step.branch.body().size(); position++) {
                assertTrue(
                        !(step.branch.body().get(position) instanceof Value)
                                || bounds.at(position).contains(step.values[position]),
                        place);
            }
            Detail detail = new Detail(seed % 7, 1 + seed % 5, false, seed % 2 == 0 && seed % 7 != 1);
            assertTrue(
                    Transitions.of(step.branch, step.states, JVM, detail).stream()
                            .anyMatch(each -> covers(each, step)),
                    place);
        }
    }

    private static boolean covers(Transition transition, RandomBranch step) {
        List<Polynomial> point = new ArrayList<>();
        for (int k = 0; k < RandomBranch.DIMENSION; k++) {
            if (!Enclosure.of(transition.domain().side(k)).contains(step.values[k])) {
                return false;
            }
            point.add(Polynomial.constant(step.values[k]));
        }
        double slack = 0;
        for (Extra extra : transition.extras()) {
            Rational value = reciprocal(transition, extra, point).orElseGet(() -> valueOf(extra, step));
            if (value == null || !transition.domain().side(point.size()).contains(Interval.around(value))) {
                return false;
            }
            point.add(Polynomial.constant(value));
            slack += extra.name().startsWith("root") ? ROOT_SLACK : 0;
        }
        Function<Polynomial, Rational> at = p -> p.substitute(point::get).constantTerm();
        for (Polynomial hypothesis : transition.hypotheses()) {
            if (at.apply(hypothesis).floorDouble() < -slack) {
                return false;
            }
        }
        for (int k = 0; k < RandomBranch.DIMENSION; k++) {
            Update update = transition.updates().get(k);
            double result = step.values[step.branch.results().get(k)];
            if (!Enclosure.of(update.range()).contains(result)
                    || (update.isFinite()
                            && at.apply(update.value())
                                            .minus(Rational.of(result))
                                            .abs()
                                            .ceilingDouble()
                                    > update.error() + slack)) {
                return false;
            }
        }
        return true;
    }

    /** A lifted reciprocal is that of a polynomial in the earlier variables. */
    private static Optional<Rational> reciprocal(Transition transition, Extra extra, List<Polynomial> earlier) {
        return CommonDenominator.divisor(transition.hypotheses(), earlier.size())
                .filter(divisor -> extra.name().startsWith("reciprocal"))
                .map(divisor -> divisor.substitute(earlier::get).constantTerm())
                .filter(divisor -> divisor.signum() != 0)
                .map(Rational.ONE::dividedBy);
    }

    private static Rational valueOf(Extra extra, RandomBranch step) {
        boolean root = extra.name().startsWith("root");
        if (root || extra.name().startsWith("reciprocal")) {
            List<Integer> operands = ((Compute) step.branch.body().get(extra.position())).operands();
            if (root && operands.size() == 2) {
                BigDecimal squares = operands.stream()
                        .map(k -> new BigDecimal(step.values[k]).pow(2))
                        .reduce(BigDecimal.ZERO, BigDecimal::add);
                return Rational.of(squares.sqrt(new MathContext(400)));
            }
            double operand = step.values[operands.get(root ? 0 : 1)];
            if (!Double.isFinite(operand) || (root ? operand < 0 : operand == 0)) {
                return null;
            }
            return root
                    ? Rational.of(new BigDecimal(operand).sqrt(new MathContext(400)))
                    : Rational.ONE.dividedBy(Rational.of(operand));
        }
        if (extra.name().matches("(remainder|scale)#.*")
                && step.branch.body().get(extra.position()) instanceof Compute compute
                && compute.type().isWhole()) {
            long a = (long) step.values[compute.operands().get(0)];
            long b = (long) step.values[compute.operands().get(1)];
            return Rational.of(
                    switch (compute.operation()) {
                        case SHIFT_RIGHT -> Math.scalb(1.0, (int) -b);
                        case FLOOR_DIVIDE, FLOOR_MOD -> (double) Math.floorMod(a, b);
                        default -> (double) (a % b);
                    });
        }
        double value = step.values[extra.position()];
        return Double.isFinite(value) ? Rational.of(value) : null;
    }

    @Test
    void chargesForAbsorptionOnTheJvmAlone() {
        Consumer<Path> absorb = b -> b.set("x", b.get("x").plus(1e16).plus(-1e16));
        Update update =
                only(DOUBLE, new Interval(0, 1.5), JVM, absorb).updates().get(0);
        assertEquals(X, update.value());
        assertEquals(1, update.error(), 1e-15);
        assertEquals(
                0,
                only(DOUBLE, new Interval(0, 1.5), REAL, absorb)
                        .updates()
                        .get(0)
                        .error());
    }

    @Test
    void givesAClampItsExactLimit() {
        Transition unclamped = only(FLOAT, Interval.symmetric(5), JVM, b -> {
            Term sum = b.get("x").plus(b.input("e", -1, 1).times(0.1));
            b.guard(b.constant(5), Comparison.LESS, sum, false);
            b.set("x", sum);
        });
        assertEquals(5, unclamped.image().side(0).hi());
    }

    @Test
    void readsNothingFromAFalseComparisonThatNaNWouldFail() {
        Consumer<Path> clamp = b -> {
            Term u = b.input("u");
            b.guard(b.constant(1), Comparison.LESS, u, false);
            b.guard(u, Comparison.LESS, b.constant(-1), false);
            b.set("x", u);
        };
        assertFalse(only(DOUBLE, UNIT, JVM, clamp).updates().get(0).isFinite());
        Consumer<Path> tested = b -> {
            Term u = b.input("u");
            b.guard(b.apply(Operation.ABS, u), Comparison.LESS_OR_EQUAL, b.constant(1), true);
            b.set("x", u);
        };
        Branch branch =
                new PpsBuilder(DOUBLE, "x").loop(tested).build().branches().get(0);
        assertEquals(
                UNIT,
                BranchBounds.of(branch, Box.of(UNIT), JVM).orElseThrow().image().side(0));
    }

    @Test
    void dropsOnlyBranchesThatCannotBeTaken() {
        assertEquals(
                0,
                all(DOUBLE, UNIT, JVM, b -> b.guard(b.constant(1), Comparison.LESS, b.get("x"), true))
                        .size());
        assertEquals(
                1,
                all(DOUBLE, UNIT, JVM, b -> b.guard(b.constant(1), Comparison.LESS_OR_EQUAL, b.get("x"), true))
                        .size());
        assertEquals(
                0,
                all(DOUBLE, UNIT, JVM, b -> b.guard(b.get("x"), Comparison.EQUAL, b.get("x"), false))
                        .size());
    }

    @Test
    void boundsAnEllipseThatHasNoBox() {
        Interval side = only(DOUBLE, UNIT, JVM, b -> {
                    Term u = b.input("u");
                    Polynomial p = u.exactly().plus(-2);
                    Polynomial q = b.input("v").exactly();
                    b.assume(Condition.of(
                            Inequality.atMost(p.pow(2).plus(p.times(q)).plus(q.pow(2)), 3)));
                    b.set("x", u);
                })
                .image()
                .side(0);
        assertEquals(0, side.lo(), 1e-12);
        assertEquals(4, side.hi(), 1e-12);
    }

    @Test
    void followsASineClosely() {
        Update sine = only(DOUBLE, UNIT, JVM, b -> b.set("x", b.apply(Operation.SIN, b.get("x"))))
                .updates()
                .get(0);
        // The best polynomial of degree 5 is off by about 1 / (2^6 7!) = 3.1e-6.
        assertEquals(5, sine.value().degree());
        assertTrue(sine.error() > 2.9e-6 && sine.error() < 1e-5, "error " + sine.error());
    }

    @Test
    void splitsASaturationIntoItsThreeCases() {
        List<Transition> cases = all(
                DOUBLE,
                Interval.symmetric(3),
                JVM,
                b -> b.set(
                        "x",
                        b.apply(Operation.MAX, b.apply(Operation.MIN, b.get("x"), b.constant(1)), b.constant(-1))));
        assertEquals(
                List.of("-1", "1", "x0"),
                cases.stream()
                        .map(each -> each.updates().get(0).value().toString())
                        .sorted()
                        .toList());
    }

    @Test
    void forgetsAnIntThatMayWrap() {
        Consumer<Path> count = b -> b.set("x", b.get("x").plus(1));
        assertEquals(
                X.plus(1),
                only(INT, new Interval(0, 10), JVM, count).updates().get(0).value());
        assertEquals(
                Integer.MIN_VALUE,
                only(INT, new Interval(0, Integer.MAX_VALUE), JVM, count)
                        .image()
                        .side(0)
                        .lo());
    }

    @Test
    void keepsRepeatedSquaringSmall() {
        Transition squared = only(DOUBLE, UNIT, JVM, b -> {
            Term value = b.get("x");
            for (int i = 0; i < 40; i++) {
                value = value.times(value).plus(-0.5);
            }
            b.set("x", value);
        });
        assertTrue(squared.updates().get(0).value().degree() <= 16);
    }

    private static Transition only(NumberType type, Interval x, Arithmetic arithmetic, Consumer<Path> program) {
        List<Transition> transitions = all(type, x, arithmetic, program);
        assertEquals(1, transitions.size());
        return transitions.get(0);
    }

    private static List<Transition> all(NumberType type, Interval x, Arithmetic arithmetic, Consumer<Path> program) {
        Branch branch =
                new PpsBuilder(type, "x").loop(program).build().branches().get(0);
        return Transitions.of(branch, Box.of(x), arithmetic, Detail.STANDARD);
    }
}
