package dev.polyinv.benchmarks.loops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchmarkTest {
    /** Loops of each kind that take little time. */
    private static final String QUICK = "^(smoother|dc_blocker|biquad_low_pass|notch|comb|spring_damper|heated_rod"
            + "|rlc_circuit|resonator_with_reset|rate_limiter|clamped_integrator|duffing|predator_prey|euler_oscillator)$";

    private final StringWriter output = new StringWriter();

    private int run(String... arguments) {
        PrintWriter writer = new PrintWriter(output, true);
        return new Main().commandLine().setOut(writer).setErr(writer).execute(arguments);
    }

    private void assertPrinted(String text) {
        assertTrue(output.toString().contains(text), output::toString);
    }

    @Test
    void provesTheQuickLoopsTightlyInBothTypes() {
        assertEquals(0, run("loops.json", "--only", QUICK, "--timeout", "300"), output::toString);
        assertPrinted("double: 13 of 13 bounded loops proved, 13 within 0.1%");
        assertPrinted("float: 13 of 13 bounded loops proved, 13 within 0.1%");
    }

    @Test
    void provesSmallMembersOfTheScalingFamilies() {
        assertEquals(0, run("dense:6", "biquads:2", "methods:2", "--type", "double"), output::toString);
        assertPrinted("4 of 4 bounded loops proved, 4 within 0.1%");
    }

    @Test
    void reportsTheGapsAndARangeThatExcludesAReachedState(@TempDir Path folder) throws IOException {
        String loop = """
                {"name": "%s", "init": {"x": [0, 1]}, "branches": [{"update": {"x": "0.5 * x"}}],
                 "observed": {"x": [0, %s]}, "published": {"Other": {"x": [-1, 1]}}}""";
        Path file = Files.writeString(
                folder.resolve("loops.json"),
                "[" + loop.formatted("short", 0.8) + "," + loop.formatted("over", 2) + "]");
        assertEquals(1, run(file.toString(), "--type", "double"));
        assertPrinted(" 25.0");
        assertPrinted("Other, as published: 2 proved; gap: median 75.000%");
        assertPrinted("1 wrong answers");
    }

    @Test
    void namesTheLoopThatLacksAField(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("loops.json"), "[{\"name\": \"empty\"}]");
        assertEquals(2, run(file.toString()));
        assertPrinted("loop 1: ");
    }
}
