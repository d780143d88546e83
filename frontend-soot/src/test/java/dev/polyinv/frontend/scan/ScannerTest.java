package dev.polyinv.frontend.scan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyinv.frontend.classes.ClassRepository;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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

    @Test
    void listsCandidatesWithTheirRolesAndCountsTheOtherNumericLoops(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(folder.resolve("Demo.java"), SOURCE);
        assertEquals(
                0, ToolProvider.getSystemJavaCompiler().run(null, null, null, "-g", "-proc:none", source.toString()));
        try (ClassRepository classes = ClassRepository.open(List.of(folder), List.of())) {
            Scan scan = Scanner.scan(classes, name -> {});
            assertEquals(
                    List.of(
                            "Demo#next(double) step true, state [y], inputs [sample], coefficients [pole], starts [y]",
                            "Demo#logistic(double,double) step false, state [x, old], inputs [], coefficients [r], starts [x]"),
                    scan.candidates().stream()
                            .map(each -> "%s step %s, state %s, inputs %s, coefficients %s, starts %s"
                                    .formatted(
                                            each.subject().name(),
                                            each.step(),
                                            each.state(),
                                            each.inputs(),
                                            each.coefficients(),
                                            each.starts()))
                            .toList());
            assertEquals(Map.of("nothing to bound", 1, "recursion", 1), scan.counts());
        }
    }
}
