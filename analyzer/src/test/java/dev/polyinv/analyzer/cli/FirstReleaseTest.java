package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user of 0.1.0 wrote, and what 0.1.0 printed for it. Never change those files. The plugin's tests build the pom. */
class FirstReleaseTest {
    private static final Path PROJECT = Path.of("../maven-plugin/src/it/modules/released");
    private static final Path KEPT = Path.of("src/test/resources/release-0.1.0");
    private static final String SELECTION =
            "-cp --classpath --only --exclude --assume --constant --spec --template --bound --invariant --avoid --bounded";
    private static final String REPORT = "--format --sources --arithmetic --timeout -j --jobs --shard --certificates";

    /** The other values may get better, or be worded otherwise. */
    private static final Set<String> FIXED = Set.of("schema", "method", "file", "kind", "text", "status", "arithmetic");

    @TempDir
    static Path folder;

    private static Path classes;
    private static Path spec;

    @BeforeAll
    static void compile() throws IOException {
        classes = Javac.compile(folder, Files.readString(PROJECT.resolve("src/main/java/demo/Plant.java")));
        spec = Files.copy(PROJECT.resolve("polyinv.yaml"), folder.resolve("polyinv.yaml"));
    }

    @ParameterizedTest
    @CsvSource({
        "check, " + SELECTION + " " + REPORT + " --prover --program --degree --max-degree",
        "verify, " + SELECTION + " " + REPORT,
        "show, " + SELECTION + " --format",
        "scan, -cp --classpath --format",
        "export, " + SELECTION + " --property --program --degree --arithmetic"
    })
    void eachCommandHasItsFlags(String command, String flags) {
        List<String> words = Splitter.onPattern("[\\s,=]+")
                .splitToList(Run.polyinv(command, "--help").exits(0).out());
        for (String flag : Splitter.on(' ').split(flags + " -o --output -v --verbose -h")) {
            assertTrue(words.contains(flag), flag);
        }
    }

    @Test
    void eachJsonReportHasItsFields() throws IOException {
        assertKeeps(
                "annotations.json",
                Run.json("check", classes, "--max-degree", 4).exits(1));
        assertKeeps("spec.json", Run.json("check", classes, "--spec", spec).exits(0));
        assertKeeps("show.json", Run.polyinv("show", classes, "--only", "demo.Plant#run", "--format", "json"));
        assertKeeps("scan.json", Run.polyinv("scan", classes, "--format", "json"));
    }

    @Test
    void itsCertificatesVerify() {
        Path store = PROJECT.resolve("src/polyinv");
        Run.json("verify", classes, "--certificates", store, "--exclude", "*#drift")
                .exits(0);
        Run.json("verify", classes, "--certificates", store, "--spec", spec).exits(0);
    }

    @Test
    void aProgramAgainstTheLibraryCompilesAndRuns(@TempDir Path build) throws Exception {
        String printed =
                Javac.run(/* folder= */ build, Files.readString(KEPT.resolve("Client.txt")), /* argument= */ folder);
        assertEquals(
                List.of(
                        "finished demo.Plant#plain(double)",
                        "bound of x 4",
                        "violated true",
                        "false 1",
                        "demo.Plant#plain",
                        "10"),
                printed.lines().toList());
    }

    private static void assertKeeps(String file, Run run) throws IOException {
        assertKeeps(file, new ObjectMapper().readTree(KEPT.resolve(file).toFile()), run.tree());
    }

    private static void assertKeeps(String path, JsonNode old, JsonNode now) {
        assertEquals(old.getNodeType(), now.getNodeType(), path);
        if (FIXED.contains(path.substring(path.lastIndexOf('/') + 1))) {
            assertEquals(old, now, path);
        }
        old.properties()
                .forEach(field -> assertKeeps(path + "/" + field.getKey(), field.getValue(), now.path(field.getKey())));
        // A list of texts, such as the assumptions, may change its length.
        for (int k = 0;
                old.isArray() && k < old.size() && (k == 0 || !old.get(k).isTextual());
                k++) {
            assertKeeps(path + "/" + k, old.get(k), now.path(k));
        }
    }
}
