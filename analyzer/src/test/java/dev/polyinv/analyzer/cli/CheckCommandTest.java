package dev.polyinv.analyzer.cli;

import static dev.polyinv.analyzer.cli.Run.json;
import static dev.polyinv.analyzer.cli.Run.polyinv;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Isolated("some tests change the default locale")
class CheckCommandTest {
    private static final String PLAIN = "demo.Filter#plain";

    private static Path classes;

    @TempDir
    Path scratch;

    @BeforeAll
    static void compile(@TempDir Path folder) throws IOException {
        classes = Javac.filter(folder, """
                @Assume("-1 <= result <= 1") static native double sensor();

                @Invariant(bound = "abs(y)") @Invariant("y <= 1.5") @Invariant("yy <= 3") @Invariant
                static void smooth() { double y = 0; while (true) y = 0.5 * y + sensor(); }

                @Assume("0 <= x <= 1") @Invariant(avoid = "x > 1.5")
                static void halve(double x) { while (true) x = 0.5 * x; }

                private double level;
                public double plain(double in) { level = 0.75 * level + in; return level; }
                """);
    }

    @Test
    void reportsEachPropertyInSourceOrder() {
        Run run = json("check", classes).exits(1);
        JsonNode methods = run.tree().get("methods");
        assertEquals(List.of("demo.Filter#smooth()", "demo.Filter#halve(double)"), methods.findValuesAsText("method"));
        assertEquals(List.of("bound", "holds", "holds", "bounded", "avoid"), methods.findValuesAsText("kind"));
        assertEquals(List.of("proved", "violated", "invalid", "proved", "proved"), methods.findValuesAsText("status"));
        assertEquals(5, methods.at("/0/line").asInt());
        assertEquals(2.001, run.property(0).get("bound").asDouble(), 0.001);
        assertEquals(2, run.property(0).get("observed").asDouble(), 0.001);
        assertTrue(run.property(2).get("reason").asText().contains("`yy`"));
    }

    @Test
    void exitsWithZeroWhenAllThatIsSelectedIsProved() {
        Run run = polyinv("check", classes, "--exclude", "*#smooth").exits(0);
        assertEquals("", run.prints("1 property: 1 proved").err());
    }

    @Test
    void optionsStandForAnnotationsAndKeepTheirOrder() {
        Run run = json(
                        "check",
                        classes,
                        "--only",
                        PLAIN,
                        "--assume",
                        "-1 <= in <= 0",
                        "--bound",
                        "-result",
                        "--bounded",
                        "--invariant",
                        "level <= 0.1",
                        "--bound",
                        "abs(level)",
                        "--template",
                        "2*level")
                .exits(0);
        assertEquals(
                List.of("-result", "", "level <= 0.1", "abs(level)"), run.tree().findValuesAsText("text"));
        assertEquals(4.002, run.property(0).get("bound").asDouble(), 0.002);
        assertEquals(-8.01, run.property(3).at("/templates/2*level/0").asDouble(), 0.01);
    }

    @Test
    void twoChecksOfOneMethodKeepTheirOwnAssumptions() throws IOException {
        Path spec = Files.writeString(scratch.resolve("spec.yaml"), """
                version: 1
                checks:
                  - {only: demo.Filter#plain, assume: "0 <= in <= 1", invariant: "result <= 5"}
                  - {only: demo.Filter#plain, assume: "0 <= in <= 2", invariant: "result <= 5"}
                """);
        JsonNode report = json("check", classes, "--spec", spec).exits(1).tree();
        assertEquals(1, report.get("methods").size());
        assertEquals(List.of("proved", "violated"), report.findValuesAsText("status"));
    }

    @Test
    void aSelectorInASpecThatMatchesNothingIsAnErrorAtItsLine() throws IOException {
        Path spec = Files.writeString(
                scratch.resolve("spec.yaml"), "version: 1\nchecks:\n  - {only: demo.Filter#plan, bounded: true}\n");
        polyinv("check", classes, "--spec", spec)
                .exits(2)
                .complains(spec + ":3: ")
                .complains("`plain(double)`");
    }

    @Test
    void theStarterSpecOfAScanRunsAsItIs() {
        Path spec = scratch.resolve("spec.yaml");
        polyinv("scan", classes).exits(0).prints("demo.Filter#plain(double)").prints("inputs     in");
        polyinv("scan", classes, "--format", "spec", "--output", spec).exits(0);
        Run run = json("check", classes, "--spec", spec, "--only", PLAIN).exits(0);
        assertEquals(4.005, run.property(0).at("/ranges/level/1").asDouble(), 0.005);
    }

    @Test
    void showPrintsTheSystemOfAMethodWithNoProperty() {
        polyinv("show", classes, "--only", PLAIN).exits(0).prints("level' = 0.75*level + in");
        JsonNode system = polyinv("show", classes, "--only", "*#halve", "--format", "json")
                .exits(0)
                .tree();
        assertEquals(
                "x' = 0.5*x",
                system.at("/methods/0/system/branches/1/updates/0").asText());
    }

    @Test
    void exportWritesOneProgram() {
        polyinv("export", classes).exits(2).complains("5  demo.Filter#halve(double)");
        String program = polyinv("export", classes, "--property", 5).exits(0).out();
        assertTrue(program.lines().reduce((first, last) -> last).orElseThrow().matches("(\\d+ ){4}\\S+"), program);
    }

    @Test
    void threadsChangeNeitherVerdictsNorOrder() {
        assertEquals(timeless(json("check", classes, "--jobs", 1)), timeless(json("check", classes, "--jobs", 4)));
    }

    @Test
    void shardsCoverEachMethodOnce() {
        List<String> methods = new ArrayList<>();
        for (String shard : List.of("1/3", "2/3", "3/3")) {
            methods.addAll(json("check", classes, "--shard", shard).tree().findValuesAsText("method"));
        }
        assertEquals(List.of("demo.Filter#smooth()", "demo.Filter#halve(double)"), methods);
    }

    @Test
    void realArithmeticSaysSo() {
        polyinv("check", classes, "--only", "*#halve", "--arithmetic", "real")
                .exits(0)
                .prints("rounding is ignored");
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "json", "sarif", "html", "junit"})
    void theLocaleChangesNoReport(String format) {
        String expected = timelessText("en-US", "check", classes, "--format", format, "--prover", "affine");
        assertTrue(expected.contains("invalid"), expected);
        for (String locale : List.of("de-DE", "tr-TR", "ar-EG")) {
            assertEquals(expected, timelessText(locale, "check", classes, "--format", format, "--prover", "affine"));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "show",
                "show --format=json",
                "scan",
                "scan --format=json",
                "scan --format=spec",
                "export --property=5"
            })
    void theLocaleChangesNoListing(String command) {
        Object[] arguments = Stream.concat(Splitter.on(' ').splitToStream(command), Stream.of(classes))
                .toArray();
        String expected = timelessText("en-US", arguments);
        assertFalse(expected.isBlank());
        for (String locale : List.of("de-DE", "tr-TR", "ar-EG")) {
            assertEquals(expected, timelessText(locale, arguments));
        }
    }

    @Test
    void pastedTypographyMeansWhatItLooksLike() {
        Run run = json("check", classes, "--only", PLAIN, "--assume=−5·10⁻¹ ≤ in ≦ 0.25", "--bound=level²");
        assertEquals(4.004, run.exits(0).property(0).get("bound").asDouble(), 0.0041);
    }

    @Test
    void aDamagedClassFailsTheRunAndHidesNoOtherResult() throws IOException {
        Files.writeString(scratch.resolve("Broken.class"), "not a class");
        polyinv("check", classes, scratch, "--only", "*#halve")
                .exits(2)
                .prints("1 proved")
                .complains("Broken.class");
    }

    /** A time that is written in a locale's own way stays in the text. */
    private static String timelessText(String locale, Object... arguments) {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag(locale));
        try {
            return polyinv(arguments).out().replaceAll("\\d+\\.\\d s\\b|(time=\"|\"seconds\": )\\d+\\.\\d+", "");
        } finally {
            Locale.setDefault(before);
        }
    }

    private static JsonNode timeless(Run run) {
        JsonNode report = run.tree();
        report.findParents("seconds").forEach(property -> ((ObjectNode) property).remove("seconds"));
        return report;
    }
}
