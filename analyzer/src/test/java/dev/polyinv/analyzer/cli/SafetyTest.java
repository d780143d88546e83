package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands and the reports make of {@code @Safe}. */
class SafetyTest {
    @TempDir
    Path folder;

    /** The index and the level are independent, so there are two parts. The cast is on line 6. */
    private Path meter(int scale) throws IOException {
        return Javac.filter(folder, """
                private final short[] log = new short[100]; private int at; private double level;
                @Safe @Assume("abs(x) <= 1")
                void add(double x) {
                    level = 0.5 * level + x;
                    log[at] = (short) (level * %d);
                    at = (at + 1) %% 100;
                }
                """.formatted(scale));
    }

    @Test
    void eachReportGivesTheLineAndTheOperation() throws IOException {
        Path classes = meter(16400);
        JsonNode property = Run.json("check", classes).exits(1).property(0);
        assertEquals(6, property.get("line").asInt());
        assertEquals("wrap", property.get("hazard").asText());
        assertEquals("cast of int to short", property.get("operation").asText());
        String words = "line 6: a cast of int to short is given a value that is out of range";
        for (String format : List.of("text", "junit", "html")) {
            Run.polyinv("check", classes, "--format", format).exits(1).prints(words);
        }
        JsonNode sarif = Run.polyinv("check", classes, "--format", "sarif").tree();
        assertEquals(
                6,
                sarif.requiredAt("/runs/0/results/0/locations/0/physicalLocation/region/startLine")
                        .asInt());
    }

    @Test
    void eachPartHasASystemAndNeedsItsOwnCertificate() throws IOException {
        Path classes = meter(16300);
        Path store = folder.resolve("certificates");
        Run.polyinv("show", classes).exits(0).prints("safe (part 1 of 2)").prints("safe (part 2 of 2)");
        Run.json("check", classes, "--certificates", store).exits(0);
        assertTrue(Run.json("verify", classes, "--certificates", store)
                .exits(0)
                .property(0)
                .get("reused")
                .asBoolean());
        List<Path> files;
        try (Stream<Path> all = Files.walk(store)) {
            files = all.filter(file -> file.toString().endsWith(".json")).toList();
        }
        assertEquals(2, files.size());
        for (Path file : files) {
            String text = Files.readString(file);
            Files.delete(file);
            JsonNode open = Run.json("verify", classes, "--certificates", store)
                    .exits(1)
                    .property(0)
                    .get("open");
            assertEquals(
                    text.contains("level"),
                    open.findValuesAsText("operation").contains("cast of int to short"),
                    open::toString);
            assertEquals(
                    !text.contains("level"),
                    open.findValuesAsText("operation").contains("array write"),
                    open::toString);
            Files.writeString(file, text);
        }
        Run.json("verify", meter(16400), "--certificates", store).exits(1).prints("the code has changed");
    }

    @Test
    void noHazardCanBeWaitedOut() throws IOException {
        Run.polyinv("check", meter(16400), "--only", "demo.Filter#add", "--safe", "--after", "100")
                .exits(1)
                .prints("invalid")
                .prints("`after`");
    }
}
