package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where a property holds depends on its own text alone, and what is printed beside it holds there too. */
class PlacesTest {
    @TempDir
    Path folder;

    @Test
    void aTemplateDoesNotMoveTheProperty() throws IOException {
        Path classes = Javac.filter(folder, """
                static double run() {
                    double y = 0;
                    for (double t = 0; t < 0.5; t = Math.random()) y = 0.5 * y + 0.25;
                    while (Math.random() < 0.5) y = 0.5 * y + 4;
                    return y;
                }
                """);
        for (String template : new String[] {"y^2", "t"}) {
            JsonNode property = Run.json(
                            "check",
                            classes,
                            "--only",
                            "demo.Filter#run",
                            "--invariant",
                            "y <= 1",
                            "--template",
                            template)
                    .exits(1)
                    .property(0);
            assertEquals("violated", property.get("status").asText(), property.toString());
        }
    }

    @Test
    void aRangeCoversAFieldWhereItIsDead() throws IOException {
        JsonNode property =
                Run.json("check", Javac.filter(folder, """
                        private double acc;
                        private double y;
                        @Assume("abs(u) <= 1") @Invariant("abs(y) <= 3")
                        public void step(double u, int n) {
                            acc = 0;
                            for (int i = 0; i < n; i++) acc = 0.5 * acc + u;
                            y = acc;
                            acc = 1000;
                        }
                        """)).exits(0).property(0);
        assertTrue(property.get("ranges").has("y"), property.toString());
        assertFalse(property.at("/ranges/acc/1").asDouble(1000) < 1000, property.toString());
    }
}
