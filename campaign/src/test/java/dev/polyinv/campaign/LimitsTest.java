package dev.polyinv.campaign;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Check;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Status;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Compilers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Input past a limit is refused with a reason. This module's tests have a heap of 512 MiB. */
class LimitsTest {
    private static final String SOURCE = """
            import dev.polyinv.*;
            public class Large {
              @Assume("-1 <= result <= 1") static native double sensor();
              static double endless(double x) { return endless(x / 2); }
              static double tree(double x, int n) { return n == 0 ? x * 0.9 : tree(tree(x, n - 1), n - 1); }
              static void small(double x) { while (true) x = x / 2; }
              static void paths(double x) { while (true) { %s } }
              static void recursion(double x) { while (true) x = endless(x); }
              static void calls(double x) { while (true) x = tree(x, 30); }
              static void branches(double x) { while (true) { %s } }
              static void variables(double x) {
                double[] z = new double[600];
                while (true) { x = z[599]; System.arraycopy(z, 0, z, 1, 599); z[0] = x / 2 + sensor(); }
              }
              static void elements(double x) {
                double[] z = new double[50_000];
                while (true) { x = z[z.length - 1]; System.arraycopy(z, 0, z, 1, z.length - 1); z[0] = x / 2 + sensor(); }
              }
              static void locations(double x) { Object[] list = null; while (true) list = new Object[] {list}; }
              static double turns(double x, int depth) {
                for (int i = 0; i < 30; i++) x = depth == 0 ? ((x * x + 1) * x + 1) * x / 9 : turns(x, depth - 1);
                return x;
              }
              static void operations(double x) { while (true) x = turns(x, 3); }
              static class Table { static final double[] T = {0}; static { for (int i = 0; i < 1 << 30; i++) T[0]++; } }
              static void initialiser(double x) { while (true) x /= Table.T[0]; }
              static void memory(double x) {
                double[][] z = new double[40_000][40_000];
                while (true) { x = z[1][1]; z[1][1] = x / 2 + sensor(); }
              }
              static class Chain { %s static int link600(double[] a) { a[0] = 5000; return 0; } }
              static void lent(double x) {
                double[] z = {0};
                while (true) { java.util.Objects.compare(z, new double[1], (a, b) -> Chain.link0(a)); x = z[0]; }
              }
            }""".formatted(
                    forks(40),
                    forks(12),
                    repeat(600, " ", i -> "static int link" + i + "(double[] a) { return link" + (i + 1) + "(a); }"));

    private static Path classes;

    @BeforeAll
    static void compile(@TempDir Path folder) throws IOException {
        classes = Compilers.compile(Map.of("Large", SOURCE), Toolchain.JAVAC_17, folder);
    }

    @ParameterizedTest
    @CsvSource({
        "paths, more than 8192 paths",
        "recursion, more than 64 deep",
        "variables, 'state variables, and the limit is 512'",
        "locations, more than 256 ways",
        "initialiser, 100000 turns",
        "elements, System.arraycopy",
        "lent, may lead to code",
        "memory, changing index"
    })
    void codePastALimitIsUnsupported(String method, String limit) throws InputException {
        PropertyResult result = check(method, "abs(x) <= 1000");
        assertEquals(Status.UNSUPPORTED, result.status(), result::toString);
        assertTrue(result.reason().orElseThrow().contains(limit), result::toString);
    }

    @ParameterizedTest
    @CsvSource({
        "operations, more than 500000 operations",
        "calls, more than 5000000 statements",
        "branches, 'branches, and the limit is 2048'"
    })
    @EnabledIfSystemProperty(named = "campaign.fuzz", matches = ".*", disabledReason = "each takes seconds")
    void codePastALargeLimitIsUnsupported(String method, String limit) throws InputException {
        codePastALimitIsUnsupported(method, limit);
    }

    static Stream<Arguments> expressions() {
        return Stream.of(
                Arguments.of("the limit is", "x + ".repeat(1_000_000) + "x <= 1"),
                Arguments.of("nested", "abs(".repeat(2000) + "x" + ")".repeat(2000) + " <= 1"),
                Arguments.of("at most", "x^1000000000 <= 1"),
                Arguments.of("out of range", "x <= 1e1000000000"),
                Arguments.of("degree", "((x^64)^64)^64 <= 1"),
                Arguments.of("too large", "x <= (((9^64)^64)^64)^64"),
                Arguments.of("too large", repeat(40, " + ", i -> "abs(x - " + i + ")") + " <= 1"),
                Arguments.of("too large", repeat(9, " + ", i -> "abs(x^2 - " + i + "*x)") + " >= 1"),
                Arguments.of("too large", repeat(200, " || ", i -> "x == " + i)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("expressions")
    void anExpressionPastALimitIsInvalid(String cause, String text) throws InputException {
        PropertyResult result = check("small", text);
        assertEquals(Status.INVALID, result.status());
        assertTrue(result.reason().orElseThrow().contains(cause), result.reason()::toString);
    }

    private static PropertyResult check(String method, String invariant) throws InputException {
        return Analyzer.of(List.of(classes))
                .select(List.of(
                        Check.only("Large#" + method).assume("0 <= x <= 1").invariant(invariant)))
                .check()
                .properties()
                .findFirst()
                .orElseThrow();
    }

    private static String forks(int count) {
        return repeat(count, " ", i -> "if (sensor() > 0) x = x * 0." + (i + 11) + " + sensor();");
    }

    private static String repeat(int count, String separator, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(joining(separator));
    }
}
