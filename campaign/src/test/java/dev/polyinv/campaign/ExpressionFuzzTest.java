package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.campaign.generate.Dice;
import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.annotation.Assumption;
import dev.polyinv.frontend.annotation.Binding;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.annotation.Scope;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Name;
import dev.polyinv.model.NumberType;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Property.Kind;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Writes random conditions together with their truth at a point, found with decimals and no parser. */
@ExtendWith(Counts.Resolver.class)
class ExpressionFuzzTest {
    private static final int CASES = 5 * Size.FUZZ;
    private static final List<String> NAMES = List.of("x", "s.a[1]", "clock.now()");
    private static final List<String> FRAGMENTS = List.of(
            "(",
            ")",
            "[",
            "]",
            ".",
            ",",
            "^",
            "^64",
            "^-",
            "-",
            "!",
            "/",
            "/0",
            "==",
            "&&",
            "||",
            "abs(",
            "max(",
            "Math.",
            "1e400",
            "1e-400",
            "9999999999",
            "0x1",
            "_",
            "f",
            "²",
            "≤",
            "\u2212",
            "\0",
            "\n",
            "\uD835",
            "this",
            "true");

    private static final Scope SCOPE = new Scope() {
        @Override
        public Optional<Binding> lookup(Name name) {
            return Optional.of(NAMES.indexOf(name.text()))
                    .filter(index -> index >= 0)
                    .map(index -> new Binding.Variable(index, NumberType.FLOAT));
        }

        @Override
        public List<String> names() {
            return NAMES;
        }
    };

    private record Known<T>(String text, T value) {}

    private final Dice dice = new Dice(Size.SEED);
    private final double[] point = new double[NAMES.size()];

    @Test
    void aConditionMeansWhatItsTextSays(Counts counts) {
        int compared = 0;
        for (int i = 0; i < CASES; i++) {
            for (int k = 0; k < point.length; k++) {
                point[k] = (dice.below(9) - 4) / 2.0;
            }
            Known<Boolean> formula = formula(2);
            Kind kind = dice.pick(Kind.HOLDS, Kind.AVOID);
            try {
                Condition bound = Goal.parse(new Claim(kind, formula.text(), 0))
                        .site(0, SCOPE)
                        .condition();
                assertEquals(formula.value() == (kind == Kind.HOLDS), bound.holdsAt(point), formula.text());
                compared++;
            } catch (ExpressionException e) {
                assertTrue(e.getMessage().contains("too large"), e.getMessage());
            }
        }
        counts.add("expressions compared with decimal arithmetic", compared);
        assertTrue(compared > 0.9 * CASES, "only " + compared + " were small enough");
    }

    @Test
    void damagedTextGivesAConditionOrAMessage(Counts counts) {
        for (int i = 0; i < CASES; i++) {
            String text = Damage.of(formula(1).text(), FRAGMENTS, dice);
            assertDoesNotThrow(() -> bindOrExplain(text), text);
            counts.add("damaged expressions");
        }
    }

    private static void bindOrExplain(String text) {
        try {
            Assumption.parse(text).bind(SCOPE);
        } catch (ExpressionException e) {
            assertTrue(e.getMessage().startsWith("at position ") || text.isBlank(), e.getMessage());
        }
    }

    private Known<Boolean> formula(int depth) {
        if (depth == 0 || dice.chance(0.4)) {
            Known<BigDecimal> a = term(2);
            Known<BigDecimal> b = term(1);
            int sign = a.value().compareTo(b.value());
            Known<Boolean> relation = dice.pick(
                    new Known<>("<", sign < 0),
                    new Known<>("<=", sign <= 0),
                    new Known<>(">", sign > 0),
                    new Known<>("≥", sign >= 0),
                    new Known<>("==", sign == 0),
                    new Known<>("!=", sign != 0));
            return new Known<>(a.text() + relation.text() + b.text(), relation.value());
        }
        Known<Boolean> a = formula(depth - 1);
        Known<Boolean> b = formula(depth - 1);
        return dice.pick(
                new Known<>("(" + a.text() + ") && (" + b.text() + ")", a.value() && b.value()),
                new Known<>(a.text() + " || " + b.text(), a.value() || b.value()),
                new Known<>("!(" + a.text() + ")", !a.value()));
    }

    private Known<BigDecimal> term(int depth) {
        if (depth == 0 || dice.chance(0.2)) {
            int k = dice.below(NAMES.size());
            String literal = dice.pick("0", "1", "0.5", "0.1", "2e0");
            return dice.chance(0.7)
                    ? new Known<>(NAMES.get(k), new BigDecimal(point[k]))
                    : new Known<>(literal, new BigDecimal(literal));
        }
        Known<BigDecimal> a = term(depth - 1);
        Known<BigDecimal> b = term(depth - 1);
        String left = "(" + a.text() + ")";
        String right = "(" + b.text() + ")";
        int exponent = dice.below(4);
        return dice.pick(
                new Known<>(a.text() + " + " + b.text(), a.value().add(b.value())),
                new Known<>(a.text() + " - " + right, a.value().subtract(b.value())),
                new Known<>(left + "*" + right, a.value().multiply(b.value())),
                new Known<>(left + "/-4", a.value().multiply(new BigDecimal("-0.25"))),
                new Known<>("-" + left + "^" + exponent, a.value().pow(exponent).negate()),
                new Known<>("abs" + left, a.value().abs()),
                new Known<>("min(" + left + "," + right + ")", a.value().min(b.value())),
                new Known<>("Math.max(" + left + "," + right + ")", a.value().max(b.value())));
    }
}
