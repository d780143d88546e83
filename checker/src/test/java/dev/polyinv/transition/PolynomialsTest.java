package dev.polyinv.transition;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Transition.Extra;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/**
 * The polynomials that docs/rule-boxes.md gives each operation, over the reals. Stored witnesses refer to cases,
 * extras and hypotheses by position, so their order is part of the certificate format.
 */
class PolynomialsTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial EXTRA = Polynomial.variable(1);
    private static final Interval UNIT = Interval.symmetric(1);
    private static final Interval POSITIVE = new Interval(0, 4);

    @Test
    void aQuotientAndARootAreDefinedByEquations() {
        Transition quotient = only(new Interval(1, 4), b -> b.constant(3).dividedBy(b.get("x")));
        assertEquals(EXTRA.times(3), value(quotient));
        assertEquals(zero(X.times(EXTRA).plus(-1)), quotient.hypotheses());
        Transition root = only(POSITIVE, b -> b.apply(Operation.SQRT, b.get("x")));
        assertEquals(EXTRA, value(root));
        assertEquals(zero(EXTRA.pow(2).minus(X)), root.hypotheses());
    }

    @Test
    void aGuardIsAHypothesisUnlessTheDomainImpliesIt() {
        Transition equal = only(UNIT, b -> {
            b.guard(b.get("x"), Comparison.EQUAL, b.input("u", -1, 1), true);
            b.guard(b.constant(-1), Comparison.LESS_OR_EQUAL, b.get("x"), true);
            return b.get("x");
        });
        assertEquals(zero(EXTRA.minus(X)), equal.hypotheses());
    }

    @Test
    void aClampThatIsNotSplitLiesBeyondBothOperands() {
        assertEquals(
                List.of(X.minus(EXTRA)),
                only(UNIT, b -> b.apply(Operation.MIN, b.get("x"), b.constant(0)))
                        .hypotheses());
        assertEquals(
                List.of(EXTRA.minus(X)),
                only(UNIT, b -> b.apply(Operation.MAX, b.get("x"), b.constant(0)))
                        .hypotheses());
        assertEquals(X, value(only(UNIT, b -> b.apply(Operation.MIN, b.get("x"), b.constant(1)))));
        assertEquals(X, value(only(UNIT, b -> b.apply(Operation.MAX, b.get("x"), b.constant(-1)))));
    }

    @Test
    void anAbsoluteValueIsLinearOnOneSideOfZero() {
        Function<Path, Term> abs = b -> b.apply(Operation.ABS, b.get("x"));
        assertEquals(X, value(only(POSITIVE, abs)));
        assertEquals(X.negate(), value(only(POSITIVE.negate(), abs)));
        assertEquals(EXTRA, value(only(UNIT, abs)));
        assertEquals(List.of("-x0", "x0"), cases(UNIT, 8, abs));
        assertEquals(List.of("x0"), cases(POSITIVE, 8, abs));
        assertEquals(List.of("-x0"), cases(POSITIVE.negate(), 8, abs));
    }

    @Test
    void splitsASignIntoNoMoreCasesThanAllowed() {
        Function<Path, Term> sign = b -> b.apply(Operation.SIGNUM, b.get("x"));
        assertEquals(List.of("-1", "0", "1"), cases(UNIT, 3, sign));
        assertEquals(List.of("-1", "x1"), cases(UNIT, 2, sign));
        assertEquals(List.of("x1"), cases(UNIT, 1, sign));
        // Over the reals x != 0 leaves the range as it is, so the test for zero must not be repeated.
        assertEquals(
                2,
                transitions(POSITIVE, Arithmetic.REAL, new Detail(0, 8), sign).size());
        assertEquals(List.of("0", "1"), cases(POSITIVE, 8, b -> {
            b.guard(b.input("u", 0, 1), Comparison.EQUAL, b.constant(1), true);
            b.guard(b.get("x"), Comparison.LESS, b.constant(9), true);
            return sign.apply(b);
        }));
    }

    @Test
    void splitsAnAssumedDisjunctionOnce() {
        List<Transition> cases = transitions(UNIT, Arithmetic.JVM, Detail.STANDARD, b -> {
            Polynomial x = b.get("x").exactly();
            b.assume(Condition.of(Inequality.atMost(x, -0.5)).or(Condition.of(Inequality.atLeast(x, 0.5))));
            return b.get("x");
        });
        assertEquals(
                List.of(new Interval(-1, -0.5), new Interval(0.5, 1)),
                cases.stream().map(each -> each.image().side(0)).toList());
    }

    @Test
    void aFactorBecomesAnExtraPastDegreeSixteen() {
        assertEquals(X.pow(16), value(only(UNIT, b -> power(b, b.get("x"), 8).times(power(b, b.get("x"), 8)))));
        assertEquals(X.pow(16), value(only(UNIT, b -> power(b, power(b, b.get("x"), 4), 4))));
        Transition product = only(UNIT, b -> power(b, b.get("x"), 9).times(power(b, b.get("x"), 9)));
        assertEquals(EXTRA.times(Polynomial.variable(2)), value(product));
        assertEquals(zero(EXTRA.minus(X.pow(9))), product.hypotheses().subList(0, 2));
        assertEquals(
                EXTRA.times(X), value(only(UNIT, b -> power(b, b.get("x"), 16).times(b.get("x")))));
        assertEquals(
                EXTRA.times(Polynomial.variable(2)),
                value(only(UNIT, b -> power(b, b.get("x"), 16).times(b.get("x").plus(1)))));
        assertEquals(EXTRA.pow(6), value(only(UNIT, b -> power(b, power(b, b.get("x"), 3), 6))));
        assertEquals(
                List.of("reciprocal#3", "pow#2"),
                only(new Interval(1, 2), b -> power(b, b.get("x"), 16).dividedBy(b.get("x"))).extras().stream()
                        .map(Extra::name)
                        .toList());
        Transition sine = transitions(
                        UNIT, Arithmetic.REAL, Detail.STANDARD, b -> b.apply(Operation.SIN, power(b, b.get("x"), 5)))
                .get(0);
        assertEquals(5, value(sine).degree());
    }

    @Test
    void refusesADetailOutsideItsLimits() {
        assertEquals(Detail.MAX_CASES, new Detail(Detail.MAX_ORDER, Detail.MAX_CASES).cases());
        assertThrows(IllegalArgumentException.class, () -> new Detail(Detail.MAX_ORDER + 1, 1));
        assertThrows(IllegalArgumentException.class, () -> new Detail(0, 0));
    }

    private static Term power(Path b, Term base, int exponent) {
        return b.apply(Operation.POW, base, b.constant(exponent));
    }

    private static List<Polynomial> zero(Polynomial p) {
        return List.of(p, p.negate());
    }

    private static Polynomial value(Transition transition) {
        return transition.updates().get(0).value();
    }

    private static List<String> cases(Interval x, int most, Function<Path, Term> next) {
        return transitions(x, Arithmetic.JVM, new Detail(0, most), next).stream()
                .map(each -> value(each).toString())
                .toList();
    }

    private static Transition only(Interval x, Function<Path, Term> next) {
        return transitions(x, Arithmetic.REAL, Detail.RANGES_ONLY, next).get(0);
    }

    private static List<Transition> transitions(
            Interval x, Arithmetic arithmetic, Detail detail, Function<Path, Term> next) {
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x")
                .loop(b -> b.set("x", next.apply(b)))
                .build();
        return Transitions.of(system.branches().get(0), Box.of(x), arithmetic, detail);
    }
}
