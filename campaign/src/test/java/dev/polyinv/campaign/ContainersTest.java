package dev.polyinv.campaign;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Compilers;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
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

/** Step methods that keep their state in the JDK's classes or in a long array, against runs on the real ones. */
class ContainersTest {
    private static final int SUBJECTS = Integer.getInteger("campaign.containers", 6);
    private static final int LEAST = -3;
    private static final int GREATEST = 5;
    private static final int RUNS = 40;
    private static final int CALLS = 150;

    /** Long enough that a busy machine leaves the share of proofs as it is. */
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    /** A statement may use the argument {@code x}, the result {@code y}, and a length, for which N stands. */
    private record Kind(List<String> fields, List<String> statements) {}

    private static final List<Kind> KINDS = List.of(
            new Kind(
                    Stream.of(
                                    "ArrayDeque<>()",
                                    "LinkedList<>()",
                                    "ConcurrentLinkedDeque<>()",
                                    "LinkedBlockingDeque<>(N)")
                            .map(made -> "Deque<Integer> s = new " + made)
                            .toList(),
                    List.of(
                            "s.addLast(x); if (s.size() > N) y = s.removeFirst();",
                            "s.push(x + 1); while (s.size() > N) y -= s.pollLast() / 2;",
                            "if (s.size() < N && !s.offerFirst(2 * x)) y = 9;",
                            "if (s.size() <= N) s.add(-x);",
                            "if (x > 3) y += s.pop();",
                            "if (x == 0) s.clear();",
                            "if (s.peek() != null) y += s.getLast() - s.element();",
                            "y += s.size();",
                            "for (int e : s) y = Math.max(y, e);",
                            "var i = s.iterator(); if (i.hasNext() && i.next() < 0) i.remove(); y += s.size();",
                            "s.remove((Object) 2); y -= s.size();")),
            new Kind(
                    List.of("List<Long> s = new ArrayList<>()", "List<Long> s = new LinkedList<>()"),
                    List.of(
                            "s.add((long) x); if (s.size() > N) y = s.remove(0);",
                            "s.add(0, 3L * x); if (s.size() > N) y = s.remove(s.size() - 1);",
                            "if (s.size() < N) s.add(s.size() / 2, 7L);",
                            "if (!s.isEmpty()) y += s.set(0, x - 4L);",
                            "y += s.get(1);",
                            "if (0 <= x && x < s.size()) y -= s.get(x);",
                            "y += new ArrayList<>(s).size();",
                            "long[] most = {0}; s.forEach(e -> most[0] = Math.max(most[0], e)); y += most[0];",
                            "Collections.reverse(s);")),
            new Kind(
                    Stream.of("HashMap<>()", "LinkedHashMap<>()", "ConcurrentHashMap<>(N)")
                            .map(made -> "Map<Object, Integer> s = new " + made)
                            .toList(),
                    List.of(
                            "s.put(\"1\", x);",
                            "s.put(1, 2 * x); s.putIfAbsent(1L, x - 9);",
                            "y += s.getOrDefault(\"1\", 6) - s.getOrDefault(1L, 0);",
                            "if (x > 2 && s.containsKey(1)) y += s.remove(1);",
                            "y += s.merge(TimeUnit.DAYS, x, Math::max);",
                            "s.compute(\"1\", (k, v) -> v == null || v < 0 ? null : v / 2 + x);",
                            "y -= s.computeIfAbsent(1, k -> x * x);",
                            "if (x == 0) s.clear();",
                            "y += s.size();")),
            new Kind(
                    List.of("AtomicInteger s = new AtomicInteger(N)", "AtomicLong s = new AtomicLong()"),
                    List.of(
                            "y += s.getAndSet(x);",
                            "y += s.addAndGet(x); s.set(s.get() / 2);",
                            "if (s.getAndIncrement() > N) s.lazySet(-1);",
                            "if (s.intValue() > -N) y -= s.decrementAndGet();",
                            "if (s.compareAndSet(2, 11)) y += 20;",
                            "y += s.getAndUpdate(v -> v / 3 - x);",
                            "y -= s.accumulateAndGet(x, Math::min);",
                            "s.set(Float.floatToIntBits(x / 2f)); y += (long) Float.intBitsToFloat(s.intValue()); s.set(0);")),
            new Kind(
                    List.of("Duration s = Duration.ofMillis(N)", "Duration s = Duration.ZERO"),
                    List.of(
                            "s = s.dividedBy(2).plusMillis(700 * x); y += s.getSeconds();",
                            "s = Duration.ofSeconds(50 * x).minusNanos(1); y += s.toMinutes();",
                            "s = s.negated().dividedBy(3); y -= s.toMillis();",
                            "if (s.compareTo(Duration.ofMillis(N)) < 0) y += 7;",
                            "y += s.multipliedBy(x).abs().toSeconds();",
                            "y += TimeUnit.SECONDS.convert(40 * x, TimeUnit.MINUTES) + TimeUnit.HOURS.toDays(-30 * x);",
                            "if (s.isNegative() || s.isZero()) y -= 3;")),
            new Kind(
                    List.of("int[] s = new int[40]; int at; long sum", "long[] s = new long[33]; int at; long sum"),
                    List.of(
                            "sum += x - s[at]; s[at] = x; at = (at + 1) % s.length; y += sum;",
                            "y += s[at]; s[at] = s[at] / 2 + x; at = (at + 1) % s.length;",
                            "y -= s[(at + N) % s.length];",
                            "s[x + 3] = 2 * x; y += s[x + 3] - s[at];",
                            "s[at] = -x; s[0] = 1; y += s[at];")));

    private static String source(long seed) {
        SplittableRandom dice = new SplittableRandom(seed);
        Kind kind = KINDS.get((int) (seed % KINDS.size()));
        String body = Stream.generate(() -> "{ " + pick(dice, kind.statements) + " }")
                .limit(dice.nextInt(2, 5))
                .collect(joining("\n    "));
        return """
                import java.time.Duration;
                import java.util.*;
                import java.util.concurrent.*;
                import java.util.concurrent.atomic.*;
                public class Holder {
                  private %s%s;
                  @dev.polyinv.Assume("%d <= x <= %d")
                  @dev.polyinv.Invariant(bound = "result")
                  public long step(int x) {
                    long y = 0;
                    %s
                    return %s;
                  }
                }
                """.formatted(
                        dice.nextInt(4) == 0 ? "static " : "",
                        pick(dice, kind.fields),
                        LEAST,
                        GREATEST,
                        body,
                        pick(dice, List.of("y", "-y")))
                .replaceAll("\\bN\\b", pick(dice, List.of("1", "2", "3", "40")));
    }

    private static String pick(SplittableRandom dice, List<String> options) {
        return options.get(dice.nextInt(options.size()));
    }

    @Test
    void noRunPassesAProvedBound(@TempDir Path scratch) {
        List<Boolean> proved =
                Cores.map(Size.seeds(Size.SEED, SUBJECTS), seed -> audit(seed, scratch.resolve("" + seed)));
        assertTrue(
                3 * proved.stream().filter(each -> each).count() >= SUBJECTS, "too few bounds are proved: " + proved);
    }

    private static boolean audit(long seed, Path folder) throws Exception {
        String source = source(seed);
        Path classes = Compilers.compile(Map.of("Holder", source), Toolchain.JAVAC_17, folder);
        PropertyResult result = Analyzer.of(List.of(classes))
                .jobs(1)
                .timeout(TIMEOUT)
                .check()
                .methods()
                .get(0)
                .properties()
                .get(0);
        String context = "seed " + seed + ": " + result.reason().orElse("") + "\n" + source;
        assertFalse(result.outcome() instanceof Outcome.Crashed, context);
        if (!(result.outcome() instanceof Outcome.Proved proof)) {
            return false;
        }
        long greatest = Long.MIN_VALUE;
        for (int run = 0; run < RUNS; run++) {
            greatest = Math.max(greatest, greatest(classes, new SplittableRandom(run)));
        }
        assertTrue(
                greatest <= proof.bound().orElseThrow(),
                greatest + " passes the bound " + proof.bound() + ", " + context);
        return true;
    }

    /** A run keeps its argument for a while, so that windows fill with one value. It goes on after an exception. */
    private static long greatest(Path classes, SplittableRandom dice) throws Exception {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            Object holder = loader.loadClass("Holder").getConstructor().newInstance();
            Method step = holder.getClass().getMethod("step", int.class);
            int patience = 1 << dice.nextInt(7);
            long greatest = Long.MIN_VALUE;
            int x = 0;
            for (int call = 0; call < CALLS; call++) {
                x = call % patience == 0 ? dice.nextInt(LEAST, GREATEST + 1) : x;
                try {
                    greatest = Math.max(greatest, (long) step.invoke(holder, x));
                } catch (InvocationTargetException thrown) {
                    assertTrue(thrown.getCause() instanceof RuntimeException, thrown::toString);
                }
            }
            return greatest;
        }
    }
}
