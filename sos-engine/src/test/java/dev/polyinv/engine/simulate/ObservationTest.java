package dev.polyinv.engine.simulate;

import static dev.polyinv.engine.simulate.Systems.X;
import static dev.polyinv.model.NumberType.DOUBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.time.Duration;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class ObservationTest {
    @Test
    void aSearchThatIsCutShortKeepsWhatAnEarlierOneFound() {
        Pps certain = new PpsBuilder(DOUBLE, "x")
                .start(b -> b.set("x", b.input("x", 0, 1)))
                .loop(b -> b.set("x", b.get("x").times(0.5)))
                .loop(b -> b.set("x", b.constant(2)))
                .build();
        Pps system = Systems.appending(certain, 2, Choice.unrealizable("a == b"));
        Property property = Property.bound(0, Quantity.of(X));
        Observation hasty =
                Simulator.explore(system, property, Simulator.Effort.THOROUGH, Work.forTimeout(Duration.ZERO));
        assertTrue(hasty.modelled().objective().orElse(0) < 2, "it never comes to the runs that aren't real");

        Observation both = hasty.keeping(Systems.explore(system, property));
        assertEquals(1, both.real().objective().orElseThrow());
        assertEquals(2, both.modelled().objective().orElseThrow());
        assertEquals(
                new Interval(0, 2),
                Objects.requireNonNull(both.modelled().boxes().get(0)).side(0));
        assertTrue(Objects.requireNonNull(both.samples().get(0)).stream().anyMatch(state -> state.get(0) == 2));
    }
}
