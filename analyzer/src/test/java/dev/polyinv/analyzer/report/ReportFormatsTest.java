package dev.polyinv.analyzer.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.Observed;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.files.AtomicFile;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class ReportFormatsTest {
    private static final String HOSTILE = "x <= 1 \033[2J]]><b>&\0";
    private static final ObjectMapper JSON = new ObjectMapper();

    private static final Outcome PROVED = new Outcome.Proved(
            OptionalDouble.of(2.00026001),
            Map.of("x", new Interval(-0.5, 1.25)),
            Map.of(),
            "sos",
            OptionalInt.of(6),
            "x^2 - 2 <= 0",
            false);

    private static final Outcome VIOLATED = new Outcome.Violated(
            new Counterexample(
                    Map.of("x", 1.0),
                    List.of(new Counterexample.Stretch("", Map.of("u", -1.0), 1024, 1)),
                    1024,
                    0,
                    Map.of("x", Double.NEGATIVE_INFINITY),
                    0),
            List.of("double[] x = {1};"));

    @TempDir
    Path repository;

    @Test
    void textPutsTheBoundBesideWhatWasObserved() throws IOException {
        String text = written(out -> TextReport.PLAIN.write(report(12), out));
        assertTrue(text.startsWith("""
                demo.Loop#run(double)  Loop.java:12
                  proved       x^2 <= 2.000261
                    observed   2 (gap 0.014%)
                    ranges     x in [-0.5, 1.25]   observed [0, 1]
                    proof      sos, degree 6, 0.4 s
                    assumes    0 <= x <= 1
                  violated     x <= 1 \\u001b[2J]]><b>&\\u0000
                    reaches    x = -Infinity after 1024 steps
                """), text);
        assertTrue(text.endsWith("4 properties: 1 proved, 1 violated, 1 unknown, 1 invalid (1.0 s)\n"), text);
    }

    @Test
    void jsonHasTheDocumentedKeys() throws IOException {
        JsonNode json = JSON.readTree(written(out -> JsonReport.write(report(12), out)));
        assertEquals(1, json.get("schema").asInt());
        assertEquals("demo/Loop.java", json.at("/methods/0/file").asText());
        assertEquals(2.00026001, json.at("/methods/0/properties/0/bound").doubleValue());
        assertEquals(JSON.readTree("{\"x\": [-0.5, 1.25]}"), json.at("/methods/0/properties/0/ranges"));
        assertEquals(JSON.readTree("""
                        {"start": {"x": 1.0}, "inputs": [{"values": {"u": -1.0}, "repeat": 1024}], "steps": 1024,
                         "state": {"x": "-Infinity"}}"""), json.at("/methods/0/properties/1/counterexample"));
        assertFalse(json.at("/methods/1").has("file") || json.at("/methods/1").has("line"));
        assertEquals("unknown", json.at("/methods/1/properties/0/status").asText());
        assertTrue(json.at("/methods/1/properties/0/internalError").asBoolean());
    }

    @Test
    void sarifIsValidAgainstTheOfficialSchema() throws IOException {
        try (InputStream official = getClass().getResourceAsStream("/schema/sarif-schema-2.1.0.json")) {
            Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                    .getSchema(official);
            JsonNode sarif = sarif(12);
            assertEquals(List.of(), schema.validate(sarif));
            ((ObjectNode) sarif.at("/runs/0/results/0")).put("level", "fatal");
            assertNotEquals(List.of(), schema.validate(sarif));
        }
    }

    @Test
    void sarifListsWhatIsNotProvedAtItsPathInTheRepository() throws IOException {
        Files.createDirectory(repository.resolve(".git"));
        for (String module : List.of("another", "my app")) {
            Files.createFile(Files.createDirectories(repository.resolve(module + "/src/demo"))
                    .resolve("Loop.java"));
        }
        JsonNode results = sarif(12).at("/runs/0/results");
        assertEquals(List.of("violated", "unknown", "invalid"), results.findValuesAsText("ruleId"));
        assertEquals(
                List.of("my%20app/src/demo/Loop.java", "demo/Old.java", "demo/Old.java"),
                results.findValuesAsText("uri"));
    }

    @Test
    void sarifFingerprintsAreDistinctAndSurviveAMove() throws IOException {
        List<String> fingerprints = sarif(12).findValuesAsText("property/v1");
        assertEquals(3, fingerprints.stream().distinct().count());
        assertEquals(fingerprints, sarif(40).findValuesAsText("property/v1"));
        assertEquals(fingerprints, sarif(40).findValuesAsText("primaryLocationLineHash"));
    }

    @Test
    void sarifHasACategoryForEachModuleAndShard() throws IOException {
        Files.createDirectory(repository.resolve(".git"));
        assertEquals(
                "polyinv/my app/target/classes/",
                sarif(12).at("/runs/0/automationDetails/id").asText());
        Path jar = Files.createFile(
                Files.createDirectory(repository.resolve("libs")).resolve("app-1.2.jar"));
        Sources sources = new Sources(List.of(), repository, jar);
        JsonNode shard = JSON.readTree(written(out -> SarifReport.write(report(12), sources, "shard-2/4", out)));
        assertEquals(
                "polyinv/libs/shard-2/4/",
                shard.at("/runs/0/automationDetails/id").asText());
    }

    @Test
    void sarifMessagesHaveNoPlaceholders() throws IOException {
        String message = sarif(12).at("/runs/0/results/0/message/text").asText();
        assertTrue(message.contains("double[] x = {{1}};"), message);
    }

    @Test
    void junitXmlStaysWellFormedAndCountsWhatIsNotProved() throws Exception {
        Element suite = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(written(out -> JunitReport.write(report(12), out)))))
                .getDocumentElement();
        assertEquals(
                List.of("4", "2", "1"),
                List.of(suite.getAttribute("tests"), suite.getAttribute("failures"), suite.getAttribute("errors")));
        assertEquals(2, suite.getElementsByTagName("failure").getLength());
        assertEquals(0, suite.getElementsByTagName("b").getLength());
    }

    private JsonNode sarif(int line) throws IOException {
        Path project = repository.resolve("my app");
        Sources sources = new Sources(List.of(), project, project.resolve("target/classes"));
        return JSON.readTree(written(out -> SarifReport.write(report(line), sources, out)));
    }

    private static Report report(int line) {
        Outcome invalid = new Outcome.Undecided(Status.INVALID, "there is no `y`", OptionalDouble.empty());
        return new Report(
                List.of(
                        new MethodResult(
                                "demo.Loop#run(double)",
                                Optional.of("demo/Loop.java"),
                                line,
                                List.of(
                                        result(Kind.BOUND, "x^2", line, PROVED),
                                        result(Kind.HOLDS, HOSTILE, line, VIOLATED))),
                        new MethodResult(
                                "demo.Old$Inner",
                                Optional.empty(),
                                0,
                                List.of(
                                        result(Kind.BOUND, "y", 0, new Outcome.Crashed(new StackOverflowError())),
                                        result(Kind.BOUND, "y", 0, invalid)))),
                List.of("a remark"),
                List.of(),
                Duration.ofSeconds(1));
    }

    private static PropertyResult result(Kind kind, String text, int line, Outcome outcome) {
        return new PropertyResult(
                kind,
                text,
                line,
                Arithmetic.JVM,
                outcome,
                new Observed(OptionalDouble.of(2), Map.of("x", new Interval(0, 1))),
                List.of("0 <= x <= 1"),
                List.of(),
                Duration.ofMillis(400),
                Optional.empty());
    }

    private static String written(AtomicFile.Content content) throws IOException {
        StringWriter out = new StringWriter();
        content.writeTo(out);
        return out.toString();
    }
}
