package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.campaign.BoundTrial.StepMethod;
import dev.polyinv.campaign.generate.Dice;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Feedback through clamps, dead zones, soft clippers and rate limits, driven by square waves, which are near the worst. */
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

    /** G is a gain. Those with L / 2 limit the rate of z. */
    private static final List<String> LOOPS = List.of(
            "y += G * (f(x - z) - y); z += G * (y - z);",
            "z += G * (f(x - y) - z); y += G * (f(z) - y / 2);",
            "z += G * (x - y - f(z) - z / 2); y += G * z;",
            "T v = x - y + z, u = f(v); z += G * (x - y + u - v - z / 8); y += G * (u - y);",
            "z += Math.max(-L / 2, Math.min(L / 2, x - y - z)); y += G * (f(z) - y);",
            "z = Math.max(z - L / 2, Math.min(z + L / 2, f(x - y))); y += G * (z - y);",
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
                public class Filter {
                    private static final T G = (T) %s, L = (T) %s;
                    private T y, z;

                    private static T f(T v) { %s }

                    @dev.polyinv.Assume("-1 <= x <= 1")
                    @dev.polyinv.Invariant(bound = "result")
                    public T step(T x, T unused) { %s return %s; }
                }
                """.formatted(
                        dice.between(0.1, 0.4),
                        dice.between(0.2, 1),
                        dice.pick(FUNCTIONS),
                        dice.pick(LOOPS),
                        dice.pick("y", "-y", "z"));
        return new BoundTrial(seed, source, inFloat, folder)
                .audit(Duration.ofSeconds(3), fresh -> greatest(fresh, dice))
                .isPresent();
    }

    /** NaN if any result is. */
    private static double greatest(Callable<StepMethod> fresh, Dice dice) throws Exception {
        double greatest = Double.NEGATIVE_INFINITY;
        for (int run = 1; run <= RUNS; run++) {
            StepMethod filter = fresh.call();
            float x = 1;
            for (int left = run, k = 0; k < STEPS; k++) {
                if (--left <= 0) {
                    x = -x;
                    left = dice.chance(0.8) ? run : (int) dice.between(1, 2 * run);
                }
                greatest = Math.max(greatest, filter.call(x, 0));
            }
        }
        return greatest;
    }
}
