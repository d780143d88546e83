package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.campaign.BoundTrial.StepMethod;
import dev.polyinv.campaign.generate.Dice;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Averages, floors and ratios, whose proved bounds have no ulp to spare. They are run where rounding is worst. */
class RoundingIdiomsTest {
    private static final int CLASSES = Integer.getInteger("campaign.idioms", 4);
    private static final int RUNS = 200;
    private static final int STEPS = 200;

    /** T is the type, x is a sample, and g is a gain from 0 to 1. */
    private static final List<String> STEPS_OF_Y = List.of(
            "y += g * (x - y);",
            "y -= (y - x) / 3;",
            "y = x + g * g * (T) 0.9 * (y - x);",
            "y = g * y + (1 - g) * x;",
            "n++; y += (x - y) / n;",
            "y = (y * n + x) / (n + 1); n++;",
            "y = Math.min(5, y + g); y -= Math.min(Math.abs(x), y);",
            "y = (y + x) % 3;",
            "y += x; y -= (T) Math.floor(y);",
            "y += x; y -= (int) y;",
            "y += x; y -= Math.round(y);",
            "z += g * (x - z); y = (1 - g) * (y + g * (x - z) * (x - z));",
            "y += x; z += g; T l = (T) Math.sqrt(y * y + z * z); if (l > 1) { y /= l; z /= l; }",
            "n++; if (x > g) { m++; } y = (T) m / n;");

    private static final List<Double> ENDS = List.of(0.0, 0.3, 1.0, 1.4, 7.0, 1e-30, 1e9);

    private record Subject(String source, boolean inFloat, double lo, double hi) {}

    private static Subject subject(Dice dice) {
        boolean inFloat = dice.chance(0.5);
        double lo = (float) -dice.pick(ENDS);
        double hi = (float) (double) dice.pick(ENDS);
        String source = """
                public class Filter {
                  private T y, z;
                  private long m, n;
                  @dev.polyinv.Assume("%s <= x <= %s && 0 <= g <= 1")
                  @dev.polyinv.Invariant(bound = "result")
                  public T step(T x, T g) { %s return %s; }
                }
                """.formatted(
                        new BigDecimal(lo).toPlainString(),
                        new BigDecimal(hi).toPlainString(),
                        dice.pick(STEPS_OF_Y),
                        dice.pick("y", "-y"));
        return new Subject(source, inFloat, lo, hi);
    }

    @Test
    void noRunPassesAProvedBoundAndEachCertificateVerifies(@TempDir Path scratch) {
        List<Boolean> proved =
                Cores.map(Size.seeds(Size.SEED, CLASSES), seed -> audit(seed, scratch.resolve("" + seed)));
        assertTrue(2 * proved.stream().filter(each -> each).count() >= CLASSES, "too few bounds are proved: " + proved);
    }

    private static boolean audit(long seed, Path folder) throws Exception {
        Dice dice = new Dice(seed);
        Subject subject = subject(dice);
        return new BoundTrial(seed, subject.source, subject.inFloat, folder)
                .audit(Duration.ofSeconds(3), fresh -> greatest(fresh, subject, dice))
                .isPresent();
    }

    /** NaN if any result is. */
    private static double greatest(Callable<StepMethod> fresh, Subject subject, Dice dice) throws Exception {
        double greatest = Double.NEGATIVE_INFINITY;
        for (int run = 0; run < RUNS; run++) {
            StepMethod filter = fresh.call();
            double usual = dice.pick(subject.lo, subject.hi);
            for (int step = 0; step < STEPS; step++) {
                double x = dice.chance(0.7)
                        ? usual
                        : dice.pick(subject.lo, subject.hi, dice.between(subject.lo, subject.hi));
                double g = dice.pick(0.0, 1.0, dice.between(0, 1), Math.pow(2, -dice.between(0, 60)));
                greatest = Math.max(greatest, filter.call(x, g));
            }
        }
        return greatest;
    }
}
