package dev.polyinv.frontend.annotation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.property.Property.Kind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubjectsTest {
    private static final String SOURCE = """
            package demo;
            import dev.polyinv.*;
            abstract class Base { public double inherited(double u) { return u; } void reset() {} }
            @Assume("0 <= gain <= 1") @Invariant("y <= 1")
            public class Filter extends Base implements java.util.function.Function<Double, Double> {
              double gain, y;
              @Invariant Filter() {}
              @Assume(value = "u <= 1", constant = "s") @Assume("u >= 0")
              @Invariant(bound = "y", degree = 4) @Invariant(avoid = "y > 2")
              void step(double u, String s) {}
              @Invariant(value = "y < 1", bound = "y") @Invariant(degree = -1) @Invariant("y < 3")
              void step(int[] gain) {}
              @Invariant("y < 4") public Double apply(Double u) { return u; }
              @Invariant static void free() {}
              @Override void reset() {}
              @Assume("-1 <= result <= 1") static native double sensor();
              static class Stage { @Invariant void run() {} }
            }""";

    private static ClassRepository classes;
    private static Subjects subjects;

    @BeforeAll
    static void compile(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(folder.resolve("Filter.java"), SOURCE);
        assertEquals(
                0, ToolProvider.getSystemJavaCompiler().run(null, null, null, "-g", "-proc:none", source.toString()));
        classes = ClassRepository.open(List.of(folder), List.of());
        subjects = new Subjects(classes);
    }

    @AfterAll
    static void close() {
        classes.close();
    }

    @Test
    void findsAnnotatedSubjectsInSourceOrderWithoutBridges() {
        assertEquals(
                "Filter Filter#<init>() Filter#step(double,java.lang.String) Filter#step(int[])"
                        + " Filter#apply(java.lang.Double) Filter#free() Filter$Stage#run()",
                names(subjects.annotated()));
    }

    @Test
    void readsRepeatedAnnotationsAfterThoseOfTheClass() throws SelectionException {
        Subject step = only("Filter#step(double,String)");
        assertEquals(List.of("0 <= gain <= 1", "u <= 1", "u >= 0"), step.assumptions());
        assertEquals(List.of("s"), step.constants());
        assertEquals(List.of(new Claim(Kind.BOUND, "y", 4), new Claim(Kind.AVOID, "y > 2", 0)), step.claims());
        assertEquals(Optional.of("demo/Filter.java"), step.file());
        assertEquals(10, step.line());
    }

    @Test
    void aClassAssumptionStaysAboutTheField() throws SelectionException {
        assertEquals(List.of("0 <= this.gain <= 1"), only("Filter#step(int[])").assumptions());
        assertEquals(List.of(), only("Filter#free").assumptions());
    }

    @Test
    void aMalformedInvariantSpoilsOnlyItself() throws Exception {
        List<Claim> claims = only("Filter#step(int[])").claims();
        assertThrows(ExpressionException.class, () -> Goal.parse(claims.get(0)));
        assertThrows(ExpressionException.class, () -> Goal.parse(claims.get(1)));
        assertEquals(1, Goal.parse(claims.get(2)).names().size());
    }

    @Test
    void anInheritedMethodTakesTheNamedClassAsItsReceiver() throws SelectionException {
        Subject inherited = only("demo.Filter#inherited");
        assertEquals("demo/Filter", inherited.className());
        assertEquals(Optional.of(new Subject.Method("demo/Base", "inherited", "(D)D")), inherited.method());
    }

    @Test
    void givesTheAssumptionsOfACallee() {
        assertEquals(
                List.of("-1 <= result <= 1"),
                Declared.on(classes, new Subject.Method("demo/Filter", "sensor", "()D"))
                        .assumptions());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "demo.Filter; Filter",
                "demo.F*; Filter Filter$Stage",
                "demo.Filter.Stage#run; Filter$Stage#run()",
                "demo.Filter$Stage#*; Filter$Stage#run()",
                "Stage#run(); Filter$Stage#run()",
                "demo.Filter#step; Filter#step(double,java.lang.String) Filter#step(int[])",
                "demo.Filter#step(int...); Filter#step(int[])",
                "demo.Filter#apply; Filter#apply(java.lang.Double)",
                "demo.Filter#reset; Filter#reset()",
                "*#inh*; Base#inherited(double)",
                "Filter#Filter; Filter#<init>()"
            })
    void selects(String selector, String expected) throws SelectionException {
        assertEquals(expected, names(subjects.select(selector)));
    }

    @Test
    void aClassSelectorTakesInTheAnnotatedMethods() throws SelectionException {
        assertEquals("Filter$Stage#run()", names(subjects.annotated("demo.Filter.Stage")));
        assertEquals("", names(subjects.annotated("demo.Filter#reset")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "demo.Fliter#step; Did you mean `demo.Filter`?",
                "other.Filter; Did you mean `demo.Filter`?",
                "demo.Filter.free; Did you mean `demo.Filter#free`?",
                "demo.Filter#fre; Did you mean `free()`?",
                "demo.Filter#step(int); or `step(int[])`?",
                "Stage#process; The methods are",
                "Filter#step(; not a selector",
                "java.lang.Math#abs; library class"
            })
    void aSelectorThatMatchesNothingSuggestsTheNearMatch(String selector, String hint) {
        String message = assertThrows(SelectionException.class, () -> subjects.select(selector))
                .getMessage();
        assertTrue(message.contains(hint), message);
    }

    private static Subject only(String selector) throws SelectionException {
        List<Subject> selected = subjects.select(selector);
        assertEquals(1, selected.size());
        return selected.get(0);
    }

    private static String names(List<Subject> found) {
        return String.join(
                " ",
                found.stream()
                        .map(subject -> subject.name().replace("demo.", ""))
                        .toList());
    }
}
