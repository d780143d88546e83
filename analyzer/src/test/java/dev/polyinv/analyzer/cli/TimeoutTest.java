package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimeoutTest {
    /** Thirty unrolled steps of a cubic map, whose exact polynomials take minutes to expand. */
    private static final String VAN_DER_POL = """
            @Assume("0 <= x <= 0.01 && 1.99 <= y <= 2") @Invariant(bound = "result")
            static double run(double x, double y) {
                for (int n = 0; n < 30; n++) {
                    double dy = 0.5 * (1 - x * x) * y - x;
                    x += y * 0.02;
                    y += dy * 0.02;
                }
                return y;
            }
            """;

    @TempDir
    Path folder;

    @Test
    void theTimeoutEndsEveryStageAndEachFormatSaysSo() throws IOException {
        Path classes = Javac.filter(folder, VAN_DER_POL);
        assertTimeoutPreemptively(Duration.ofSeconds(60), () -> {
            Run json = Run.polyinv("check", classes, "--timeout", "2", "--template", "result^2", "--format", "json");
            assertTrue(json.property(0).path("incomplete").asBoolean(), json.out());
            assertFalse(json.property(0).has("internalError"), json.out());
            for (String format : List.of("text", "sarif", "junit", "html")) {
                Run.polyinv("check", classes, "--timeout", "0.001", "--format", format)
                        .prints("ended the analysis early");
            }
        });
    }

    @Test
    void theTimeoutEndsTheReadingOfTheBytecode() throws IOException {
        Path classes = Javac.filter(
                folder,
                "private double y; @Invariant(\"y <= 9\") public void step() { for (int i = 0; i < 900; i++) y = 0.5 * y + 1; }");
        JsonNode property = Run.polyinv("check", classes, "--timeout", "0.001", "--format", "json")
                .property(0);
        assertTrue(property.get("reason").asText().contains("while the bytecode was being read"), property.toString());
        assertTrue(property.path("incomplete").asBoolean(), property.toString());
    }

    @Test
    void aResultThatNoLimitCutShortHasNoSuchKey() throws IOException {
        Path classes = Javac.filter(
                folder, "private double y; @Invariant(bound = \"y\") public void step() { y = 0.5 * y + 1; }");
        assertFalse(Run.json("check", classes).exits(0).property(0).has("incomplete"));
    }
}
