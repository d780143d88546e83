package dev.polyinv.analyzer.replay;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.NumberType;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatementsTest {
    @Test
    void foldsASquareWaveIntoALoop() {
        assertEquals(
                List.of("c;", "for (int round = 0; round < 3; round++) {\n    a;\n    b;\n}", "a;"),
                Statements.fold(List.of("c;", "a;", "b;", "a;", "b;", "a;", "b;", "a;")));
    }

    @Test
    void writesLiteralsOfTheRightType() {
        assertEquals("0.1f", Statements.literal(new Constant(NumberType.FLOAT, 0.1f)));
        assertEquals("9223372036854775806L", Statements.literal(Term.of(Long.MAX_VALUE - 1)));
        assertEquals("-0.0", Statements.literal(new Constant(NumberType.DOUBLE, -0.0)));
        assertEquals(
                "Float.NEGATIVE_INFINITY",
                Statements.literal(new Constant(NumberType.FLOAT, Double.NEGATIVE_INFINITY)));
    }
}
