package dev.polyinv.frontend;

import static dev.polyinv.frontend.Compiled.all;
import static dev.polyinv.frontend.Compiled.names;
import static dev.polyinv.frontend.Compiled.next;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Choice;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The systems that come out: their runs, and their size. */
class SystemsTest {
    private static final String MEMBERS = """
            static double g;
            @Assume("-1 <= result <= 1") static native double u();
            static native boolean ready();

            @Invariant("x <= 1") static void behindAnIf(double x) { if (x > 1) { while (true) x = 0.5 * x; } g = x; }
            @Invariant("x <= 1") static void neverRead(double x) { while (true) x = 0.5 * x; }
            @Invariant("x <= 1") static void comparisons(double x) {
              while (true) x = x < 1 ? -0.0 : !(x <= 2) ? (x >= 3 ? 4 : 5) : x != 2 ? 6 : 7;
            }
            @Invariant("x <= 1") static void integers(double x) {
              while (true) { int n = (int) x; x = (n >> 3) + (n << 29) + (n & 15) + ~n + (byte) n + (char) n + n / 7 + n % 7; }
            }
            @Invariant("x <= 1") static void signBit(double x) {
              while (true) x = Double.longBitsToDouble(Long.MAX_VALUE & Double.doubleToRawLongBits(x));
            }
            @Invariant("x <= 1") static void stackAcrossJumps(double x) {
              while (true) x = x * (x > 0 ? (x = 2) : (x > -1 ? 3 : (x += 1))) + x;
            }

            @Invariant static void noisy(int n) {
              double x = 0;
              List<Double> log = new ArrayList<>();
              for (int i = 0; i < n; i++) {
                while (!ready()) Thread.onSpinWait();
                x = 0.5 * x + u();
                if (i % 10 == 0) System.out.println("x = " + x);
                log.add(x);
              }
            }
            @Invariant("x <= 1") static void zeroTimes(double x, double y) { while (true) { x = 0 * y; y *= y; } }
            @Invariant("x <= 1") static void counted(double x) { for (int i = 3; i <= 20; i += 2) x *= 2; }
            @Assume("2 <= n <= 5") @Invariant("x <= 1") static void upTo(double x, int n) { while (n-- > 0) x *= 2; }
            @Invariant("x <= 1") static void timed(double x) { for (float t = 0; t < 1; t += 0.25f) x *= 2; }
            @Invariant("x <= 1") static void periodic(double x) { for (int i = 0; ; i++) x *= i % 4 < 2 ? 2 : 0.5; }
            @Invariant("x <= 1") static void clamps(double x) {
              while (true) { x += u(); if (x > 3) x = 3; if (x > 2) x = 2; if (x > 1) x = 1; if (x < 0) x = 0; }
            }
            @Invariant("x <= 1") static void twoInputs(double x) { while (true) x = u() - u(); }
            @Assume("abs(in[]) <= 1") @Invariant("y <= 1") static void stereo(double[] in) {
              double y = 0; for (int i = 0; i < in.length; i += 2) y = in[i] + in[i + 1];
            }
            @Assume("abs(in[]) <= 1") @Invariant("y <= 1") static void overlapping(double[] in) {
              double y = 0; for (int i = 1; i < in.length; i++) y = in[i] - in[i - 1];
            }
            @Assume("x^2 + y^2 <= 1 && y >= 0.8") @Invariant("x <= 1") static void disc(double x, double y) { while (true) x *= 0.5; }
            static class Block {
              private double z;
              @Assume("abs(b[]) <= 1") @Invariant void block(double[] b) {
                double z = this.z;
                for (int i = b.length - 1; i >= 0; i--) b[i] = z = 0.5 * z + b[i];
                this.z = z;
              }
            }
            @Invariant("level <= 1") static class Fails { private double level; void f(int[] a) { level = 5; a[0] = 1; level = 0; } }
            @Invariant("level <= 1") static class FailsInALoop {
              private double level;
              void f(int[] a, int n) { for (int i = 0; i < n; i++) { level = 5; a[i] = 1; level = 0; } }
            }
            @Invariant("x <= 1") static void ofConstants() { double x = 1; for (int i = 0; i < 3; i++) x *= 2; }
            @Invariant("z[1] <= 1") static void onlyWritten() { double[] z = {0, 0}; while (true) { z[k()] = 1; z[k()] = 5; } }
            @Assume("0 <= result <= 1") static native int k();
            @Invariant("x <= 1") static void wrongElement(double x) {
              while (true) try { Object[] a = new String[1]; a[0] = new Object(); } catch (ArrayStoreException e) { x = 5; }
            }
            @Invariant("level <= 1") static class EmptyQueue {
              private double level;
              private final ArrayDeque<Double> queue = new ArrayDeque<>();
              void f() { level = 5; queue.remove(); level = 0; }
            }
            @Invariant("level <= 1") static class NegativeRows {
              private double level;
              void f(int n) { level = 5; double[][] rows = new double[0][n]; level = 0; }
            }
            static final List<Double> GAINS = new ArrayList<>();
            static { GAINS.add(0.25); }
            @Invariant("x <= 1") static void listed(double x) { while (ready()) x *= GAINS.get(0); }
            static class Copier {
              private double z;
              @Assume("abs(in[]) <= 1") @Invariant void copier(double[] in, double[] out, int n) {
                for (int i = 0; i < n; i++) { z = 0.5 * z + in[i]; out[i] = z; }
              }
            }
            @Invariant("x <= 1") static void asserting(double x) { while (true) { assert (x = 100) > 0; } }
            @Invariant("x <= 1") static void handler(double x) {
              while (true) try { x = u() / 2; } catch (RuntimeException e) { x = 100; }
            }
            """;

    private static final double[] EDGES = {
        0, -0.0, 0.49999999999999994, 1, 2, 2.5, 3, -0.5, -2.5, -300.7, 70_000, 3e9, -3e9, Double.NaN
    };

    private static Compiled code;

    @BeforeAll
    static void compile(@TempDir Path folder) throws Exception {
        code = new Compiled(folder, "-g", MEMBERS);
    }

    @AfterAll
    static void close() {
        code.close();
    }

    /** Soot 4.7 deletes the first of these loops, and one of its default phases empties the second. */
    @Test
    void keepsEndlessLoopsWhoseValueIsNeverRead() {
        assertSteps("behindAnIf", x -> 0.5 * x, 2, 3);
        assertSteps("neverRead", x -> 0.5 * x, EDGES);
    }

    @Test
    void comparesAsTheJvmDoesEvenWithNaN() {
        assertSteps("comparisons", x -> x < 1 ? -0.0 : !(x <= 2) ? (x >= 3 ? 4 : 5) : x != 2 ? 6 : 7, EDGES);
    }

    @Test
    void writesShiftsMasksAndNarrowingCastsAsExactArithmetic() {
        assertSteps(
                "integers",
                x -> {
                    int n = (int) x;
                    return (n >> 3) + (n << 29) + (n & 15) + ~n + (byte) n + (char) n + n / 7 + n % 7;
                },
                EDGES);
        assertSteps("signBit", Math::abs, EDGES);
    }

    @Test
    void keepsOperandsThatAreOnTheStackAcrossJumps() {
        assertSteps("stackAcrossJumps", x -> x > 0 ? x * 2 + 2 : x > -1 ? x * 3 + x : x * (x + 1) + (x + 1), EDGES);
    }

    @Test
    void leavesOutWaitingLoggingAndCounting() {
        Pps system = code.system("noisy");
        assertEquals(List.of("x"), names(system));
        assertEquals(1, system.locations().size());
        assertEquals(List.of(List.of(1.25)), next(system, 0, List.of(2.0), Map.of("u()", 0.25)));
    }

    @Test
    void keepsAFactorOfZeroSinceItMayBeInfinite() {
        assertEquals(List.of("x", "y"), names(code.system("zeroTimes")));
    }

    @Test
    void letsRealRunsTakeOnlyTheTurnsThatACounterAllows() {
        assertEquals(List.of(List.of(0L, 9L)), windows("counted"));
        assertEquals(List.of(List.of(0L, 5L)), windows("upTo"));
        assertEquals(List.of(List.of(0L, 4L)), windows("timed"));
        assertEquals(List.of(List.of(0L, 0L), List.of(0L, 0L)), windows("periodic"));
    }

    @Test
    void dropsPathsThatEarlierClampsRuleOut() {
        assertTrue(code.system("clamps").from(0).size() <= 5);
    }

    @Test
    void givesEachCallOfAnInputItsOwnValue() {
        Map<String, Double> inputs = Map.of("u()", 1.0, "u()#2", -1.0);
        assertEquals(List.of(List.of(2.0)), next(code.system("twoInputs"), 0, List.of(0.0), inputs));
    }

    @Test
    void letsRealRunsChooseElementsOnlyIfEachIsReadOnce() {
        assertEquals(
                List.of(true, true),
                all(code.system("stereo").from(0), Input.class).stream()
                        .map(Input::realizable)
                        .toList());
        assertEquals(
                List.of(false, false),
                all(code.system("overlapping").from(0), Input.class).stream()
                        .map(Input::realizable)
                        .toList());
    }

    @Test
    void keepsWhatAnUnusedParameterImpliesAboutTheStart() {
        Pps system = code.system("disc");
        assertEquals(List.of("x"), names(system));
        assertEquals(List.of(), next(system, Branch.ENTRY, List.of(), Map.of("x", 0.9, "y", 0.0)));
        assertEquals(List.of(List.of(0.25)), next(system, Branch.ENTRY, List.of(), Map.of("x", 0.25, "y", 0.875)));
    }

    @Test
    void foldsABufferLoopIntoOneStepForEachSample() {
        Pps system = code.system("block");
        assertEquals(List.of("z"), names(system));
        assertEquals(1, system.locations().size());
        assertEquals(List.of(List.of(1.5)), next(system, 0, List.of(1.0), Map.of("b[]", 1.0)));
    }

    @Test
    void includesTheStateThatAnExceptionLeaves() {
        for (String name : List.of("Fails", "EmptyQueue", "NegativeRows", "wrongElement")) {
            assertTrue(next(code.system(name), 0, List.of(0.0), Map.of()).contains(List.of(5.0)), name);
        }
        assertTrue(next(code.system("handler"), 0, List.of(0.0), Map.of()).contains(List.of(100.0)));
    }

    @Test
    void includesTheStateThatAnExceptionLeavesInALoopOfAClass() {
        Pps system = code.system("FailsInALoop");
        assertTrue(IntStream.range(0, system.locations().size())
                .anyMatch(location ->
                        next(system, location, List.of(0.0), Map.of()).contains(List.of(5.0))));
    }

    @Test
    void addsNoStepForAliasesAndExceptionsThatMakeNoDifference() {
        Pps system = code.system("copier");
        assertEquals(1, system.locations().size());
        assertEquals(1, system.from(0).size());
        assertEquals(List.of(), code.extracted("copier").warnings());
    }

    @Test
    void takesALoopOfConstantsTurnByTurnFromItsRealStart() {
        Pps system = code.system("ofConstants");
        assertEquals(List.of(List.of(1.0)), next(system, Branch.ENTRY, List.of(), Map.of()));
        assertEquals(List.of(List.of(8.0)), next(system, 2, List.of(4.0), Map.of()));
        assertEquals(List.of(), system.from(3));
    }

    @Test
    void followsASmallArrayThatIsOnlyWrittenAtAChangingIndex() {
        assertEquals(
                List.of(List.of(5.0)),
                next(code.system("onlyWritten"), 0, List.of(0.0), Map.of("k()", 0.0, "k()#2", 1.0)));
    }

    @Test
    void takesAStaticListThatIsOnlyReadForConstants() {
        assertSteps("listed", x -> x / 4, 2, 3);
    }

    @Test
    void runsAnAssertionThatWrites() {
        assertTrue(next(code.system("asserting"), 0, List.of(0.0), Map.of()).contains(List.of(100.0)));
    }

    @Test
    void namesVariablesByPositionWithoutDebugInformation(@TempDir Path folder) throws Exception {
        String members = """
                @Invariant("local3 <= arg0") void f(double x) { double y = 1; while (true) y = y * x; }""";
        try (Compiled bare = new Compiled(folder, "-g:none", members)) {
            assertEquals(List.of(List.of(6.0, 3.0)), next(bare.system("f"), 0, List.of(2.0, 3.0), Map.of()));
        }
    }

    @Test
    void namesTheStartOfAnAssumedFieldAfterTheField(@TempDir Path folder) throws Exception {
        String members = """
                private double gain;
                void set(double value) { gain = value; }
                @Assume("0 <= gain <= 1") @Invariant("y <= 1") void f() { double y = 1; while (true) y *= gain; }""";
        try (Compiled assumed = new Compiled(folder, "-g", members)) {
            assertEquals(
                    List.of("gain"),
                    assumed.system("f").from(Branch.ENTRY).get(0).inputs().stream()
                            .map(input -> input.name())
                            .toList());
        }
    }

    @Test
    void givesTheSameSystemAfterUnrelatedEditsAndBesideOtherFrontends(@TempDir Path folder) throws Exception {
        try (Compiled edited = new Compiled(folder, "-g", "static int other; static void first() {} " + MEMBERS)) {
            List<String> methods = List.of("noisy", "block", "clamps", "integers", "handler", "stereo");
            assertFalse(IntStream.range(0, methods.size())
                    .parallel()
                    .anyMatch(k -> !edited.system(methods.get(k)).equals(code.system(methods.get(k)))));
        }
    }

    private static void assertSteps(String method, DoubleUnaryOperator java, double... starts) {
        Pps system = code.system(method);
        for (double x : starts) {
            assertEquals(List.of(List.of(java.applyAsDouble(x))), next(system, 0, List.of(x), Map.of()), "from " + x);
        }
    }

    private static List<List<Long>> windows(String method) {
        return all(code.system(method).from(0), Choice.class).stream()
                .map(choice -> List.of(choice.from(), choice.until()))
                .toList();
    }
}
