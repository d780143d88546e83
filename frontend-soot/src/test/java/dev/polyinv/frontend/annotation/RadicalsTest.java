package dev.polyinv.frontend.annotation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.explore.Bindings;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.model.Branch;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.Stepper;
import dev.polyinv.property.Property.Kind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Quotients and roots, against decimal arithmetic of 120 digits. */
class RadicalsTest {
    private static final MathContext DIGITS = new MathContext(120);
    private static final BigDecimal TIE = new BigDecimal("1e-50");

    /** The value is null where it is undefined. */
    private record Known(String text, BigDecimal value) {}

    private final Bindings scope = new Bindings(List::of);

    RadicalsTest() {
        scope.put("x", new Binding.Variable(0, NumberType.DOUBLE));
        scope.put("y", new Binding.Variable(1, NumberType.DOUBLE));
    }

    @Test
    void aComparisonHoldsJustWhereItIsDefinedAndTrue() throws ExpressionException {
        int ties = 0;
        for (int seed = 0; seed < 1500; seed++) {
            Random random = new Random(seed);
            double[] point = {random.nextInt(-2, 5), random.nextInt(-1, 3)};
            Known left = term(2, point, random);
            Known right = term(1, point, random);
            boolean defined = left.value != null && right.value != null;
            int sign = defined ? sign(left.value.subtract(right.value)) : 0;
            ties += defined && sign == 0 ? 1 : 0;
            for (var relation : Map.of(" < ", sign < 0, " <= ", sign <= 0, " == ", sign == 0)
                    .entrySet()) {
                String text = left.text + relation.getKey() + right.text;
                Kind kind = seed % 2 == 0 ? Kind.HOLDS : Kind.AVOID;
                assertEquals(
                        defined && relation.getValue() == (kind == Kind.HOLDS),
                        Goal.parse(new Claim(kind, text, 0))
                                .site(0, scope)
                                .condition()
                                .holdsAt(point),
                        kind + " " + text + " at " + point[0] + ", " + point[1]);
            }
        }
        assertTrue(ties > 50, "ties tell a strict comparison from the other");
    }

    @Test
    void anOverestimateIsNeverTooLowAndIsClose() throws ExpressionException {
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x", "y")
                .start(b -> b.set("x", b.constant(0)))
                .loop(b -> b.set("x", b.get("x")))
                .build();
        int close = 0;
        for (int seed = 0; seed < 2000; seed++) {
            Random random = new Random(seed);
            double x = random.nextDouble(-1, 4);
            double[] point = {x, seed % 4 == 0 ? Math.nextUp(x) : random.nextDouble(3)};
            Known term = term(3, point, random);
            if (term.value != null) {
                Branch step = Goal.parse(new Claim(Kind.BOUND, term.text, 0))
                        .overestimate(system, Set.of(0), scope)
                        .from(0)
                        .get(0);
                double estimate = new Stepper(step)
                        .step(ImmutableDoubleArray.of(point[0], point[1], 0), Map.of())
                        .orElseThrow()
                        .get(2);
                assertTrue(
                        !Double.isFinite(estimate) || sign(new BigDecimal(estimate).subtract(term.value)) >= 0,
                        term.text + " of seed " + seed);
                close += estimate - term.value.doubleValue() <= 1e-12 * (1 + Math.abs(estimate)) ? 1 : 0;
            }
        }
        assertTrue(close > 1400, close + " are close");
    }

    private static int sign(BigDecimal value) {
        return value.abs().compareTo(TIE) < 0 ? 0 : value.signum();
    }

    private static Known term(int depth, double[] point, Random random) {
        if (depth == 0) {
            int variable = random.nextInt(2);
            return new Known(variable == 0 ? "x" : "y", new BigDecimal(point[variable]));
        }
        Known a = term(depth - 1, point, random);
        Known b = term(random.nextInt(depth), point, random);
        boolean both = a.value != null && b.value != null;
        return switch (random.nextInt(7)) {
            case 0 -> new Known("(" + a.text + " - " + b.text + ")", both ? a.value.subtract(b.value) : null);
            case 1 -> new Known("(" + a.text + " * " + b.text + ")", both ? a.value.multiply(b.value) : null);
            case 2, 3 ->
                new Known(
                        "(" + a.text + " / " + b.text + ")",
                        both && sign(b.value) != 0 ? a.value.divide(b.value, DIGITS) : null);
            case 4 ->
                new Known(
                        "(abs(" + a.text + ") + 0.1)",
                        a.value == null ? null : a.value.abs().add(new BigDecimal("0.1")));
            default ->
                new Known(
                        "sqrt(" + a.text + ")",
                        a.value == null || sign(a.value) < 0
                                ? null
                                : a.value.abs().sqrt(DIGITS));
        };
    }
}
