package dev.polyinv.analyzer;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.polyinv.analyzer.report.TextReport;
import dev.polyinv.engine.Settings;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.Subjects;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.work.Work;
import expect.Expect;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/**
 * Holds each property in the {@code testprograms} module to its {@link Expect}. {@code -Dprograms=REGEX} picks methods by
 * name, and prints their reports.
 */
@Execution(ExecutionMode.CONCURRENT)
class ProgramsTest {
    private static final String FILTER = System.getProperty("programs", "");
    private static final boolean WITH_SLOW = Boolean.getBoolean("slow");

    /** The timeout whose work each property gets, unless it is marked slow. */
    private static final Duration BUDGET = Duration.ofSeconds(20);

    /** When the clock ends a run: so late that a busy machine changes no verdict. */
    private static final Duration TIMEOUT = Duration.ofMinutes(5);

    private static final Queue<List<String>> REPLAYS = new ConcurrentLinkedQueue<>();

    private static ClassRepository classes;
    private static Frontend frontend;

    @BeforeAll
    static void open() throws Exception {
        classes = ClassRepository.open(List.of(Jars.PROGRAMS), Jars.LIBRARIES);
        frontend = new Frontend(classes);
    }

    /** Each replay compiles, and on the JVM fails the test of its property. */
    @AfterAll
    static void replay(@TempDir Path folder) throws Exception {
        List<List<String>> sources = List.copyOf(REPLAYS);
        if (!sources.isEmpty()) {
            List<Path> analysed = Stream.concat(Stream.of(Jars.PROGRAMS), Jars.LIBRARIES.stream())
                    .toList();
            Replays replays = new Replays(folder, analysed, sources);
            assertAll(IntStream.range(0, sources.size())
                    .mapToObj(k -> () -> assertTrue(replays.failure(k).contains(" fails"), sources.get(k)::toString)));
        }
    }

    @AfterAll
    static void close() {
        frontend.close();
        classes.close();
    }

    @TestFactory
    Stream<DynamicTest> eachPropertyGetsItsExpectedVerdict() {
        return new Subjects(classes)
                .annotated().stream()
                        .filter(subject ->
                                Pattern.compile(FILTER).matcher(subject.name()).find())
                        .flatMap(subject -> testsOf(subject).stream());
    }

    private static List<DynamicTest> testsOf(Subject subject) {
        Expect[] expectations = elementOf(subject).getDeclaredAnnotationsByType(Expect.class);
        if (expectations.length != subject.claims().size()) {
            return List.of(dynamicTest(subject.name(), () -> fail(subject.name() + " needs one @Expect a property")));
        }
        List<DynamicTest> tests = new ArrayList<>();
        for (int k = 0; k < expectations.length; k++) {
            Expect expected = expectations[k];
            Job job = new Job(subject, subject.claims().get(k));
            for (String prover : expected.provers()) {
                if (WITH_SLOW || !expected.slow()) {
                    String name = subject.name() + " " + job.claim().text() + " (" + prover + ")";
                    tests.add(dynamicTest(name, () -> hold(job, expected, prover)));
                }
            }
        }
        return tests;
    }

    private static void hold(Job job, Expect expected, String prover) {
        Settings settings = new Settings(
                expected.real() ? Arithmetic.REAL : Arithmetic.JVM,
                Settings.Strategy.valueOf(prover.toUpperCase(Locale.ROOT)),
                Settings.Program.LOCAL,
                0,
                0);
        Decider decider = new Decider(settings, TIMEOUT, Optional.empty(), true);
        Work work = Work.forTimeout(expected.slow() ? TIMEOUT : BUDGET, Work.forTimeout(TIMEOUT)::isLate);
        PropertyResult result = new Pipeline(classes, frontend, decider, false, Listener.SILENT).analyse(job, work);
        String report = TextReport.PLAIN.method(new MethodResult(
                job.subject().name() + " --prover " + prover, job.subject().file(), result.line(), List.of(result)));
        if (!FILTER.isEmpty()) {
            System.out.print(report);
        }
        if (result.outcome() instanceof Outcome.Crashed crash) {
            fail(report, crash.cause());
        }
        assertEquals(Status.valueOf(expected.value().name()), result.status(), report);
        assertTrue(result.reason().orElse("").contains(expected.reason()), "wrong reason: " + report);
        assertTrue(String.join("\n", result.warnings()).contains(expected.warning()), "missing warning: " + report);
        assertTrue(String.join("\n", result.assumptions()).contains(expected.assumption()), "not assumed: " + report);
        if (result.outcome() instanceof Outcome.Proved proved) {
            holdProof(result.observed(), proved, expected, report);
        } else if (result.outcome() instanceof Outcome.Violated violated) {
            REPLAYS.add(violated.replay());
        }
    }

    private static void holdProof(Observed observed, Outcome.Proved proved, Expect expected, String report) {
        if (Double.isFinite(expected.atLeast()) || Double.isFinite(expected.atMost())) {
            assertTrue(proved.bound().isPresent(), "no bound: " + report);
            assertTrue(proved.bound().getAsDouble() >= expected.atLeast(), "the bound is false: " + report);
            assertTrue(proved.bound().getAsDouble() <= expected.atMost(), "the bound is too loose: " + report);
        }
        if (!expected.real()) {
            double reached = observed.value().orElse(Double.NEGATIVE_INFINITY);
            assertTrue(reached >= expected.observed(), "too little is observed: " + report);
            assertTrue(reached <= proved.bound().orElse(reached), "a run passes the bound: " + report);
            observed.ranges()
                    .forEach((name, range) -> assertTrue(
                            proved.ranges().getOrDefault(name, range).contains(range),
                            "a run leaves the range of " + name + ": " + report));
        }
    }

    private static AnnotatedElement elementOf(Subject subject) {
        try {
            Class<?> type = Class.forName(subject.className().replace('/', '.'), false, Expect.class.getClassLoader());
            return subject.method().isEmpty()
                    ? type
                    : Stream.<Executable>concat(
                                    Arrays.stream(type.getDeclaredMethods()),
                                    Arrays.stream(type.getDeclaredConstructors()))
                            .filter(each ->
                                    !each.isSynthetic() && subject.name().endsWith("#" + signature(each)))
                            .findFirst()
                            .orElseThrow();
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String signature(Executable method) {
        return Arrays.stream(method.getParameterTypes())
                .map(Class::getTypeName)
                .collect(joining(",", (method instanceof Constructor ? "<init>" : method.getName()) + "(", ")"));
    }
}
