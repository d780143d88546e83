package dev.polyinv.campaign;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Check;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Status;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Compilers;
import dev.polyinv.polynomial.Interval;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Properties about some of the steps, held to runs on the JVM. Each false claim is one step or one ulp past a run. */
class HorizonsTest {
    private static final int PROGRAMS = Integer.getInteger("campaign.horizons", 3);
    private static final Duration TIMEOUT = Duration.ofMillis(Integer.getInteger("campaign.timeout", 3000));
    private static final int STEPS = 60;
    private static final int RUNS = 40;

    private static final List<String> STARTS = List.of("0", "1", "-3", "100");
    private static final List<String> STATEMENTS = List.of(
            "x = x * 0.75f + u;",
            "x += u / 4;",
            "x *= 0.5f; y *= 0.875f;",
            "y += (x - y) / 8;",
            "y += x / 16; x -= y / 16;",
            "y++;",
            "y *= 1.0625f;",
            "y = Math.max(-2, Math.min(2, y + u));",
            "if (u > 0) y *= 0.5f;",
            "if (u == 0) y = 1;",
            "if (++phase == 3) { phase = 0; y *= 0.5f; }",
            "for (int i = 0; i < 40; i++) y += 0.125f;",
            "for (int i = 0; i < u + 1; i++) y *= 0.75f;");

    /** These end a call before it has written anything. */
    private static final List<String> REFUSALS =
            List.of("", "", "", "if (u < 0) return;", "if (u < 0) throw new IllegalArgumentException();");

    /** The loop makes the same steps as the calls. */
    private static String source(SplittableRandom dice, boolean isLoop) {
        String body = Stream.generate(() -> pick(dice, STATEMENTS))
                .limit(dice.nextInt(1, 4))
                .collect(joining(" "));
        return """
                public class Subject {
                    private %s x = %s, y = %s;
                    private int phase;
                    @dev.polyinv.Assume("-1 <= u <= 1")
                    public void step(float u) { %s %s }
                    public double value() { return y; }
                    @dev.polyinv.Assume("-1 <= result <= 1")
                    static native float input();
                    static void loop() { %1$s x = %2$s, y = %3$s; int phase = 0; while (true) { float u = input(); %5$s } }
                }
                """.formatted(
                        dice.nextBoolean() ? "float" : "double",
                        pick(dice, STARTS),
                        pick(dice, STARTS),
                        isLoop ? "" : pick(dice, REFUSALS),
                        body);
    }

    private static String pick(SplittableRandom dice, List<String> options) {
        return options.get(dice.nextInt(options.size()));
    }

    @Test
    void noClaimThatARunBreaksIsProvedAndEachCertificateVerifies(@TempDir Path scratch) {
        List<Boolean> proved =
                Cores.map(Size.seeds(Size.SEED, PROGRAMS), seed -> audit(seed, scratch.resolve("" + seed)));
        assertTrue(
                2 * proved.stream().filter(each -> each).count() >= PROGRAMS, "too few bounds are proved: " + proved);
    }

    private static boolean audit(long seed, Path folder) throws Exception {
        SplittableRandom dice = new SplittableRandom(seed);
        boolean isLoop = dice.nextBoolean();
        String source = source(dice, isLoop);
        Path classes = Compilers.compile(Map.of("Subject", source), Toolchain.JAVAC_17, folder);
        double[] greatest = greatest(classes, dice);
        int first = dice.nextInt(STEPS / 2);
        int last = first + dice.nextInt(STEPS / 2);
        double reached = Arrays.stream(greatest, first, last + 1).max().orElseThrow();
        String context = "seed " + seed + ", steps " + first + " to " + last + "\n" + source;
        Check subject = Check.only(isLoop ? "Subject#loop" : "Subject#step");
        Supplier<Analyzer> analyzer = () ->
                Analyzer.of(List.of(classes)).jobs(1).timeout(TIMEOUT).certificates(folder.resolve("certificates"));

        PropertyResult falseClaim =
                result(analyzer, subject.invariant(below(reached)).after(first).within(last), context);
        assertNotEquals(Status.PROVED, falseClaim.status(), context);
        PropertyResult settling = result(analyzer, subject.settles(below(greatest[last])), context);
        assertTrue(settling.bound().orElse(Double.POSITIVE_INFINITY) > last, context);

        Check bound = subject.bound("y").after(first).within(last);
        if (!(result(analyzer, bound, context).outcome() instanceof Outcome.Proved proof)) {
            return false;
        }
        assertTrue(reached <= proof.bound().orElseThrow(), reached + " passes the bound, " + context);
        assertTrue(proof.ranges().getOrDefault("y", Interval.ENTIRE).contains(reached), context);
        assertEquals(
                1,
                analyzer.get()
                        .timeout(Analyzer.DEFAULT_TIMEOUT)
                        .select(List.of(bound))
                        .verify()
                        .count(Status.PROVED),
                context);
        return true;
    }

    private static String below(double value) {
        return "y < " + new BigDecimal(value).toPlainString();
    }

    private static PropertyResult result(Supplier<Analyzer> analyzer, Check check, String context) throws Exception {
        PropertyResult result = analyzer.get()
                .select(List.of(check))
                .check()
                .properties()
                .findFirst()
                .orElseThrow();
        assertFalse(
                result.outcome() instanceof Outcome.Crashed || result.status() == Status.INVALID,
                result.reason().orElse("") + ", " + context);
        return result;
    }

    /** By step, the greatest value of y in runs whose input is constant, or now and then changes. */
    private static double[] greatest(Path classes, SplittableRandom dice) throws Exception {
        double[] greatest = new double[STEPS];
        Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            Class<?> type = loader.loadClass("Subject");
            for (int run = 0; run < RUNS; run++) {
                Object subject = type.getConstructor().newInstance();
                float input = run % 3 - 1f;
                for (int step = 0; step < STEPS; step++) {
                    greatest[step] = Math.max(
                            greatest[step], (double) type.getMethod("value").invoke(subject));
                    input = dice.nextInt(RUNS) < run - 2 ? dice.nextInt(-1, 2) : input;
                    call(type.getMethod("step", float.class), subject, input);
                }
            }
        }
        return greatest;
    }

    private static void call(Method step, Object subject, float input) throws IllegalAccessException {
        try {
            step.invoke(subject, input);
        } catch (InvocationTargetException refused) {
            assertEquals(IllegalArgumentException.class, refused.getCause().getClass());
        }
    }
}
