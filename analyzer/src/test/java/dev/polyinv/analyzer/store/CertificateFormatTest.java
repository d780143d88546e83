package dev.polyinv.analyzer.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.io.Resources;
import dev.polyinv.analyzer.migrate.Migration;
import dev.polyinv.certificate.Certificate;
import dev.polyinv.certificate.Fact;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Proof;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.Settings;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.property.Timing;
import dev.polyinv.work.Work;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The samples stand for files that users have committed. Never write them again: every release must accept them. */
class CertificateFormatTest {
    private static final List<String> SAMPLES = List.of("box", "split", "affine", "sublevel", "cell");

    /** From x in [0, 1] and y = 0, the quantity x is at most 1. */
    static final Pps SYSTEM = new PpsBuilder(NumberType.DOUBLE, "x", "y")
            .start(b -> b.set("x", b.input("x", 0, 1)))
            .loop(b -> {
                b.guard(b.get("y"), Comparison.LESS, b.constant(10), true);
                b.set("x", b.get("x").times(0.25).minus(b.get("y").times(0.5)));
                b.set("y", b.get("x").times(0.5).plus(b.input("u", -0.125, 0.125)));
            })
            .build();

    static final Property PROPERTY = Property.bound(0, Quantity.of(Polynomial.variable(0)));

    static final Statement STATEMENT = new Statement(
            "demo.Spiral#run(double)", Property.Kind.BOUND, "x", List.of("0 <= x <= 1"), List.of(), Arithmetic.JVM);

    private CertificateStore store;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        store = CertificateStore.open(folder, false);
    }

    @Test
    void theFileNameIsTheDocumentedHash() {
        assertEquals("demo.Spiral.run-bound-96a0fad4f6aa.json", STATEMENT.fileName());
    }

    @ParameterizedTest
    @ValueSource(strings = {"box", "split", "affine", "sublevel", "cell"})
    void aSampleOfVersionOneStillProvesAndIsWrittenBackWhole(String name) throws IOException, UnmetObligation {
        Stored stored = read(sample(name));
        assertTrue(stored.isAbout(SYSTEM, PROPERTY));
        Proof proof = Checker.check(SYSTEM, PROPERTY, stored.certificate(), () -> false);
        assertTrue(proof.bound().orElseThrow() >= 1);
        store.write(STATEMENT, stored.search(), proof);
        assertEquals(
                withoutRelease(sample(name)).replace("\"version\": 1", "\"version\": 2"),
                withoutRelease(Files.readString(store.file(STATEMENT))));
    }

    @ParameterizedTest
    @MethodSource("samplesOfVersionTwo")
    void aSampleOfVersionTwoProvesWhatItHolds(Path sample) throws IOException, UnmetObligation {
        CertificateFile file = parse(sample);
        CertificateFile.Model model = new CertificateFile.Model(
                RecordJson.bindWithoutSourceDetails(file.model().get("system"), Pps.class),
                property(file.model().get("property")));
        Certificate certificate = new Stored(file).certificate();
        assertEquals(
                file.bound(),
                Checker.check(model.system(), model.property(), certificate, () -> false)
                        .bound());
        assertEquals(
                file.bound(),
                Migration.prove(model.system(), certificate, model.system(), model.property(), Work.unlimited())
                        .bound());
        assertThrows(
                UnmetObligation.class,
                () -> Checker.check(
                        model.system(),
                        model.property(),
                        new Certificate(Arithmetic.JVM, List.of(), file.bound()),
                        () -> false));
    }

    /** The product never reads a stored property: it only compares it with its own. */
    private static Property property(JsonNode stored) throws IOException {
        List<Property.Site> sites = new ArrayList<>();
        for (JsonNode site : stored.get("sites")) {
            sites.add(new Property.Site(
                    site.get("location").asInt(),
                    numbers(site.get("finite")),
                    RecordJson.bind(site.get("condition"), Condition.class)));
        }
        JsonNode objective = stored.get("objective");
        Property property = new Property(
                RecordJson.bind(stored.get("kind"), Property.Kind.class),
                sites,
                objective.isNull() ? Optional.empty() : Optional.of(RecordJson.bind(objective, Quantity.class)));
        JsonNode timing = stored.get("timing");
        return timing == null
                ? property
                : property.with(new Timing(
                        RecordJson.bind(timing.get("horizon"), Horizon.class), numbers(timing.get("heads"))));
    }

    private static ImmutableSortedSet<Integer> numbers(JsonNode list) throws IOException {
        return ImmutableSortedSet.copyOf(RecordJson.bind(list, Integer[].class));
    }

    static List<Path> samplesOfVersionTwo() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/certificates/version-2"))) {
            return files.sorted().toList();
        }
    }

    private static CertificateFile parse(Path sample) throws IOException {
        try (InputStream in = Files.newInputStream(sample)) {
            return RecordJson.bind(RecordJson.parse(in), CertificateFile.class);
        }
    }

    private static Stream<Class<?>> kinds(Class<?> type) {
        return type.isSealed()
                ? Arrays.stream(type.getPermittedSubclasses()).flatMap(CertificateFormatTest::kinds)
                : Stream.of(type);
    }

    @Test
    void theSamplesHoldEveryKindOfFact() throws IOException {
        Set<Class<?>> missing = kinds(Fact.class).collect(toSet());
        for (Path sample : samplesOfVersionTwo()) {
            parse(sample).facts().forEach(fact -> missing.remove(fact.getClass()));
        }
        for (String name : SAMPLES) {
            read(sample(name)).certificate().facts().forEach(fact -> missing.remove(fact.getClass()));
        }
        assertEquals(Set.of(), missing);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "version": 1      | "version": 99          | its format has version 99
            polyinv-certif    | other                  | it isn't a polyinv certificate
            "order": 5        | "order": 500           | /facts/0/detail
            "order": 5        | "order": "5"           | /facts/0/detail/order
            "order": 5        | "order": 5.5           | /facts/0/detail/order
            "order": 5,       | ''                     | /facts/0/detail/order
            "order": 5        | "order": 5, "more": 1  | /facts/0/detail/more
            "order": 5        | "order": 5, "order": 5 | isn't valid JSON
            "facts": [        | "facts": [null,        | /facts
            "jvm"             | "real"                 | it is for another property
            """)
    void aFileThatIsNotExactlyRightIsRefused(String right, String wrong, String message) {
        String actual = assertThrows(IOException.class, () -> read(sample("box").replace(right, wrong)))
                .getMessage();
        assertTrue(actual.contains(message), actual);
    }

    @Test
    void aFilePastTheLimitIsRefusedUnread() throws IOException {
        try (RandomAccessFile sparse =
                new RandomAccessFile(store.file(STATEMENT).toFile(), "rw")) {
            sparse.setLength(300L << 20);
        }
        assertTrue(assertThrows(IOException.class, () -> store.read(STATEMENT))
                .getMessage()
                .contains("larger than"));
    }

    @ParameterizedTest
    @CsvSource({"60, true", "600, false"})
    void aSearchThatWasCutShortDoesNotStandForALongerOne(int timeout, boolean stands) {
        SearchRecord search = SearchRecord.of(Settings.DEFAULT, List.of());
        assertTrue(search.standsFor(search, Duration.ofSeconds(timeout)));
        assertEquals(stands, search.cutShortBy(Duration.ofSeconds(60)).standsFor(search, Duration.ofSeconds(timeout)));
    }

    /** The bound is false, so whatever else is changed, the file must end in a message or a rejection. */
    @ParameterizedTest
    @ValueSource(strings = {"box", "split", "affine", "sublevel", "cell"})
    void noDamageMakesAFalseBoundPassOrTheReaderCrash(String name) {
        String text = sample(name).replaceFirst("\"bound\": [0-9.]+", "\"bound\": 0.999");
        List<String> values = List.of(
                "null", "-1", "0", "7", "2147483647", "1e308", "\"NaN\"", "\"Infinity\"", "[]", "{}", "\"1/0\"");
        var tokens =
                Pattern.compile("(?<=[ \\[])(\"[-0-9/]+\"|-?[0-9][0-9.E-]*)").matcher(text);
        var places = tokens.results()
                .filter(place -> place.start() > text.indexOf("\"facts\""))
                .toList();
        Random random = new Random(1);
        for (int trial = 0; trial < 60; trial++) {
            var place = places.get(random.nextInt(places.size()));
            String damaged = text.substring(0, place.start())
                    + values.get(random.nextInt(values.size()))
                    + text.substring(place.end());
            Exception refusal = assertThrows(
                    Exception.class,
                    () -> Checker.check(SYSTEM, PROPERTY, read(damaged).certificate(), () -> false));
            if (!(refusal instanceof IOException || refusal instanceof UnmetObligation)) {
                throw new AssertionError(damaged.substring(damaged.indexOf("\"facts\"")), refusal);
            }
        }
    }

    private Stored read(String text) throws IOException {
        Files.writeString(store.file(STATEMENT), text);
        return store.read(STATEMENT).orElseThrow();
    }

    private static String withoutRelease(String text) {
        return text.replaceFirst("\"release\": \"[^\"]*\"", "");
    }

    private static String sample(String name) {
        try {
            return Resources.toString(Resources.getResource("certificates/version-1/" + name + ".json"), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
