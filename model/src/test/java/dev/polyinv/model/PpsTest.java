package dev.polyinv.model;

import static dev.polyinv.model.NumberType.DOUBLE;
import static dev.polyinv.model.NumberType.FLOAT;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Constant;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import java.util.List;
import org.junit.jupiter.api.Test;

class PpsTest {
    @Test
    void tellsParametersFromState() {
        Pps system = new PpsBuilder(DOUBLE, "x", "gain")
                .start(b -> b.set("gain", b.input("gain", 0, 1)))
                .loop(b -> b.set("x", b.get("x").times(b.get("gain"))))
                .build();
        assertFalse(system.isParameter(0));
        assertTrue(system.isParameter(1));
    }

    @Test
    void refusesIllFormedBranches() {
        Input input = new Input("u", DOUBLE, true, 0);
        assertRefused(new Compute(Operation.NEGATE, DOUBLE, List.of(0), 0));
        assertRefused(new Constant(FLOAT, 1), new Compute(Operation.NEGATE, DOUBLE, List.of(0), 0));
        assertRefused(input, input);
        assertRefused(input, new Load(0, DOUBLE));
        assertRefused(new Constant(FLOAT, 1));
    }

    private static void assertRefused(Instruction... body) {
        assertThrows(
                IllegalArgumentException.class,
                () -> new Pps(
                        List.of(new Variable("x", DOUBLE)),
                        List.of(new Location("loop", 0, List.of(0))),
                        List.of(new Branch("", Branch.ENTRY, 0, List.of(body), List.of(body.length - 1)))));
    }
}
