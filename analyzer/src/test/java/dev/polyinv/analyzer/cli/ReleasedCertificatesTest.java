package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.io.Resources;
import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.Check;
import dev.polyinv.analyzer.Job;
import dev.polyinv.analyzer.cli.Reshaping.Model;
import dev.polyinv.analyzer.migrate.Migration;
import dev.polyinv.analyzer.store.CertificateStore;
import dev.polyinv.analyzer.store.Statement;
import dev.polyinv.analyzer.store.Stored;
import dev.polyinv.check.Proof;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.work.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Release 0.1.0+2 wrote these files, which stand for those that users have committed. Never write them again. */
class ReleasedCertificatesTest {
    private static final List<String> TRUE_CLAIMS = List.of(
            "demo.Released.Buffer",
            "demo.Released.TwoMethods",
            "demo.Released#setting",
            "demo.Released#cells",
            "demo.Released#squares");

    @TempDir
    Path folder;

    private Path store;
    private String source;

    @BeforeEach
    void find() throws Exception {
        store = Path.of(Resources.getResource("certificates/release-2").toURI());
        source = Files.readString(store.resolve("Released.txt"));
    }

    static List<String> trueClaims() {
        return TRUE_CLAIMS;
    }

    @ParameterizedTest
    @MethodSource("trueClaims")
    void aCertificateForATrueClaimStillVerifies(String selector) throws IOException {
        verify(source, selector).exits(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"demo.Released.OrderTernary", "demo.Released.StaticBranch"})
    void aCertificateForAFalseClaimFails(String selector) throws IOException {
        verify(source, selector).exits(1);
    }

    @ParameterizedTest
    @MethodSource("trueClaims")
    void noMatchingSavesACertificateOnceTheLoopDiverges(String selector) throws IOException {
        String louder = source.replace("0.75 * y", "1.75 * y")
                .replace("0.5 * y", "1.5 * y")
                .replace("y += a * x", "y += a * x + y");
        verify(louder, selector).exits(1).prints("is rejected");
    }

    @ParameterizedTest
    @MethodSource("trueClaims")
    void factsFollowTheSystemIntoOtherShapes(String selector) throws Exception {
        Map<Job, Extraction> extracted = new HashMap<>();
        Analyzer.of(List.of(Javac.compile(folder, source)))
                .select(List.of(Check.only(selector)))
                .extract(extracted::put);
        Job job = Iterables.getOnlyElement(extracted.keySet());
        Extraction.Extracted now = assertInstanceOf(Extraction.Extracted.class, extracted.get(job));
        Stored stored = CertificateStore.open(store, false)
                .read(new Statement(
                        job.subject().name(),
                        job.claim().kind(),
                        job.claim().text(),
                        job.subject().assumptions(),
                        List.of(),
                        Arithmetic.JVM))
                .orElseThrow();
        Model original = new Model(now.system(), now.property());
        assertAll(Arrays.stream(Reshaping.values()).map(reshaping -> () -> {
            Model model = reshaping.apply(original);
            Proof proof = assertDoesNotThrow(
                    () -> stored.check(model.system(), model.property(), Work.unlimited()), selector + " " + reshaping);
            assertTrue(proof.isOf(model.system(), model.property(), Arithmetic.JVM));

            // And back again, which takes away the variables and the locations that were added.
            assertDoesNotThrow(
                    () -> Migration.prove(
                            model.system(), proof.certificate(), now.system(), now.property(), Work.unlimited()),
                    selector + " back from " + reshaping);
        }));
    }

    private Run verify(String text, String selector) throws IOException {
        return Run.json("verify", Javac.compile(folder, text), "--certificates", store, "--only", selector);
    }
}
