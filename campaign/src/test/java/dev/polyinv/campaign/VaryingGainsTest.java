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

/** Linear loops whose gains come with each sample or from a setter, driven by square waves while the gains jump. */
class VaryingGainsTest {
    private static final int CLASSES = Integer.getInteger("campaign.gains", 1);
    private static final int RUNS = 200;
    private static final int STEPS = 200;

    /** They set a and b from g, which is from ¼ to ½. */
    private static final List<String> SETTERS = List.of(
            "a = g; b = 1 - g;",
            "a = g / (1 + g); b = 1 - a;",
            "a = g; b = 1 - g * g - g / 2;",
            "if (g > (T) 0.4) { a = g; b = 1 - g; } else { a = g / 2; b = 1 - g / 2; }");

    /** G is a constant, and x is a sample. */
    private static final List<String> LOOPS = List.of(
            "z = b * z + a * (x - y); y += G * z;",
            "y += G * z; z += g * (x - y - z);",
            "z = b * z + a * x; y += g * (z - y) - G * z;",
            "y += g * z; T e = x - y; y += e / 2; z += G * e / g;",
            "z += g * (Math.max(-G, Math.min(G, x - y)) - z); y += G * (z - y / 2);");

    @Test
    void noRunPassesAProvedBoundAndEachCertificateVerifies(@TempDir Path scratch) {
        List<Boolean> proved =
                Cores.map(Size.seeds(Size.SEED, CLASSES), seed -> audit(seed, scratch.resolve("" + seed)));
        assertTrue(
                3 * proved.stream().filter(each -> each).count() >= CLASSES, "too few proofs by polytopes: " + proved);
    }

    /** Whether polytopes prove the bound. A call with a sample above 1 only sets the gains. */
    private static boolean audit(long seed, Path folder) throws Exception {
        Dice dice = new Dice(seed);
        String source = """
                public class Filter {
                    private static final T G = (T) %s;
                    private T a = 0.5f, b = 0.5f, y, z;

                    @dev.polyinv.Assume("-1 <= x <= 2 && 0.25 <= g <= 0.5")
                    @dev.polyinv.Invariant(bound = "result")
                    public T step(T x, T g) {
                        if (x > 1) { %s } else { %s }
                        return y;
                    }
                }
                """.formatted(dice.between(0.1, 0.3), dice.pick(SETTERS), dice.pick(LOOPS));
        BoundTrial trial = new BoundTrial(seed, source, dice.chance(0.5), folder);
        return trial.audit(Duration.ofSeconds(5), fresh -> greatest(fresh, dice))
                        .isPresent()
                && trial.isProvedBy("polytopes");
    }

    /** NaN if any result is. */
    private static double greatest(Callable<StepMethod> fresh, Dice dice) throws Exception {
        double greatest = Double.NEGATIVE_INFINITY;
        for (int run = 0; run < RUNS; run++) {
            StepMethod filter = fresh.call();
            int halfPeriod = 1 + dice.below(30);
            double gain = 0.5;
            for (int k = 0; k < STEPS; k++) {
                if (dice.chance(0.2)) {
                    gain = dice.pick(0.25, 0.5, dice.between(0.25, 0.5));
                    filter.call(2, gain);
                }
                greatest = Math.max(greatest, filter.call(k / halfPeriod % 2 == 0 ? 1 : -1, gain));
            }
        }
        return greatest;
    }
}
