package dev.polyinv.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.primitives.ImmutableDoubleArray;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class StepperTest {
    private final Stepper stepper = new Stepper(new PpsBuilder(NumberType.FLOAT, "x")
            .start(b -> {})
            .loop(b -> {
                b.guard(b.get("x"), Comparison.LESS, b.constant(4), true);
                b.set("x", b.get("x").times(0.3f).plus(b.input("u", -1, 1)));
            })
            .build()
            .branches()
            .get(1));

    @Test
    void stepsBitForBitInFloat() {
        assertEquals(Optional.of(ImmutableDoubleArray.of(0.1f * 0.3f + 0.1f)), step(0.1f, 0.1f));
    }

    @Test
    void refusesWhatTheBranchDoesNotAdmit() {
        assertTrue(step(0, 1).isPresent());
        for (double input : new double[] {1.5, 1.5, Double.NaN, 0.1}) {
            assertEquals(Optional.empty(), step(0, input));
        }
        assertEquals(Optional.empty(), step(4, 1));
        assertEquals(Optional.empty(), stepper.step(ImmutableDoubleArray.of(0), Map.of()));
    }

    private Optional<ImmutableDoubleArray> step(double x, double u) {
        return stepper.step(ImmutableDoubleArray.of(x), Map.of("u", u));
    }
}
