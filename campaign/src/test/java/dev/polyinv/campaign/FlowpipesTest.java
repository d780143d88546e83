package dev.polyinv.campaign;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Status;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Compilers;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nonlinear loops with a fixed count, each with a claim that is one ulp below what a run on the JVM returned. */
class FlowpipesTest {
    private static final int LOOPS = Integer.getInteger("campaign.flowpipes", 2);
    private static final int GRID = 16;

    private static final List<String> HEADS = List.of(
            "for (int i = 0; i < 6; i++)", "for (int i = 0; i < 50; i++)", "for (float t = 0; t < 4; t += 0.1f)");

    private static final List<String> STATEMENTS = List.of(
            "x += 0.05 * (y - x * x * x);",
            "y += 0.05 * ((1 - x * x) * y - x);",
            "y -= 0.1 * Math.sin(x);",
            "x += 0.1 * Math.tanh(y - x);",
            "y += 0.1 * (Math.exp(-x * x) - y);",
            "x -= 0.1 * x / (1 + y * y);",
            "y -= 0.05 * y * Math.sqrt(1 + x * x);",
            "x += 0.1 * Math.max(-0.5, Math.min(0.5, y));",
            "y -= 0.1 * y * Math.abs(x);",
            "if (x > y) x -= 0.1 * (x - y);");

    /** The same loop for the same seed, with one more annotation. */
    private static String source(long seed, String claim) {
        SplittableRandom dice = new SplittableRandom(seed);
        String body = Stream.generate(() -> pick(dice, STATEMENTS)).limit(3).collect(joining(" "));
        return """
                public class Loop {
                  @dev.polyinv.Assume("1 <= a <= 1.25 && 0.75 <= b <= 1")
                  @dev.polyinv.Invariant(bound = "result") %s
                  public static double run(float a, float b) {
                    %s x = a, y = b;
                    %s { x -= 0.01 * x * y; %s }
                    return %s;
                  }
                }
                """.formatted(
                        claim,
                        pick(dice, List.of("float", "double")),
                        pick(dice, HEADS),
                        body,
                        pick(dice, List.of("x", "-x", "x - y", "x * y")));
    }

    private static String pick(SplittableRandom dice, List<String> options) {
        return options.get(dice.nextInt(options.size()));
    }

    @Test
    void nothingBelowARealRunIsProvedAndEachCertificateVerifies(@TempDir Path scratch) {
        List<Boolean> proved = Cores.map(Size.seeds(Size.SEED, LOOPS), seed -> audit(seed, scratch.resolve("" + seed)));
        assertTrue(2 * proved.stream().filter(each -> each).count() >= LOOPS, "too few bounds are proved: " + proved);
    }

    private static boolean audit(long seed, Path folder) throws Exception {
        double greatest = greatest(compile(source(seed, ""), folder.resolve("plain")));
        String limit = new BigDecimal(Math.nextDown(greatest)).toPlainString();
        String source = source(seed, "@dev.polyinv.Invariant(\"result <= " + limit + "\")");
        Analyzer analyzer = Analyzer.of(List.of(compile(source, folder.resolve("claimed"))))
                .jobs(1)
                .timeout(Duration.ofSeconds(10))
                .certificates(folder.resolve("certificates"));
        List<PropertyResult> results = analyzer.check().methods().get(0).properties();
        String context = "seed " + seed + "\n" + source;
        results.forEach(result -> assertFalse(result.outcome() instanceof Outcome.Crashed, context));
        assertNotEquals(Status.PROVED, results.get(1).status(), context);
        if (!(results.get(0).outcome() instanceof Outcome.Proved proof)) {
            return false;
        }
        assertTrue(greatest <= proof.bound().orElseThrow(), context);
        assertEquals(
                Status.PROVED,
                analyzer.verify().methods().get(0).properties().get(0).status(),
                context);
        return true;
    }

    private static Path compile(String source, Path folder) throws Exception {
        return Compilers.compile(Map.of("Loop", source), Toolchain.JAVAC_17, folder);
    }

    private static double greatest(Path classes) throws Exception {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            Method run = loader.loadClass("Loop").getMethod("run", float.class, float.class);
            double greatest = Double.NEGATIVE_INFINITY;
            for (int i = 0; i <= GRID; i++) {
                for (int j = 0; j <= GRID; j++) {
                    greatest =
                            Math.max(greatest, (Double) run.invoke(null, 1 + 0.25f * i / GRID, 1 - 0.25f * j / GRID));
                }
            }
            return greatest;
        }
    }
}
