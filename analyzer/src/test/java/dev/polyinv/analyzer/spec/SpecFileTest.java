package dev.polyinv.analyzer.spec;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import dev.polyinv.analyzer.Check;
import dev.polyinv.analyzer.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SpecFileTest {
    private static final String SPEC = """
            version: 1
            checks:
              - only: demo.Smoother#next
                assume: ["-1 <= sample <= 1"]
                constant: [gain]
                bound: ["abs(result)"]
                invariant: ["abs(result) <= 1.01"]
                avoid: ["level > 2"]
                bounded: true
            """;

    private static final Check EXPECTED = Check.only("demo.Smoother#next")
            .assume("-1 <= sample <= 1")
            .constant("gain")
            .bound("abs(result)")
            .invariant("abs(result) <= 1.01")
            .avoid("level > 2")
            .bounded();

    @Test
    void readsEachQuestionWithItsSteps() throws InputException {
        String spec =
                "version: 1\nchecks: [{only: A, error: y, safe: true, allow: [wrap, assert], after: 1_000, within: 1e9}, {only: B, settles: y <= 1}]";
        assertEquals(
                List.of(
                        Check.only("A")
                                .error("y")
                                .safe("wrap", "assert")
                                .after(1000)
                                .within(1_000_000_000)
                                .claims(),
                        Check.only("B").settles("y <= 1").claims()),
                SpecFile.parse("s.yaml", spec.getBytes(UTF_8)).stream()
                        .map(Check::claims)
                        .toList());
    }

    static Stream<byte[]> sameSpec() {
        return Stream.of(
                SPEC.getBytes(UTF_8),
                SPEC.replace(' ', '\u00a0').getBytes(UTF_8),
                SPEC.replace("\n", "\r\n").getBytes(UTF_8),
                ("\uFEFF" + SPEC).getBytes(UTF_8),
                ("\uFEFF" + SPEC).getBytes(UTF_16LE),
                ("\uFEFF" + SPEC).getBytes(UTF_16BE),
                ("# Größe – 5 €\n" + SPEC.replace(' ', '\u00a0')).getBytes(Charset.forName("windows-1252")),
                ("# Größe\n---\n" + SPEC.replace("\n", " # why\n") + "---\n").getBytes(UTF_8),
                SPEC.replaceAll("[\\[\\]\"]", "").getBytes(UTF_8),
                SPEC.replace("true", "Yes")
                        .replace("version: 1", "version: '1'")
                        .getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("sameSpec")
    void readsTheSameHoweverItIsSaved(byte[] bytes) throws InputException {
        Check read = SpecFile.parse("s.yaml", bytes).get(0);
        assertEquals(
                EXPECTED, new Check(read.only(), read.assumptions(), read.constants(), read.claims(), List.of(), ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            assume:          | asume:           | s.yaml:4: unknown key `asume`. Did you mean `assume`?
            checks:          | check:           | s.yaml:2: unknown key `check`. Did you mean `checks`?
            version: 1       | version: 2       | s.yaml:1: the spec has version 2
            version: 1       | ''               | the spec has no version
            avoid:           | bound:           | s.yaml:8: `bound` is given twice
            bounded: true    | bounded: x       | s.yaml:9: `bounded` must be `true` or `false`
            bounded: true    | degree: 2.5      | s.yaml:9: `degree` must be a whole number
            bounded: true    | within: 2.5      | s.yaml:9: `within` must be a whole number of steps
            bounded: true    | allow: wrap      | s.yaml:9: `allow` needs `safe: true`
            [gain]           | ''               | s.yaml:5: `constant` has no value
            [gain]           | !x gain          | s.yaml:5: `constant` must be text
            demo.Smoother    | *                | s.yaml:3: this isn't valid YAML
            - only:          | - template:      | s.yaml:3: this check has no `only`
            [gain]           | &a {<<: *a}      | s.yaml:5: the alias `*a` is inside
            [gain]           | "\\UFFFFFFFF"    | s.yaml: this isn't valid YAML
            [gain]           | “gain”           | s.yaml:5: `constant` is in typographic quotes
            "abs(result)"    | 0,5*result       | s.yaml:6: the comma after `0` starts another value
            "level > 2"      | level > 2,5      | Write decimals with a point
            "abs(result)"    | max(x, y)        | Put the whole value in quotes
            """)
    void namesTheLineAndTheCause(String right, String wrong, String message) {
        byte[] bytes = SPEC.replace(right, wrong).getBytes(UTF_8);
        String actual = assertThrows(InputException.class, () -> SpecFile.parse("s.yaml", bytes))
                .getMessage();
        assertTrue(actual.contains(message), actual);
    }

    @Test
    void checksShareAssumptionsByAnAlias() throws InputException {
        String spec = """
                version: 1
                checks:
                  - {only: a.B#f, assume: &unit ["0 <= u <= 1"], bounded: true}
                  - {only: [a.B#g, a.B#h], assume: *unit, bound: y, degree: 4}
                """;
        List<Check> checks = SpecFile.parse("s.yaml", spec.getBytes(UTF_8));
        assertEquals(
                List.of("a.B#f", "a.B#g", "a.B#h"),
                checks.stream().map(Check::only).toList());
        assertEquals(List.of("0 <= u <= 1"), checks.get(2).assumptions());
        assertEquals(4, checks.get(2).claims().get(0).degree());
    }

    @Test
    void aListNeedsNeitherQuotesNorSpaces() throws InputException {
        String spec = SPEC.replace("\"-1 <= sample <= 1\"", "abs(a)<=1,0<=b<=1,0<=c");
        assertEquals(
                List.of("abs(a)<=1", "0<=b<=1", "0<=c"),
                SpecFile.parse("s.yaml", spec.getBytes(UTF_8)).get(0).assumptions());
    }

    static Stream<Arguments> pastALimit() {
        String selectors = "  - &a {only: [" + "A#f, ".repeat(50) + "], ";
        String repeats = "x, ".repeat(50) + "]}\n" + "  - *a\n".repeat(1000);
        return Stream.of(
                Arguments.of("larger than 2 MiB", "#\n".repeat(1 << 20)),
                Arguments.of("nested more than 50", "  - " + "[".repeat(100_000)),
                Arguments.of("more than 100000 properties", selectors + "bound: [" + repeats),
                Arguments.of("more than 2000000 assumptions", selectors + "assume: [" + repeats));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pastALimit")
    void aSpecPastALimitIsRefused(String message, String checks, @TempDir Path folder) throws IOException {
        Path spec = Files.writeString(folder.resolve("s.yaml"), "version: 1\nchecks:\n" + checks);
        String actual =
                assertThrows(InputException.class, () -> SpecFile.read(spec)).getMessage();
        assertTrue(actual.contains(message), actual);
    }

    @Test
    void damagedTextGivesChecksOrAMessage() {
        String whole = SPEC.replace("- only", "- &a\n    only") + "  - {<<: *a, only: [f, &b g], bound: *b}\n";
        List<String> words = Splitter.on(' ')
                .splitToList(
                        "&a *a &b *b <<: {<<:*a} !!binary !!set !x --- ... %YAML %TAG"
                                + " ~ [] {} \\x \\U \\UFFFFFFFF |9 >- & * ! | > [ ] { } : , - ? ' \" \\ % @ # \n \t \0 \ud83d \ud83d\ude00");
        Random random = new Random(1);
        for (int trial = 0; trial < 10_000; trial++) {
            StringBuilder text = new StringBuilder(whole);
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                String word = words.get(random.nextInt(words.size())) + (random.nextBoolean() ? " " : "");
                text.replace(at, at + random.nextInt(8), word);
            }
            byte[] bytes = text.toString().getBytes(UTF_8);
            if (random.nextInt(4) == 0) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            try {
                assertFalse(SpecFile.parse("s.yaml", bytes).isEmpty());
            } catch (InputException e) {
                assertTrue(e.getMessage().startsWith("s.yaml"), e.getMessage());
            }
        }
    }
}
