package dev.polyinv.analyzer.cli;

import static dev.polyinv.analyzer.cli.Run.polyinv;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the command makes of findings and proofs. The search has tests of its own. */
class AuditCommandTest {
    private static final String RING = """
            package demo;
            public class Ring {
                private final int[] slots = new int[4];
                private int next;
                public void add(int value) { slots[next++] = value; if (next > 4) next = 0; }
            }""";

    @TempDir
    Path folder;

    @Test
    void reportsAFindingAsAViolatedPropertyAndCountsWhatCannotBeRead() throws IOException {
        Path classes = Javac.compile(folder, RING);
        Files.writeString(classes.resolve("demo/Broken.class"), "no class");
        Run run = Run.json("audit", classes).exits(1).complains("found: demo.Ring  Ring.java:5");
        assertEquals("demo.Ring", run.tree().requiredAt("/methods/0/method").asText());
        assertEquals("safe", run.property(0).get("kind").asText());
        assertEquals("violated", run.property(0).get("status").asText());
        assertEquals(5, run.property(0).get("line").asInt());
        assertTrue(run.property(0).get("replay").toString().contains("@Test"));
        assertEquals(1, run.tree().requiredAt("/audit/unreadable").size());
        polyinv("audit", classes).exits(1).prints("1 finding in 1 class with numeric state; 1 class couldn't be read");
        for (String format : List.of("sarif", "html", "junit")) {
            polyinv("audit", classes, "--format", format).exits(1).prints("demo.Ring");
        }
        polyinv("audit", classes, "--exclude", "Ring").exits(0);
        polyinv("audit", classes, "--exclude", "Ring#add").exits(0).prints("0 findings in 1 class");
        polyinv("audit", classes, "--shard", "2/2").exits(0).prints("in 0 classes");
        polyinv("audit", classes, "--only", "Rung").exits(2).complains("Did you mean `demo.Ring`");
    }

    @Test
    void aBaselineAcceptsKnownFindingsWhereverTheirLinesMove() throws IOException {
        Path classes = Javac.compile(folder, RING);
        Path file = folder.resolve("baseline.json");
        polyinv("audit", classes, "--baseline", file).exits(2).complains("Add --update-baseline");
        polyinv("audit", classes, "--baseline", file, "--update-baseline").exits(0);
        String noted = Files.readString(file).replace("\"class\"", "\"note\": \"ticket 7\", \"class\"");
        Files.writeString(file, noted);

        Javac.compile(folder, "\n\n" + RING);
        polyinv("audit", classes, "--baseline", file).exits(0).prints("0 new findings and 1 accepted");
        Javac.compile(folder, RING.replace("Ring", "Other"));
        polyinv("audit", classes, "--baseline", file).exits(1).prints("1 new finding and 1 accepted");

        polyinv("audit", classes, "--baseline", file, "--update-baseline", "--only", "Other")
                .exits(0);
        assertTrue(Files.readString(file).contains("ticket 7"));
        Javac.compile(folder, RING.replace("> 4", ">= 4"));
        polyinv("audit", classes, "--baseline", file).exits(0).complains("is no longer found");
        polyinv("audit", classes, "--baseline", file, "--update-baseline").exits(0);
        assertFalse(Files.readString(file).contains("demo.Ring"));
        assertTrue(Files.readString(file).contains("demo.Other"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                 | this is no baseline
            {"schema": 1, "methods": []}       | this is no baseline
            {"version": 2, "accepted": []}     | this release reads version 1
            {"version": 1, "accepted": [{}]}   | entry 1 of `accepted` has no `cause`
            {"version": 1, "accepted": [       | baseline.json:1: the baseline isn't valid JSON
            {"version": 1, "accepted": []} {}  | isn't valid JSON
            """)
    void aFileThatIsNoBaselineIsRefusedAndKept(String text, String message) throws IOException {
        Path file = Files.writeString(folder.resolve("baseline.json"), text);
        polyinv("audit", folder, "--baseline", file, "--update-baseline")
                .exits(2)
                .complains(message);
        assertEquals(text, Files.readString(file));
    }

    @Test
    void writesWhatItProvesAsASpecThatACheckPasses() throws IOException {
        Path classes = Javac.compile(folder, """
                package demo;
                public class Tank {
                    private final double size;
                    private double level;
                    private int streak;
                    public Tank(int litres) {
                        if (litres < 1 || litres > 500) throw new IllegalArgumentException();
                        size = litres;
                    }
                    public void pour(double amount) {
                        level = Math.max(0, Math.min(size, level + amount));
                        streak = streak < 9 ? streak + 1 : 9;
                    }
                }""");
        Path spec = folder.resolve("proved.yaml");
        polyinv("audit", classes, "--format", "spec", "--output", spec, "--timeout", "300")
                .exits(0);
        String text = Files.readString(spec);
        for (String part :
                List.of("<= Tank(litres) <=", "\"0 <= level\"", "\"level <= size\"", "\"streak <= 9\"", "safe: true")) {
            assertTrue(text.contains(part), text);
        }
        Run.json("check", classes, "--spec", spec).exits(0);
    }
}
