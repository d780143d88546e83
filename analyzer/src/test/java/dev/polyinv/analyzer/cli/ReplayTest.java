package dev.polyinv.analyzer.cli;

import static dev.polyinv.analyzer.cli.Run.json;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.polyinv.analyzer.Replays;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles each replay, and runs it on the JVM. {@code ProgramsTest} does the same for all the test programs. */
class ReplayTest {
    @TempDir
    Path folder;

    @Test
    void aStepMethodReplaysBitForBit() throws Exception {
        replays("""
                private final float pole;
                private float y;
                @Assume("-0.95 <= pole <= -0.1") public Filter(float pole, int unused) { this.pole = pole; }
                @Assume("-0.3 <= u <= 0.3") @Invariant("y <= 4")
                public void step(float u, boolean unused) { y = pole * y + u; }
                """);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gain == 0.3",
                "0.3 == gain",
                "(gain == 3/10)",
                "gain == 3·10⁻¹ ∧ u ≥ 0",
                "gain == GAIN",
                "arg1 == 0.3",
                "0.3f <= gain <= 0.3f",
                "gain == 0.3 && (u <= 1 || u >= 2)"
            })
    void argumentsThatAreAssumedEqualToNumbersGetThoseNumbers(String assumption) throws Exception {
        replays("""
                static final float GAIN = 0.3f;
                private final float pole;
                private float y;
                @Assume("pole == 0.9") public Filter(float pole) { this.pole = pole; }
                @Assume("0 <= u <= 1 && ASSUMPTION") @Invariant("y <= 2")
                public void step(float u, float gain) { y = pole * y + gain * u; }
                """.replace("ASSUMPTION", assumption));
    }

    @Test
    void whatTheCounterexampleLeavesOutKeepsToTheAssumptions() throws Exception {
        replays("""
                double gain = 1;
                private double y;
                @Assume("0 <= u <= 1 && gain == 3 && on && !muted && 0 < id <= 4") @Invariant("y <= 5")
                public void step(double u, boolean on, boolean muted, int id) {
                    if (on && !muted && id > 0) y = 0.5 * y + gain * u;
                }
                """);
    }

    @Test
    void aClassReplaysBitForBit() throws Exception {
        Javac.compile(folder, """
                package demo;
                import dev.polyinv.*;
                @Invariant("y <= 2.9")
                public final class Tank {
                    private double y;
                    private double flow;
                    @Assume("0 <= rate <= 0.3") public void open(double rate) { flow = rate; }
                    public void tick() { y = 0.9 * y + flow; }
                }
                """);
        replays("");
    }

    @Test
    void anObjectInAStaticFieldReplaysFromThatField() throws Exception {
        replays("""
          static final Filter WARM = new Filter();

          private double y;
          @Invariant("y <= 1.5") public void step() { y = 0.5 * y + (this == WARM ? 1 : 0); }
          """);
    }

    @Test
    void aBufferReplaysBitForBit() throws Exception {
        replays("""
                private float y;
                @Assume("-0.3 <= in[] <= 0.3") @Invariant("y <= 1")
                public void process(float[] in, float[] out) {
                    for (int i = 0; i < in.length; i++) out[i] = y = -0.8f * y + in[i];
                }
                """);
    }

    @Test
    void aLoopReplaysBitForBit() throws Exception {
        replays("""
                @Assume("-1 <= result <= 1") static native double sensor();
                @Assume("0.1 <= y <= 0.7") @Invariant("y <= 5")
                static void run(double y) { y /= 3; while (true) y = -0.83 * y + sensor(); }
                """);
    }

    @Test
    void aLongIsExactInTheReportAndInTheReplay() throws Exception {
        Path classes = Javac.filter(folder, """
                @Assume("n >= 9_000_000_000_000_000_000") @Invariant("result != 1")
                static long last(long n) { return Long.MAX_VALUE - n; }
                """);
        JsonNode property = json("check", classes).exits(1).property(0);
        assertEquals(
                "9223372036854775806",
                property.at("/counterexample/inputs/0/values/n").asText());
        assertEquals("result != 1 fails: result = 1", replay(classes, property).failure(0));
    }

    @Test
    void aReplayOfALoopPassesOnceTheCodeIsMended() throws Exception {
        String loop = """
                @Assume("-1 <= result <= 1") static native double sensor();
                @Invariant("y <= 5") static void run() { double y = 0; while (true) y = POLE * y + sensor(); }
                """;
        Path classes = Javac.filter(folder, loop.replace("POLE", "0.9"));
        Replays replay = replay(classes, json("check", classes).exits(1).property(0));
        assertTrue(replay.failure(0).startsWith("y <= 5 fails"));
        Javac.filter(folder, loop.replace("POLE", "0.5"));
        assertEquals(Optional.empty(), replay.run(0));
    }

    @Test
    void aRunOfManyDifferentCallsFitsIntoClassFiles() throws Exception {
        replays("""
                private double y, z;
                @Assume("-1 <= u <= 1") @Invariant("y <= 1290")
                public void step(double u) { double next = 0.54 * y - 0.999 * z + u; z = y; y = next; }
                """);
    }

    private void replays(String members) throws Exception {
        Path classes = Javac.filter(folder, members);
        JsonNode property = json("check", classes).exits(1).property(0);
        assertEquals(
                property.required("text").asText() + " fails: y = "
                        + property.at("/counterexample/state/y").doubleValue(),
                replay(classes, property).failure(0));
    }

    private Replays replay(Path classes, JsonNode property) throws Exception {
        List<String> lines = new ArrayList<>();
        property.required("replay").forEach(line -> lines.add(line.asText()));
        return new Replays(folder, List.of(classes), List.of(lines));
    }
}
