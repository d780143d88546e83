package dev.polyinv.analyzer.harm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.polyinv.analyzer.Replays;
import dev.polyinv.analyzer.replay.Replay;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.frontend.harm.ClassAudit;
import dev.polyinv.frontend.harm.Harm;
import dev.polyinv.frontend.harm.HarmSearch;
import dev.polyinv.frontend.harm.Operand;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The search of an audit. What it claims is checked by running each finding's test on the JVM. */
class HarmSearchTest {
    private static final Path AUDITED = Path.of("target", "audited");
    private static final String PAIRS = Pairs.class.getName().replace('.', '/') + "$";
    private static final Pattern NAME = Pattern.compile(".*\\$\\w+(Nonfinite|Growth|Wrap|Index|Fixed)");

    /** An eighth of the usual work is enough for classes this small. */
    private static final long WORK = HarmSearch.USUAL_WORK / 8;

    @TempDir
    Path folder;

    @Test
    void findsEachFaultAndAccusesNoTwin() throws Exception {
        Path classes = testClasses();
        try (ClassRepository repository = ClassRepository.open(List.of(classes), List.of());
                Frontend frontend = new Frontend(repository)) {
            Map<String, List<String>> expected = new TreeMap<>();
            Map<String, List<String>> actual = new TreeMap<>();
            List<Harm> harms = new ArrayList<>();
            for (String name : repository.inputClasses()) {
                if (name.startsWith(PAIRS) && NAME.matcher(name).matches()) {
                    ClassAudit audit = frontend.audit(name, WORK, () -> false);
                    assertEquals(ClassAudit.Coverage.SEARCHED, audit.coverage(), name);
                    expected.put(
                            name,
                            name.endsWith("Fixed")
                                    ? List.of()
                                    : List.of(
                                            NAME.matcher(name).replaceAll("$1").toUpperCase(Locale.ROOT)));
                    actual.put(
                            name,
                            audit.harms().stream()
                                    .map(harm -> harm.kind().name())
                                    .toList());
                    harms.addAll(audit.harms());
                }
            }
            assertEquals(Map.of(), Maps.difference(expected, actual).entriesDiffering());
            // Billions of calls would take the JVM too long. The sum that wraps is reached by jumps too.
            harms.removeIf(harm -> harm.witness().scenario().calls() > Integer.MAX_VALUE);
            assertEachTestFails(repository, List.of(classes), harms);
        }
    }

    @Test
    void takesRangesFromTheChecksOfTheCode() throws Exception {
        try (ClassRepository repository = ClassRepository.open(List.of(testClasses()), List.of());
                Frontend frontend = new Frontend(repository)) {
            ClassAudit.ArgumentRange size = frontend.audit(PAIRS + "MeanSizeFixed", WORK, () -> false)
                    .ranges()
                    .get(0);
            assertEquals(List.of("size", 0.0, 65_535.0), List.of(size.name(), size.low(), size.high()));
        }
    }

    @Test
    void saysWhenItCouldNotSearch() throws Exception {
        try (ClassRepository repository = ClassRepository.open(List.of(testClasses()), List.of());
                Frontend frontend = new Frontend(repository)) {
            assertEquals(
                    ClassAudit.Coverage.CUT_SHORT,
                    frontend.audit(PAIRS + "RingIndex", WORK, () -> true).coverage());
            assertEquals(
                    ClassAudit.Coverage.NOT_BUILT,
                    frontend.audit(PAIRS + "Journal", WORK, () -> false).coverage());
            assertFalse(Files.exists(Path.of(Pairs.Journal.FILE)));
        }
    }

    @Test
    void findsThePermitsThatGuavaLosesWithNoWarmUp() throws Exception {
        Harm harm = onlyHarm("guava.jar", "com/google/common/util/concurrent/SmoothRateLimiter$SmoothWarmingUp");
        assertEquals("storedPermits", harm.field());
        assertEquals(
                Optional.of(List.of(10.0, 0.0)),
                harm.witness()
                        .scenario()
                        .maker()
                        .map(maker -> maker.amounts().stream()
                                .limit(2)
                                .map(Operand.Amount::value)
                                .toList()));
    }

    @Test
    void findsTheLimitThatGradient2LosesToARoundTripOfZero() throws Exception {
        assertEquals(
                "estimatedLimit",
                onlyHarm("concurrency-limits-core.jar", "com/netflix/concurrency/limits/limit/Gradient2Limit")
                        .field());
    }

    private Harm onlyHarm(String jar, String type) throws Exception {
        List<Path> jars = List.of(AUDITED.resolve(jar), AUDITED.resolve("slf4j-api.jar"));
        try (ClassRepository repository = ClassRepository.open(jars.subList(0, 1), jars.subList(1, 2));
                Frontend frontend = new Frontend(repository)) {
            List<Harm> harms =
                    frontend.audit(type, HarmSearch.USUAL_WORK, () -> false).harms();
            assertEachTestFails(repository, jars, harms);
            return Iterables.getOnlyElement(harms);
        }
    }

    private void assertEachTestFails(ClassRepository repository, List<Path> classpath, List<Harm> harms)
            throws Exception {
        Replays replays = new Replays(
                folder,
                classpath,
                harms.stream().map(harm -> Replay.of(repository, harm)).toList());
        for (int k = 0; k < harms.size(); k++) {
            if (harms.get(k).kind() == Harm.Kind.INDEX) {
                assertInstanceOf(
                        ArrayIndexOutOfBoundsException.class,
                        replays.run(k).orElse(null),
                        harms.get(k).cause());
            } else {
                assertEquals(harms.get(k).message().replace("`", ""), replays.failure(k));
            }
        }
    }

    private static Path testClasses() throws URISyntaxException {
        return Path.of(
                Pairs.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
