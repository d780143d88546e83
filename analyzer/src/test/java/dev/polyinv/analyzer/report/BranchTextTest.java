package dev.polyinv.analyzer.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class BranchTextTest {
    @Test
    void givesGuardsAndPolynomialUpdates() {
        BranchText text = loop(b -> {
            b.guard(b.get("x").times(b.get("x")), Comparison.LESS, b.constant(1), false);
            b.set("x", b.get("x").plus(b.get("y")).times(0.5).plus(b.input("u", -1, 2)));
        });
        assertEquals(
                new BranchText(
                        List.of("double u"),
                        List.of(),
                        List.of("x^2 >= 1", "-1 <= u <= 2"),
                        List.of("x' = 0.5*x + 0.5*y + u")),
                text);
    }

    @Test
    void namesWhatIsNoPolynomial() {
        BranchText text = loop(b -> b.set(
                "y", b.apply(Operation.SIN, b.get("x")).dividedBy(b.get("y").plus(2))));
        assertEquals(List.of("t1 = sin(x)", "t2 = t1 / (2 + y)"), text.definitions());
        assertEquals(List.of("y' = t2"), text.updates());
    }

    @Test
    void repeatedSquaringStaysShort() {
        BranchText text = loop(b -> {
            PpsBuilder.Term value = b.get("x");
            for (int i = 0; i < 40; i++) {
                value = value.times(value).plus(b.get("y"));
            }
            b.set("x", value);
        });
        assertTrue(text.toString().length() < 10_000, text.toString());
    }

    private static BranchText loop(Consumer<PpsBuilder.Path> body) {
        Pps system = new PpsBuilder(NumberType.DOUBLE, "x", "y").loop(body).build();
        return BranchText.of(system, system.branches().get(0));
    }
}
