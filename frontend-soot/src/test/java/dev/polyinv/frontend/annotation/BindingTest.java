package dev.polyinv.frontend.annotation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.frontend.Claim;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Name;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Property;
import dev.polyinv.property.Property.Kind;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BindingTest {
    private static final ImmutableMap<String, Binding> NAMES = ImmutableMap.of(
            "x", new Binding.Variable(0, NumberType.DOUBLE),
            "y", new Binding.Variable(1, NumberType.DOUBLE),
            "gain", new Binding.Variable(2, NumberType.FLOAT),
            "on", new Binding.Flag(3),
            "LIMIT", new Binding.Constant(4),
            "NONE", new Binding.Constant(Double.NaN),
            "s", new Binding.Unusable("`s` is an object."));

    private static final Scope SCOPE = new Scope() {
        @Override
        public Optional<Binding> lookup(Name name) {
            return Optional.ofNullable(NAMES.get(name.text()));
        }

        @Override
        public List<String> names() {
            return NAMES.keySet().asList();
        }
    };

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "-x^2; -9",
                "(-x)^2; 9",
                "x - y - 1; 4",
                "x / 2 / 3; 0.5",
                "x / LIMIT * y; -1.5",
                "0.1 + 0.2; 0.3",
                "x * 10^-2; 0.03",
                "x / abs(-2); 1.5",
                "Math.abs(y) - abs(x); -1",
                "-abs(y)^3; -8",
                "abs(y)^2; 4",
                "abs(abs(y) - x); 1",
                "y * abs(y); -4",
                "min(x, y); -2",
                "Math.max(x, y) * -1; -3",
                "x^0; 1",
                "x² \u2212 2·y³ × 0.5; 17"
            })
    void aTermHasItsExactValueAtThreeAndMinusTwo(String text, BigDecimal value) throws ExpressionException {
        assertEquals(
                Rational.of(value),
                Goal.template(text).objective(SCOPE).orElseThrow().valueAt(new double[] {3, -2}));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "y < 0 < x <= 3; true", "y < 0 < x < 3; false", "x ≥ 3 ∧ y ≤ \u22122; true", "x == 3; true",
                "x != 3; false", "!(x > 3); true", "!(x >= 3 && y < 0); false", "x < 0 && y < 0 || x > 0; true",
                "x < 0 && (y < 0 || x > 0); false", "abs(y) >= 2; true", "abs(y) > 2; false", "on; true",
                "!on || x < 0; false", "on == true; true", "x < Math.PI; true"
            })
    void aRegionToAvoidIsTheComplementOfTheSameCondition(String text, boolean holds) throws ExpressionException {
        double[] point = {3, -2, 0, 1};
        assertEquals(holds, site(Kind.HOLDS, text).condition().holdsAt(point));
        assertEquals(!holds, site(Kind.AVOID, text).condition().holdsAt(point));
    }

    @ParameterizedTest
    @ValueSource(strings = {"# == 0.1", "0.1 == #", "0.1 <= # <= 0.1", "!(# > 0.1) && # >= 1/10"})
    void anAssumptionAdmitsTheValueThatJavaWritesAndNoOther(String text) throws ExpressionException {
        Condition onDouble = Assumption.parse(text.replace("#", "x")).bind(SCOPE);
        Condition onFloat = Assumption.parse(text.replace("#", "gain")).bind(SCOPE);
        assertTrue(onDouble.holdsAt(new double[] {0.1}));
        assertFalse(onDouble.holdsAt(new double[] {Math.nextUp(0.1)}));
        assertFalse(onDouble.holdsAt(new double[] {Math.nextDown(0.1)}));
        assertTrue(onFloat.holdsAt(new double[] {0, 0, 0.1f}));
        assertFalse(onFloat.holdsAt(new double[] {0, 0, Math.nextUp(0.1f)}));
        assertFalse(onFloat.holdsAt(new double[] {0, 0, Math.nextDown(0.1f)}));
    }

    @Test
    void aLimitThatRoundsDownIsNotTightened() throws ExpressionException {
        assertTrue(Assumption.parse("gain <= 0.7").bind(SCOPE).holdsAt(new double[] {0, 0, 0.69999999}));
    }

    @Test
    void aClaimHasNoSuchException() throws ExpressionException {
        assertFalse(site(Kind.HOLDS, "x <= 0.1").condition().holdsAt(new double[] {0.1}));
        assertTrue(site(Kind.HOLDS, "x <= 0.1d").condition().holdsAt(new double[] {0.1}));
    }

    @Test
    void nanSatisfiesNeitherAConditionNorItsNegation() throws ExpressionException {
        assertFalse(Assumption.parse("!(x > 1)").bind(SCOPE).holdsAt(new double[] {Double.NaN}));
        assertFalse(Assumption.parse("x != 1").bind(SCOPE).holdsAt(new double[] {Double.NaN}));
    }

    @Test
    void aVariableThatCancelsOutMustStillBeFinite() throws ExpressionException {
        assertEquals(Set.of(0, 1), site(Kind.HOLDS, "x - x + 0*y <= LIMIT").finite());
    }

    @Test
    void conjunctsSplitChainsButNotChoices() throws ExpressionException {
        List<Assumption> parts =
                Assumption.parse("0 <= x <= 1 && (y < 0 || gain < 0)").conjuncts();
        assertEquals(
                List.of(List.of("x"), List.of("x"), List.of("y", "gain")),
                parts.stream()
                        .map(part -> part.names().stream().map(Name::text).toList())
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "x + gian < 1; position 5 of \"x + gian < 1\": unknown name `gian`. Did you mean `gain`? Names in scope: x, y,",
                "Math.cbrt(x) < 1; The only functions are",
                "x / (2 - 2) < 1; is zero",
                "x < sqrt(1 - 2); root of a negative",
                "x << 2 < 1; only whole constants",
                "x < 1 << 32; such as `1L`",
                "x < NONE; not a real number",
                "s < 1; `s` is an object",
                "x; not a boolean",
                "(x^9)^9 < 1; degree",
                "((1e300^64)^64)^64 < x; too large",
                "(x + y + gain + on + 0.1)^60 < 1; too large"
            })
    void aFaultNamesItsCause(String text, String cause) {
        String message = assertThrows(ExpressionException.class, () -> site(Kind.HOLDS, text))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void choicesThatMultiplyWithoutEndAreRefused() {
        StringBuilder text = new StringBuilder("x < 0");
        for (int i = 1; i < 40; i++) {
            text.append(" || x > ").append(i).append(" && y < ").append(i);
        }
        String message = assertThrows(ExpressionException.class, () -> site(Kind.HOLDS, text.toString()))
                .getMessage();
        assertTrue(message.contains("too large"), message);
    }

    private static Property.Site site(Kind kind, String text) throws ExpressionException {
        return Goal.parse(new Claim(kind, text, 0)).site(0, SCOPE);
    }
}
