package dev.polyinv.campaign;

import static dev.polyinv.campaign.Conditions.NAMES;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.campaign.Conditions.Known;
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
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A condition means what it says, and damaged text gives a condition or a message. */
@ExtendWith(Counts.Resolver.class)
class ExpressionFuzzTest {
    private static final int CASES = 5 * Size.FUZZ;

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

    @Test
    void aConditionMeansWhatItsTextSays(Counts counts) {
        List<Boolean> outcomes = Cores.map(Size.seeds(Size.SEED, CASES), seed -> compare(new Dice(seed)));
        int compared = Collections.frequency(outcomes, true);
        counts.add("expressions compared with decimal arithmetic", compared);
        assertTrue(compared > 0.9 * CASES, "only " + compared + " were small enough");
    }

    @Test
    void damagedTextGivesAConditionOrAMessage(Counts counts) {
        Cores.map(Size.seeds(Size.SEED, CASES), seed -> {
            Dice dice = new Dice(seed);
            String text = Damage.of(new Conditions(dice).formula(1).text(), FRAGMENTS, dice);
            assertDoesNotThrow(() -> bindOrExplain(text), text);
            return seed;
        });
        counts.add("damaged expressions", CASES);
    }

    /** False if the condition is past the limits. */
    private static boolean compare(Dice dice) {
        Conditions conditions = new Conditions(dice);
        Known<Boolean> formula = conditions.formula(2);
        Kind kind = dice.pick(Kind.HOLDS, Kind.AVOID);
        try {
            Condition bound = Goal.parse(new Claim(kind, formula.text(), 0))
                    .site(0, SCOPE)
                    .condition();
            assertEquals(formula.value() == (kind == Kind.HOLDS), bound.holdsAt(conditions.point), formula.text());
            return true;
        } catch (ExpressionException e) {
            assertTrue(e.getMessage().contains("too large"), e.getMessage());
            return false;
        }
    }

    private static void bindOrExplain(String text) {
        try {
            Assumption.parse(text).bind(SCOPE);
        } catch (ExpressionException e) {
            assertTrue(e.getMessage().startsWith("at position ") || text.isBlank(), e.getMessage());
        }
    }
}
