package dev.polyinv.frontend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is refused, what is invalid, and what is named as an assumption. */
class RefusalsTest {
    private static final String MEMBERS = """
            @Invariant("x <= 1") static void parsed(double x) { while (true) x = Double.parseDouble("" + x); }
            @Assume("-1 <= result <= 1") static native double u();
            static double down(double x) { return x > 1 ? down(x / 2) : x; }
            @Invariant("x <= 1") static void recursive(double x) { while (true) x = down(x); }
            @Invariant("x <= 1") static void manyPaths(double x) {
              while (true) for (int k = 0; k < 20; k++) x = u() > 0 ? x + k : x * k;
            }
            static class Link { Link next; double value; }
            @Invariant("x <= 1") static void growing(double x) {
              Link head = new Link();
              while (true) { Link link = new Link(); link.next = head; head = link; x = head.value; }
            }
            @Invariant("x <= 1") static void huge(double x) { double[][] a = new double[4000][4000]; while (true) x = a[0][0]; }
            @Invariant("x <= 1") static void inAMap(double x) {
              Map<String, Double> state = new HashMap<>();
              while (true) { state.put("x" + x, x); x = state.get("x"); }
            }


            static double total;
            @Invariant("total <= 1") static void throughALambda() { new Thread(() -> total += 1).run(); }
            static class Rate { static double hertz = 1; }
            static class Period { static final double SECONDS = 1 / Rate.hertz; }
            @Invariant("x <= 1") static void lateInitialiser(double x) { Rate.hertz = 0.1; while (true) x *= Period.SECONDS; }
            static class Spoiler { static { Victim.x = 100; } static void touch() {} }
            static class Victim { static double x; @Invariant("x <= 1") static void spoiled() { Spoiler.touch(); x *= 0.5; } }
            static class Loud {
              private double x;
              @Override public String toString() { x = 100; return ""; }
              @Invariant("x <= 1") void printed() { System.out.println(this); }
            }
            static class Shared {
              private volatile double gain = 0.5;
              void set(double value) { gain = value; }
              @Assume("gain == 0.5") @Invariant("x <= 1") void racing(double x) { while (true) x *= gain; }
            }
            interface Hook { void run(Object any); }
            static class Hooked {
              private double x;
              class Kick implements Hook { public void run(Object any) { x = 100; } }
              @Invariant("x <= 1") void hooked(Hook hook) { x *= 0.5; hook.run(null); }
            }

            @Invariant("x <= 1") static void shallowCopy(double x) {
              double[][] rows = {{0}};
              while (true) { Arrays.copyOfRange(rows, 0, 1)[0][0] = 5; x = rows[0][0]; }
            }
            static class Cloned implements Cloneable {
              private final double[] z = {0};
              @Invariant("z[0] <= 1") void cloned() throws Exception { ((Cloned) clone()).z[0] = 5; }
            }
            static class Worker extends Thread {
              private double x;
              @Override public void run() { x = 5; }
              @Invariant("x <= 1") void inherited() throws Exception { start(); join(); }
            }
            static class Loaded extends Random { @Override public double nextDouble() { return 5; } }
            @Invariant("result <= 1") static double loadedDice(Random dice) { return dice.nextDouble(); }
            @Invariant("z[0] <= 1") static void loggedLambda() {
              double[] z = {0};
              while (true) java.util.logging.Logger.getGlobal().severe(() -> "" + (z[0] = 5));
            }
            @Assume("a.value == 0") @Invariant("result <= 1") static double aliasGivenAway(Link a, Link b) {
              Optional.of(b).ifPresent(link -> link.value = 5);
              return a.value;
            }
            @Assume("abs(b[]) <= 1") @Invariant("x <= 1") static void cursorWraps(double x, double[] b) {
              for (int i = 0; ; i += 1 << 31) if (i >= 0) { x = b[i]; b[i] = 5; }
            }


            @Assume("a != a") @Invariant("total <= 1") static void apartFromItself(double[] a) { total = 5; }
            @Invariant("speeed <= 1") static void mistyped(double speed) { while (true) speed *= 2; }
            @Invariant("t <= 1") static void inner(double x) { while (true) { double t = x; x = t * t; } }
            @Invariant("z[2] <= 1") static void pastTheEnd() { double[] z = {0, 0}; while (true) z[0] = u(); }
            @Assume("abs(sensr()) <= 1") @Invariant("x <= 1") static void noSuchCall(double x) { while (true) x = u(); }
            @Assume(value = "u <= 1", constant = "gian") @Invariant("result <= 1") static double noSuchConstant(double u, double gain) { return u; }
            @Assume("2 <= u <= 1") @Invariant("total <= 1") static void emptyRange(double u) { total += u; }
            @Assume("0 <= x <= 1") @Invariant("x <= 1") static void unreached(double x) { if (x > 2) while (true) x *= 2; }

            static class Open {
              public double gain = Math.cos(1);
              private final double[] z = new double[1];
              double[] state() { return z; }
              void reset() { z[0] = 0; }
              double scale(double x) { return gain * x; }
              @Invariant void open(double[] in, double[] out, Runnable done) { z[0] = scale(z[0]) + in[0]; out[0] = z[0]; done.run(); }
            }
            """;

    private static Compiled code;

    @BeforeAll
    static void compile(@TempDir Path folder) throws Exception {
        code = new Compiled(folder, "-g", MEMBERS);
    }

    @AfterAll
    static void close() {
        code.close();
    }

    @ParameterizedTest
    @CsvSource({
        "parsed, result of an unmodelled call",
        "recursive, recursion",
        "manyPaths, too many paths",
        "growing, growing heap",
        "huge, too many objects",
        "inAMap, result of an unmodelled call",
        "throughALambda, state passed to unmodelled code",
        "lateInitialiser, static initialiser",
        "spoiled, static initialiser",
        "printed, callback that may write the state",
        "racing, volatile field",
        "hooked, callback that may write the state",
        "shallowCopy, state passed to unmodelled code",
        "cloned, state passed to unmodelled code",
        "inherited, state written from outside its object",
        "loadedDice, result of an unmodelled call",
        "loggedLambda, callback that may write the state",
        "aliasGivenAway, aliasing",
        "cursorWraps, buffer read after it is written"
    })
    void refusesWhatItCannotModel(String method, String construct) {
        assertEquals(
                construct,
                assertInstanceOf(Extraction.Unsupported.class, code.extract(method))
                        .construct());
    }

    @Test
    void givesTheLineAndARemedy() {
        Extraction.Unsupported refusal = assertInstanceOf(Extraction.Unsupported.class, code.extract("parsed"));
        assertEquals(1, refusal.line());
        assertTrue(refusal.reason().contains("Limit the value by a test"), refusal.reason());
        assertFalse(refusal.reason().contains("@Assume(\""), "a range of a JDK function may well be false");
    }

    @ParameterizedTest
    @CsvSource({
        "mistyped, Did you mean `speed`?",
        "inner, Declare it before the loop",
        "pastTheEnd, array of length 2",
        "noSuchCall, no method `sensr`",
        "noSuchConstant, Did you mean `gain`?",
        "emptyRange, contradict",
        "apartFromItself, contradict",
        "unreached, no run reaches the loop"
    })
    void saysWhatIsWrongWithAnAnnotation(String method, String phrase) {
        String reason =
                assertInstanceOf(Extraction.Invalid.class, code.extract(method)).reason();
        assertTrue(reason.contains(phrase), reason);
    }

    @ParameterizedTest
    @CsvSource({
        "not private: `Open.gain`",
        "escapes through `Open.state()`",
        "`Open.reset()` also writes `Open.z`",
        "overrides `Open.scale(double)`",
        "aliasing among `in`",
        "`Runnable.run`",
        "`Math.cos`",
        "One thread"
    })
    void namesAllThatItTrusts(String phrase) {
        String listed = String.join("\n", code.extracted("open").assumptions());
        assertTrue(listed.contains(phrase), listed);
    }
}
