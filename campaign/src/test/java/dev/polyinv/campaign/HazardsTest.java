package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Check;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Status;
import dev.polyinv.campaign.generate.Dice;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Compilers;
import dev.polyinv.engine.Engine;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.Verdict;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.work.Work;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Generated classes, each with a twin in which every operation tests itself. If the twin fails at some step on the JVM,
 * the class is not proved safe for just that many steps. A class that is proved safe for ever has certificates that verify.
 */
class HazardsTest {
    private static final int CLASSES = Integer.getInteger("campaign.hazards", 4);
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final int RUNS = 40;
    private static final int STEPS = 500;
    private static final List<Integer> SIZES = List.of(1, 3, 7, 100, 255, 32767, 46341, 1 << 20, Integer.MAX_VALUE);

    private static final String CHECKS = """
            static void need(boolean safe) { if (!safe) throw new ArithmeticException(); }
            static int fit(double exact, double lo, double hi) { need(exact > lo - 1 && exact < hi + 1); return (int) exact; }
            static int fit(double exact) { return fit(exact, Integer.MIN_VALUE, Integer.MAX_VALUE); }
            static int nonzero(int divisor) { need(divisor != 0); return divisor; }
            static float finite(float value) { need(Float.isFinite(value)); return value; }
            """;

    /** One piece of code, as a user writes it and as the twin has it. */
    private record Code(String plain, String checked) {
        static Code of(Object both) {
            return new Code(both.toString(), both.toString());
        }

        static Code of(String plain, String checked, Code... parts) {
            return new Code(
                    plain.formatted(Stream.of(parts).map(Code::plain).toArray()),
                    checked.formatted(Stream.of(parts).map(Code::checked).toArray()));
        }
    }

    private static Code whole(Dice dice, int depth) {
        if (depth == 0) {
            return Code.of(dice.pick("x", "x", "m", "n", "" + dice.pick(SIZES)));
        }
        Code a = whole(dice, depth - 1);
        Code b = whole(dice, dice.below(depth));
        Code size = Code.of(dice.pick(SIZES));
        Code shift = Code.of(1 + dice.below(16));
        return dice.oneOf(
                () -> Code.of("(%s + %s)", "fit((double) %s + %s)", a, b),
                () -> Code.of("(%s - %s)", "fit((double) %s - %s)", a, b),
                () -> Code.of("(x * %s)", "fit((double) x * %s)", a),
                () -> Code.of("(%s / (x - %s))", "fit((double) %s / nonzero(fit((double) x - %s)))", a, size),
                () -> Code.of("(%s %% %s)", "(%s %% %s)", a, size),
                () -> Code.of("(%s >> %s)", "(%s >> %s)", a, shift),
                () -> Code.of("(m << %s)", "fit((double) m * (1 << %s))", shift),
                () -> Code.of("Math.min(%s, %s)", "Math.min(%s, %s)", a, size),
                () -> Code.of("Math.abs(%s)", "fit(Math.abs((double) %s))", a),
                () -> Code.of("(short) (n + %s)", "fit(fit((double) n + %s), Short.MIN_VALUE, Short.MAX_VALUE)", a),
                () -> Code.of("table[%s & 63]", "table[%s & 63]", a),
                () -> Code.of("(int) (y + %s)", "fit(finite(y + %s))", real(dice, depth - 1)));
    }

    private static Code real(Dice dice, int depth) {
        if (depth == 0) {
            return Code.of(dice.pick("y", "y", "(float) x", "(float) m"));
        }
        Code a = real(dice, depth - 1);
        Code b = real(dice, dice.below(depth));
        return dice.oneOf(
                () -> Code.of("(%s + %s)", "finite(%s + %s)", a, b),
                () -> Code.of("(%s * %s)", "finite(%s * %s)", a, Code.of(dice.pick("0.5f", "0.9f", "-1.5f", "1e30f"))),
                () -> Code.of("(%s * %s)", "finite(%s * %s)", a, b),
                () -> Code.of("(1 / %s)", "finite(1 / %s)", a),
                () -> Code.of("(x > 0 ? %s : %s)", "(x > 0 ? %s : %s)", a, b),
                () -> Code.of("Math.min(%s, 9f)", "Math.min(%s, 9f)", a),
                () -> Code.of("(float) Math.sqrt(%s)", "finite((float) Math.sqrt(%s))", a));
    }

    private static Code statement(Dice dice) {
        Code limit = Code.of(dice.pick(SIZES));
        return dice.oneOf(
                () -> Code.of("m = %s;", "m = %s;", whole(dice, 2)),
                () -> Code.of("n = %s;", "n = %s;", whole(dice, 1)),
                () -> Code.of(
                        "if (n < %s) n++; else n = 0;", "if (n < %s) n++; else n = 0;", Code.of(59 + dice.below(3))),
                () -> Code.of("table[n] = x;"),
                () -> Code.of("y = %s;", "y = %s;", real(dice, 2)),
                () -> Code.of("y = 0.5f * y + %s;", "y = finite(0.5f * y + %s);", real(dice, 1)),
                () -> Code.of("assert %s < %s;", "need(%s < %s);", Code.of(dice.pick("m", "y")), limit));
    }

    private static String source(String name, String members, Stream<String> statements) {
        return "public class %s { private int m, n; private float y; private final int[] table = new int[61];\n%s public void step(int x) {\n%s\n} }"
                .formatted(name, members, String.join("\n", statements.toList()));
    }

    @Test
    void noClassIsProvedSafeAsFarAsItsTwinFails(@TempDir Path scratch) {
        List<Status> statuses =
                Cores.map(Size.seeds(Size.SEED, CLASSES), seed -> audit(seed, scratch.resolve("" + seed)));
        assertTrue(
                2
                                * statuses.stream()
                                        .filter(each -> each == Status.PROVED || each == Status.VIOLATED)
                                        .count()
                        >= CLASSES,
                "too few classes are decided: " + statuses);
    }

    private static Status audit(long seed, Path folder) throws Exception {
        Dice dice = new Dice(seed);
        List<Code> body = IntStream.rangeClosed(0, dice.below(3))
                .mapToObj(k -> statement(dice))
                .toList();
        String source = source("Unit", "", body.stream().map(Code::plain));
        Path classes = Compilers.compile(
                Map.of(
                        "Unit",
                        source,
                        "Twin",
                        source("Twin", CHECKS, body.stream().map(Code::checked))),
                Toolchain.JAVAC_17,
                folder);
        int hi = dice.pick(SIZES);
        int lo = dice.pick(0, 1, -hi);
        OptionalInt failure = firstFailure(classes, lo, hi, dice);
        Check check = Check.only("Unit#step").assume(lo + " <= x <= " + hi).safe();

        Analyzer analyzer = Analyzer.of(List.of(classes))
                .jobs(1)
                .certificates(folder.resolve("certificates"))
                .select(List.of(failure.isPresent() ? check.within(failure.getAsInt()) : check));
        PropertyResult result =
                analyzer.timeout(PATIENCE).check().properties().findFirst().orElseThrow();
        String context = "seed " + seed + ", x in " + lo + ".." + hi + ", " + failure + ": "
                + result.reason().orElse("") + "\n" + source;
        assertFalse(result.outcome() instanceof Outcome.Crashed, context);
        if (failure.isPresent()) {
            assertNotEquals(Status.PROVED, result.status(), context);
            assertFalse(isEachPartProved(analyzer), context);
        } else if (result.status() == Status.PROVED) {
            assertEquals(1, analyzer.timeout(Analyzer.DEFAULT_TIMEOUT).verify().count(Status.PROVED), context);
        }
        return result.status();
    }

    /** The provers alone, since the search for a failing run comes first and would hide a system that lacks that run. */
    private static boolean isEachPartProved(Analyzer analyzer) throws Exception {
        List<Extraction> parts = new ArrayList<>();
        analyzer.extract((job, part) -> parts.add(part));
        Settings settings = new Settings(Arithmetic.JVM, Settings.Strategy.AUTO, Settings.Program.LOCAL, 0, 0);
        return parts.stream()
                .allMatch(part -> part instanceof Extraction.Extracted model
                        && Engine.analyse(
                                        model.system(),
                                        model.property(),
                                        List.of(),
                                        settings,
                                        Work.forTimeout(PATIENCE),
                                        Progress.SILENT)
                                instanceof Verdict.Proved);
    }

    /** The least step at which some run of the twin throws. */
    private static OptionalInt firstFailure(Path classes, int lo, int hi, Dice dice) throws Exception {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            Class<?> twin = loader.loadClass("Twin");
            Method call = twin.getMethod("step", int.class);
            int first = STEPS;
            for (int run = 0; run < RUNS; run++) {
                Object instance = twin.getConstructor().newInstance();
                int usual = dice.pick(lo, hi);
                for (int step = 1; step < first; step++) {
                    try {
                        call.invoke(
                                instance,
                                run % 2 == 0 ? usual : dice.pick(lo, hi, Math.max(lo, 0), (int) dice.between(lo, hi)));
                    } catch (InvocationTargetException hazard) {
                        first = step;
                    }
                }
            }
            return first < STEPS ? OptionalInt.of(first) : OptionalInt.empty();
        }
    }
}
