package dev.polyinv.analyzer.cli;

import static dev.polyinv.analyzer.cli.Run.json;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ObjectArrays;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The loop {@code y = pole * y + u} with |u| ≤ 1 has the bound 1 / (1 − pole). */
class CertificatesTest {
    @TempDir
    Path folder;

    private Path classes;
    private Path store;

    @BeforeEach
    void proveOnce() throws IOException {
        store = folder.resolve("certificates");
        compile("", 0.75);
        assertFalse(run("check").exits(0).property(0).get("reused").asBoolean());
    }

    @Test
    void anUnchangedMethodIsRecheckedEvenIfItsLinesMove() throws IOException {
        String before = Files.readString(file());
        compile("// A comment.\n\n", 0.75);
        for (String command : List.of("check", "verify")) {
            JsonNode property = run(command).exits(0).property(0);
            assertTrue(property.get("reused").asBoolean());
            assertEquals(4.002, property.get("bound").asDouble(), 0.002);
        }
        assertEquals(before, Files.readString(file()));
    }

    @Test
    void aChangedMethodIsSearchedAgainThoughItsOldBoundStillHolds() throws IOException {
        compile("", 0.5);
        run("verify").exits(1).prints("the code has changed");
        assertEquals(2.001, run("check").exits(0).property(0).get("bound").asDouble(), 0.001);
        run("verify").exits(0);
    }

    @Test
    void theCheckerRejectsAnOldProofUnderANewModel() throws IOException {
        String old = Files.readString(file());
        compile("", 0.875);
        run("check").exits(0);
        edit(text -> text.substring(0, text.indexOf("\"facts\"")) + old.substring(old.indexOf("\"facts\"")));
        run("verify").exits(1).prints("is rejected");
    }

    @Test
    void theCheckerAloneJudgesACertificateOfAnotherRelease() throws IOException {
        edit(text -> text.replaceFirst("\"release\": \"[^\"]*\"", "\"release\": \"0.0.1\"")
                .replace("\"value\": 0.75", "\"value\": 0.25"));
        run("verify").exits(0);
        compile("", 0.875);
        run("verify").exits(1).prints("is rejected");
    }

    @Test
    void aLoweredBoundIsRejectedAndComputedAgain() throws IOException {
        edit(text -> text.replaceFirst("\"bound\": [0-9.]+", "\"bound\": 3.99"));
        run("verify").exits(1).prints("is rejected");
        JsonNode property = run("check").exits(0).prints("computed again").property(0);
        assertEquals(4.002, property.get("bound").asDouble(), 0.002);
    }

    @Test
    void aTruncatedFileIsReportedAndWrittenAgainWithTheSameBytes() throws IOException {
        String whole = Files.readString(file());
        edit(text -> text.substring(0, text.length() / 2));
        run("verify").exits(1).prints("is damaged");
        run("check").exits(0).prints("is damaged");
        assertEquals(whole, Files.readString(file()));
    }

    @Test
    void aProofOverTheRealsNeverStandsForOneOnTheJvm() throws IOException {
        Path jvm = file();
        Files.delete(jvm);
        run("check", "--arithmetic", "real").exits(0);
        run("verify").exits(1).prints("there is no certificate");
        Files.move(file(), jvm);
        run("verify").exits(1).prints("it is for another property");
    }

    @Test
    void anExplicitProverIsNotAnsweredWithAnothersCertificate() {
        JsonNode property = run("check", "--degree", "2").exits(0).property(0);
        assertFalse(property.get("reused").asBoolean());
        assertEquals("sos", property.get("prover").asText());
    }

    @Test
    void runsThatShareAFolderLeaveOneWholeFile() throws IOException {
        Files.delete(file());
        List<Thread> runs = IntStream.range(0, 4)
                .mapToObj(unused -> new Thread(() -> run("check")))
                .toList();
        runs.forEach(Thread::start);
        runs.forEach(Uninterruptibles::joinUninterruptibly);
        assertEquals(1, store.toFile().list().length);
        run("verify").exits(0);
    }

    @Test
    void aCheckThatRunsOutOfTimeProvesNothingAndAsksForMore() throws InputException {
        Report report = Analyzer.of(List.of(classes))
                .certificates(store)
                .timeout(Duration.ofNanos(1))
                .verify();
        assertFalse(report.allProved());
        assertTrue(report.properties()
                .findFirst()
                .orElseThrow()
                .reason()
                .orElseThrow()
                .endsWith("Raise --timeout."));
    }

    @Test
    void aCertificateThatCannotBeWrittenIsAWarningAndChangesNoVerdict() throws IOException {
        Path file = file();
        Files.delete(file);
        Files.createDirectory(file);
        JsonNode property = run("check").exits(0).prints("cannot write").property(0);
        assertEquals(4.002, property.get("bound").asDouble(), 0.002);
        run("verify").exits(1).prints("can't be used");
    }

    private void compile(String comment, double pole) throws IOException {
        classes = Javac.filter(folder, comment + """
                private double y;
                @Assume("-1 <= u <= 1") @Invariant(bound = "abs(y)")
                public void step(double u) { y = POLE * y + u; }
                """.replace("POLE", Double.toString(pole)));
    }

    private Run run(String command, Object... options) {
        return json(
                ObjectArrays.concat(new Object[] {command, classes, "--certificates", store}, options, Object.class));
    }

    private Path file() {
        return store.toFile().listFiles()[0].toPath();
    }

    private void edit(UnaryOperator<String> change) throws IOException {
        Files.writeString(file(), change.apply(Files.readString(file())));
    }
}
