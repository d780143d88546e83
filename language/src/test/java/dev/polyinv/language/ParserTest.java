package dev.polyinv.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParserTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "x",
                "this.x",
                "s.a1",
                "c[0][4]",
                "result[0]",
                "in[]",
                "rows[][2]",
                "clock.elapsed()",
                "arg0",
                "local3",
                "adc.read(f(1),2)",
                "Math.random()",
                "z.abs()",
                "abs",
                "größe",
                "θ",
                "$a_1"
            })
    void aNameKeepsItsSpelling(String name) throws ExpressionException {
        assertEquals(name, ((Name) Parser.term(name)).text());
    }

    @Test
    void namesComeWithTheirPositionsAndWithoutSpaces() throws ExpressionException {
        List<Name> names =
                Parser.formula("abs(s . a [ 1 ]) <= Math.PI * y").names().toList();
        assertEquals(List.of("s.a[1]", "y"), names.stream().map(Name::text).toList());
        assertEquals(List.of(4, 30), names.stream().map(Name::position).toList());
    }

    @ParameterizedTest
    @CsvSource({
        "0.1, 0.1",
        ".5, 0.5",
        "5., 5",
        "1_000L, 1000",
        "2.5e-3, 0.0025",
        "1E+2, 100",
        "1e\u22122, 0.01",
        "2f, 2",
        "0.1f, 0.100000001490116119384765625",
        "0.1d, 0.1000000000000000055511151231257827021181583404541015625"
    })
    void aLiteralIsExact(String text, BigDecimal value) throws ExpressionException {
        assertEquals(0, value.compareTo(((NumberExpression.Literal) Parser.term(text)).value()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "x <=;           5; found the end",
                "x <= (1;        8; expected `)`",
                "x = 1;          3; Write `==`",
                "x < 1 & y < 1;  7; Write `&&`",
                "|x| < 1;        1; abs(x)",
                "x**2 < 1;       2; x^2",
                "2x < 1;         2; product with `*`",
                "x < 0,5;        6; decimals with a point",
                "x^y < 1;        3; whole number",
                "x^0.5 < 1;      3; whole number",
                "x^65 < 1;       3; at most 64",
                "x^2^3 < 1;      4; parentheses",
                "x < 1e999999999999; 5; out of range",
                "x < 1e-401;     5; out of range",
                "x < 1e39f;      5; out of range",
                "z[i] < 1;       3; an index",
                "x + 1;          1; expected a condition",
                "(x < 1) + 2 < 3; 2; expected a number",
                "max(x) < 1;     6; expected `,`",
                "x. < 1;         4; expected a name",
                "x < 1€ + ☃;    10; U+2603",
                "“x < 1”;        1; left double quotation mark",
                "x \uFFFD 1;     3; UTF-8 locale"
            })
    void aFaultHasItsPositionAndItsCause(String text, int position, String cause) {
        String message = refusal(text);
        assertTrue(message.startsWith("at position " + position + " of") && message.contains(cause), message);
    }

    @Test
    void textPastALimitIsRefusedWithAShortMessage() {
        assertTrue(refusal("(".repeat(5000) + "x<1" + ")".repeat(5000)).contains("nested more than 64"));
        assertTrue(refusal("-".repeat(5000) + "x<1").length() < 200);
        assertTrue(refusal("x+".repeat(10_000) + "x<1").contains("the limit is 20000"));
        assertTrue(refusal(" ").contains("empty"));
    }

    @Test
    void textAtTheLimitsIsAccepted() throws ExpressionException {
        assertEquals(9999, Parser.formula("x+".repeat(9998) + "x<1").names().count());
        assertEquals(
                1, Parser.term("(".repeat(64) + "x^64" + ")".repeat(64)).names().count());
    }

    @Test
    void aSlipOfTheFingersHasANearMatchAndAnotherWordHasNone() {
        List<String> names = List.of("gain", "grain", "integral", "x");
        assertEquals(Optional.of("gain"), Spelling.closest("gian", names));
        assertEquals(Optional.of("integral"), Spelling.closest("Intergal", names));
        assertEquals(Optional.of("x"), Spelling.closest("X", names));
        assertEquals(Optional.empty(), Spelling.closest("y", names));
        assertEquals("", Spelling.suggestion("cutoff", names));
    }

    private static String refusal(String text) {
        return assertThrows(ExpressionException.class, () -> Parser.formula(text))
                .getMessage();
    }
}
