package dev.polyinv.analyzer.cli;

import static dev.polyinv.analyzer.cli.Run.json;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pastes each counterexample into a method, and runs it on the JVM. */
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
                float y() { return y; }
                """, "", "subject.y()");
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
                float y() { return y; }
                """.replace("ASSUMPTION", assumption), "", "subject.y()");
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
                double y() { return y; }
                """, "", "subject.y()");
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
                    double y() { return y; }
                }
                """);
        replays("", "", "subject.y()");
    }

    @Test
    void anObjectInAStaticFieldReplaysFromThatField() throws Exception {
        replays("""
          static final Filter WARM = new Filter();

          private double y;
          @Invariant("y <= 1.5") public void step() { y = 0.5 * y + (this == WARM ? 1 : 0); }
          double y() { return y; }
          """, "", "subject.y()");
    }

    @Test
    void aBufferReplaysBitForBit() throws Exception {
        replays("""
                private float y;
                @Assume("-0.3 <= in[] <= 0.3") @Invariant("y <= 1")
                public void process(float[] in, float[] out) {
                    for (int i = 0; i < in.length; i++) out[i] = y = -0.8f * y + in[i];
                }
                float y() { return y; }
                """, "", "subject.y()");
    }

    @Test
    void aLoopReplaysBitForBit() throws Exception {
        replays("""
                @Assume("-1 <= result <= 1") static native double sensor();
                @Assume("0.1 <= y <= 0.7") @Invariant("y <= 5")
                static void run(double y) { y /= 3; while (true) y = -0.83 * y + sensor(); }
                """, "static double state; static void step(double u) { state = -0.83 * state + u; }", "state");
    }

    private void replays(String members, String helpers, String lastValue) throws Exception {
        Path classes = Javac.filter(folder, members);
        JsonNode property = json("check", classes).exits(1).property(0);
        StringJoiner statements = new StringJoiner("\n");
        property.required("replay").forEach(line -> statements.add(line.asText().replace("double y =", "state =")));
        Javac.compile(
                folder,
                "package demo; public class Pasted { " + helpers + " public static double run() {\n" + statements
                        + "\nreturn " + lastValue + "; } }");
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            Object reached = loader.loadClass("demo.Pasted").getMethod("run").invoke(null);
            assertEquals(property.at("/counterexample/state/y").doubleValue(), reached, statements.toString());
        }
    }
}
