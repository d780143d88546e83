package dev.polyinv.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExpressionProcessorTest {
    @TempDir
    Path folder;

    @Test
    void wellFormedAnnotationsCompileWithoutAWarning() throws IOException {
        assertEquals(List.of(), compile("""
                @Invariant class Demo {
                  @Assume(value = "-1 <= x <= 1", constant = {"s"}) @Assume(constant = "t")
                  @Invariant("x*x <= 2") @Invariant(bound = "abs(x)", degree = 4) @Invariant(avoid = "x > 3")
                  void run(double x) {}
                }"""));
    }

    @Test
    void eachFaultIsAnErrorOnTheLineOfItsOwnAnnotation() throws IOException {
        List<String> errors = compile("""
                @Invariant("x <=") class Demo {
                  @Invariant("x <= 1")
                  @Invariant(bound = "x <= 1")
                  @Invariant(value = "x <= 1", avoid = "x > 1")
                  @Invariant(degree = -2)
                  void run(double x) {}
                  @Assume("x = 1")
                  Demo(double x) {}
                  @Invariant(value = "x <= 1", after = 5, within = 4)
                  @Invariant(error = "x <= 1")
                  void ask(double x) {}
                  @Safe(allow = "warp")
                  void risk() {}
                }""");
        List<String> expected = List.of(
                "ERROR 1: at position 5",
                "ERROR 3: at position 1",
                "ERROR 4: this @Invariant gives `value` and `avoid`",
                "ERROR 5: the degree is -2",
                "ERROR 7: at position 3",
                "ERROR 9: `after` is 5",
                "ERROR 10: at position 1",
                "ERROR 12: `warp` is no hazard");
        assertEquals(expected.size(), errors.size(), errors::toString);
        for (int i = 0; i < expected.size(); i++) {
            assertTrue(errors.get(i).startsWith(expected.get(i)), errors.get(i));
        }
    }

    @Test
    void anUnresolvedConstantIsLeftToTheCompiler() throws IOException {
        List<String> errors = compile("@Invariant(MISSING) class Demo {}");
        assertEquals(1, errors.size(), errors::toString);
        assertTrue(errors.get(0).contains("cannot find symbol"), errors::toString);
    }

    /** The processor is found through its service file, as in a user's build. */
    private List<String> compile(String source) throws IOException {
        Path file = Files.writeString(folder.resolve("Demo.java"), "import dev.polyinv.*; " + source);
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
        try (StandardJavaFileManager files = javac.getStandardFileManager(null, Locale.ROOT, UTF_8)) {
            List<String> options =
                    List.of("-Xlint:processing", "-processorpath", System.getProperty("java.class.path"));
            javac.getTask(null, files, diagnostics, options, null, files.getJavaFileObjects(file))
                    .call();
        }
        return diagnostics.getDiagnostics().stream()
                .sorted(Comparator.comparingLong(each -> each.getLineNumber()))
                .map(each -> each.getKind() + " " + each.getLineNumber() + ": " + each.getMessage(Locale.ROOT))
                .toList();
    }
}
