package dev.polyinv.analyzer;

import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.polyinv.engine.Engine;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.Verdict;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** What a faulty engine might answer must never be reported. */
class DeciderTest {
    private static final Decider DECIDER = new Decider(Settings.DEFAULT, Duration.ofMinutes(1), Optional.empty(), true);

    @Test
    void withholdsAProofOfAnotherSystemPropertyOrArithmetic() {
        Verdict proved = analyse(filter(1), atMost(3), Settings.DEFAULT);
        assertInstanceOf(Verdict.Proved.class, DECIDER.confirmed(filter(1), atMost(3), proved));
        assertThrows(IllegalStateException.class, () -> DECIDER.confirmed(filter(2), atMost(3), proved));
        assertThrows(IllegalStateException.class, () -> DECIDER.confirmed(filter(1), atMost(1), proved));
        Verdict real = analyse(
                filter(1),
                atMost(3),
                new Settings(Arithmetic.REAL, Settings.Strategy.AUTO, Settings.Program.LOCAL, 0, 0));
        assertThrows(IllegalStateException.class, () -> DECIDER.confirmed(filter(1), atMost(3), real));
    }

    @Test
    void withholdsACounterexampleThatIsNoRunOrBreaksNothing() {
        Verdict violated = analyse(filter(2), atMost(3), Settings.DEFAULT);
        assertInstanceOf(Verdict.Violated.class, DECIDER.confirmed(filter(2), atMost(3), violated));
        assertThrows(IllegalStateException.class, () -> DECIDER.confirmed(filter(1), atMost(3), violated));
        assertThrows(IllegalStateException.class, () -> DECIDER.confirmed(filter(2), atMost(5), violated));
    }

    private static Verdict analyse(Pps system, Property property, Settings settings) {
        return Engine.analyse(system, property, List.of(), settings, Work.unlimited(), Progress.SILENT);
    }

    private static Pps filter(double limit) {
        return new PpsBuilder(NumberType.DOUBLE, "y")
                .start(b -> {})
                .loop(b -> b.set("y", b.get("y").times(0.5).plus(b.input("u", -limit, limit))))
                .build();
    }

    private static Property atMost(double limit) {
        return Property.holds(0, Condition.of(Inequality.atMost(Polynomial.variable(0), limit)));
    }
}
