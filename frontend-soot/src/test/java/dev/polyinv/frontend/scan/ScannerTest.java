package dev.polyinv.frontend.scan;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.code.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScannerTest {
    private static final String SOURCE = """
            public class Demo {
              private final double pole;
              private double y;
              Demo(double given, double first) { pole = 1 - given; y = first; }
              double next(double sample) { return y = pole * y + sample; }
              double scaled(double sample) { return y * sample; }
              static void logistic(double x, double r) { double old = 0; while (old < 1) { old = x; x = r * x * (1 - x); } }
              static void scale(double[] values, double by) { for (int i = 0; i < values.length; i++) values[i] *= by; }
              static int count(int n) { int sum = 0; for (int i = 0; i < n; i++) sum += i; return sum; }
              static double endless(double x) { return endless(x); }
              static void recursive(double x) { while (true) x = endless(x); }
            }""";

    private static final List<String> CANDIDATES = List.of(
            "Demo#next(double) step true, state [y], inputs [sample], coefficients [pole], starts [y]",
            "Demo#logistic(double,double) step false, state [x, old], inputs [], coefficients [r], starts [x]");

    @TempDir
    Path folder;

    @Test
    void listsCandidatesWithTheirRolesAndCountsTheOtherNumericLoops() throws Exception {
        Scan scan = scan(SOURCE);
        assertEquals(CANDIDATES, describe(scan));
        assertTrue(scan.candidates().stream().allMatch(Finding.Candidate::tried));
        assertEquals(Map.of("nothing to bound", 1, "recursion", 1), scan.counts());
    }

    @Test
    void sketchesTheSameRolesInALargeInputAndTriesWhatIsSelected() throws Exception {
        String source = SOURCE.replace(
                        "double old = 0; while (old < 1) { old = x; x = r * x * (1 - x); }",
                        "double old = 0; while (old < 1) { double was = x; x = r * x * (1 - x); old = was; }")
                + IntStream.range(0, Scanner.MAX_TRIED)
                        .mapToObj(k -> "void add" + k + "(long by) { sum += by; calls++; }")
                        .collect(joining("", "class Many { long sum; int calls; ", "}"));
        Scan scan = scan(source);
        assertEquals(CANDIDATES, describe(scan).subList(0, 2));
        assertTrue(describe(scan)
                .contains("Many#add7(long) step true, state [sum], inputs [], coefficients [], starts []"));
        assertTrue(scan.candidates().stream().noneMatch(Finding.Candidate::tried));
        assertEquals(
                List.of(true),
                scan(source, "Many#add7").candidates().stream()
                        .map(Finding.Candidate::tried)
                        .toList());
    }

    @Test
    void findsStateThatIsWholeBoxedAtomicInheritedOrInAPart() throws Exception {
        compile("""
                import java.util.*;
                import java.util.concurrent.atomic.*;
                class Whole { private int n; void add(int x) { n += x; } }
                class Boxed { private Double y = 0.0; void add(double x) { y += x; } }
                class Atom { private final AtomicLong n = new AtomicLong(); void hit() { n.incrementAndGet(); } }
                class Taps { private final float[] z = new float[2]; void put(float x) { z[0] = x; } }
                class Window { private final Deque<Long> all = new ArrayDeque<>(); void put(long x) { all.add(2 * x); } }
                class Heir extends Whole {}
                class Holder { private final Whole part = new Whole(); void add(int x) { part.add(2 * x); } }
                class Fixed { private final double x = Math.random(); double twice() { return 2 * x; } }
                class Bean { private int n; void set(int x) { n = x; } }
                class Maths { static final double K = Math.sqrt(2); static double of(int x) { return K * x; } }""");
        try (ClassRepository classes = ClassRepository.open(List.of(folder), List.of())) {
            assertEquals(
                    List.of("Atom", "Boxed", "Fixed", "Heir", "Holder", "Taps", "Whole", "Window"),
                    classes.inputClasses().stream()
                            .filter(new NumericState(new Program(classes))::isIn)
                            .toList());
        }
    }

    private void compile(String text) throws Exception {
        Path source = Files.writeString(folder.resolve("Demo.java"), text);
        assertEquals(
                0, ToolProvider.getSystemJavaCompiler().run(null, null, null, "-g", "-proc:none", source.toString()));
    }

    private Scan scan(String source, String... selectors) throws Exception {
        compile(source);
        try (ClassRepository classes = ClassRepository.open(List.of(folder), List.of())) {
            return Scanner.scan(classes, List.of(selectors), name -> {});
        }
    }

    private static List<String> describe(Scan scan) {
        return scan.candidates().stream()
                .map(each -> "%s step %s, state %s, inputs %s, coefficients %s, starts %s"
                        .formatted(
                                each.subject().name(),
                                each.step(),
                                each.state(),
                                each.inputs(),
                                each.coefficients(),
                                each.starts()))
                .toList();
    }
}
