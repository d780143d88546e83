package dev.polyinv.campaign;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.MethodResult;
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

/** Counted loops with so few inputs that all are run on the JVM, which gives the true maximum. */
class CountedLoopsTest {
    private static final int LOOPS = Integer.getInteger("campaign.loops", 4);
    private static final int MAX_TURNS = 60;
    private static final int MAX_GAIN = 5;

    private static final List<String> TYPES = List.of("int", "int", "long", "float", "double");
    private static final List<String> STARTS =
            List.of("0", "0", "1", "a", "n", "16777200", "2147483600", "-2147483600");
    private static final List<String> STATEMENTS = List.of(
            "u += a;",
            "u++;",
            "u += i;",
            "u += 50000000 * a;",
            "v += u;",
            "v -= 2 * a;",
            "v += i * i;",
            "u *= 0.9;",
            "v = v * 2 + 1;",
            "v /= 2;",
            "v += u % 3;",
            "v += a / 4.0;",
            "w = u - v; v = u;",
            "if (u - v >= 20) v = u;",
            "if (u != v) v++;",
            "if (a > i % 4) { u--; w++; }",
            "w = u; u = v; v = w;",
            "w = Math.max(w, u - v);",
            "w = ((int) u + (int) v) >>> 1;",
            "for (int k = 0; k < i; k++) w++;");
    private static final List<String> RESULTS =
            List.of("u", "v", "w", "-v", "u - v", "v - u", "u + w", "u - a * n", "v / (n + 1)", "2 * u - n * n");

    private static String source(long seed) {
        SplittableRandom dice = new SplittableRandom(seed);
        String body = Stream.generate(() -> pick(dice, STATEMENTS))
                .limit(dice.nextInt(2, 4))
                .collect(joining(" "));
        String start = pick(dice, STARTS);
        return """
                public class Loop {
                  @dev.polyinv.Assume("0 <= n <= %d && abs(a) <= %d")
                  @dev.polyinv.Invariant(bound = "result")
                  public static %s run(int n, int a) {
                    %3$s u = %s, v = %s, w = 0;
                    for (int i = 0; i < n; i++) { %s }
                    return %s;
                  }
                }
                """.formatted(
                        MAX_TURNS,
                        MAX_GAIN,
                        pick(dice, TYPES),
                        start,
                        dice.nextBoolean() ? start : pick(dice, STARTS),
                        body,
                        pick(dice, RESULTS));
    }

    private static String pick(SplittableRandom dice, List<String> options) {
        return options.get(dice.nextInt(options.size()));
    }

    @Test
    void noRunPassesAProvedBoundAndEachCertificateVerifies(@TempDir Path scratch) {
        List<Boolean> proved = Cores.map(Size.seeds(Size.SEED, LOOPS), seed -> audit(seed, scratch.resolve("" + seed)));
        assertTrue(2 * proved.stream().filter(each -> each).count() >= LOOPS, "too few bounds are proved: " + proved);
    }

    private static boolean audit(long seed, Path folder) throws Exception {
        String source = source(seed);
        Path classes = Compilers.compile(Map.of("Loop", source), Toolchain.JAVAC_17, folder);
        Analyzer analyzer = Analyzer.of(List.of(classes)).jobs(1).certificates(folder.resolve("certificates"));
        PropertyResult result =
                only(analyzer.timeout(Duration.ofSeconds(3)).check().methods());
        String context = "seed " + seed + ": " + result.reason().orElse("") + "\n" + source;
        assertFalse(result.outcome() instanceof Outcome.Crashed, context);
        if (!(result.outcome() instanceof Outcome.Proved proof)) {
            return false;
        }
        BigDecimal bound = new BigDecimal(proof.bound().orElseThrow());
        BigDecimal greatest = greatest(classes);
        assertTrue(greatest.compareTo(bound) <= 0, greatest + " passes the bound " + bound + ", " + context);
        assertEquals(
                Status.PROVED,
                only(analyzer.timeout(Analyzer.DEFAULT_TIMEOUT).verify().methods())
                        .status(),
                context);
        return true;
    }

    private static PropertyResult only(List<MethodResult> methods) {
        return methods.get(0).properties().get(0);
    }

    private static BigDecimal greatest(Path classes) throws Exception {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            Method run = loader.loadClass("Loop").getMethod("run", int.class, int.class);
            BigDecimal greatest = new BigDecimal(-Double.MAX_VALUE);
            for (int n = 0; n <= MAX_TURNS; n++) {
                for (int a = -MAX_GAIN; a <= MAX_GAIN; a++) {
                    Number value = (Number) run.invoke(null, n, a);
                    greatest = greatest.max(
                            value instanceof Long whole
                                    ? BigDecimal.valueOf(whole)
                                    : new BigDecimal(value.doubleValue()));
                }
            }
            return greatest;
        }
    }
}
