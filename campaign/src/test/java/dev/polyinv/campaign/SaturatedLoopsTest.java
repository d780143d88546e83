package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.campaign.generate.Dice;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Compilers;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Feedback through clamps, dead zones and soft clippers, driven by square waves, which come near their worst runs. */
class SaturatedLoopsTest {
    private static final int CLASSES = Integer.getInteger("campaign.saturated", 2);
    private static final int RUNS = 100;
    private static final int STEPS = 400;

    /** T is the type, v is the operand, and L is a limit. */
    private static final List<String> FUNCTIONS = List.of(
            "return Math.max(-L, Math.min(L, v));",
            "if (v > L) { return L; } return v < -2 * L ? -2 * L : v;",
            "return Math.abs(v) < L ? 0 : v - Math.signum(v) * L;",
            "return v > 0 ? v : v / 4;",
            "return v / (1 + Math.abs(v));",
            "return v / (T) Math.sqrt(L + v * v);",
            "return (T) Math.tanh(v + L);",
            "return (T) Math.atan(v);",
            "return (T) Math.sin(v / 2);",
            "T c = Math.max(-1, Math.min(1, v)); return c - c * c * c / 3;");

    /** G is a gain. */
    private static final List<String> LOOPS = List.of(
            "y += G * (f(x - z) - y); z += G * (y - z);",
            "z += G * (f(x - y) - z); y += G * (f(z) - y / 2);",
            "z += G * (x - y - f(z) - z / 2); y += G * z;",
            "T v = x - y + z, u = f(v); z += G * (x - y + u - v - z / 8); y += G * (u - y);",
            "z += G * (f(x - y) - f(z) - z / 4); y += G * (f(z) - f(y) - y / 4);");

    @Test
    void noRunPassesAProvedBoundAndEachCertificateVerifies(@TempDir Path scratch) {
        List<Boolean> proved =
                Cores.map(Size.seeds(Size.SEED, CLASSES), seed -> audit(seed, scratch.resolve("" + seed)));
        assertTrue(2 * proved.stream().filter(each -> each).count() >= CLASSES, "too few bounds are proved: " + proved);
    }

    private static boolean audit(long seed, Path folder) throws Exception {
        Dice dice = new Dice(seed);
        boolean inFloat = dice.chance(0.5);
        String source = """
                public class Loop {
                    private static final T G = (T) %s, L = (T) %s;
                    private T y, z;

                    private static T f(T v) { %s }

                    @dev.polyinv.Assume("-1 <= x <= 1")
                    @dev.polyinv.Invariant(bound = "result")
                    public T step(T x) { %s return %s; }
                }
                """.formatted(
                        dice.between(0.1, 0.4),
                        dice.between(0.2, 1),
                        dice.pick(FUNCTIONS),
                        dice.pick(LOOPS),
                        dice.pick("y", "-y", "z"))
                .replaceAll("\\bT\\b", inFloat ? "float" : "double");
        Path classes = Compilers.compile(Map.of("Loop", source), Toolchain.JAVAC_17, folder);
        Analyzer analyzer = Analyzer.of(List.of(classes)).jobs(1).certificates(folder.resolve("certificates"));
        PropertyResult result = only(analyzer.timeout(Duration.ofSeconds(3)).check());
        String context = "seed " + seed + ": " + result.reason().orElse("") + "\n" + source;
        assertFalse(result.outcome() instanceof Outcome.Crashed, context);
        if (!(result.outcome() instanceof Outcome.Proved proof)) {
            return false;
        }
        double greatest = greatest(classes, inFloat, dice);
        assertTrue(greatest <= proof.bound().orElseThrow(), greatest + " passes " + proof.bound() + ", " + context);
        assertEquals(
                Status.PROVED,
                only(analyzer.timeout(Analyzer.DEFAULT_TIMEOUT).verify()).status(),
                context);
        return true;
    }

    private static PropertyResult only(Report report) {
        return report.methods().get(0).properties().get(0);
    }

    /** NaN if any result is. */
    private static double greatest(Path classes, boolean inFloat, Dice dice) throws Exception {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            Class<?> loop = loader.loadClass("Loop");
            Method step = loop.getMethod("step", inFloat ? float.class : double.class);
            double greatest = Double.NEGATIVE_INFINITY;
            for (int run = 1; run <= RUNS; run++) {
                Object instance = loop.getConstructor().newInstance();
                float x = 1;
                for (int left = run, k = 0; k < STEPS; k++) {
                    if (--left <= 0) {
                        x = -x;
                        left = dice.chance(0.8) ? run : (int) dice.between(1, 2 * run);
                    }
                    greatest = Math.max(greatest, ((Number) step.invoke(instance, x)).doubleValue());
                }
            }
            return greatest;
        }
    }
}
