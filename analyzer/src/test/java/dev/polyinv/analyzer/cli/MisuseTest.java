package dev.polyinv.analyzer.cli;

import static dev.polyinv.analyzer.cli.Run.polyinv;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import dev.polyinv.analyzer.Jars;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MisuseTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            chek JAR                                     | Did you mean `check`?
            check                                        | Missing required parameter: 'PATH'
            check JAR --timout 3                         | Did you mean `--timeout`?
            check JAR --format jsno                      | Did you mean `json`?
            check JAR --timeout 0                        | --timeout must be a positive number
            check JAR --timeout NaN                      | --timeout must be a positive number
            check JAR --jobs 0                           | --jobs must be from 1
            check JAR --shard 0/2                        | --shard must be I/N
            check JAR --shard 3/2                        | --shard must be I/N
            check JAR --degree 500                       | --degree must be from 1 to
            check JAR --degree 4 --prover affine         | can't go with --prover affine
            check JAR --bound x                          | need --only
            check JAR --safe                             | need --only
            check JAR --allow wrap                       | --allow needs --safe
            check JAR --within soon                      | a whole number of steps
            check JAR                                    | nothing to check
            check JAR --only *.LogisticMap#iterate       | has no @Invariant
            check JAR --only *.LogisticMap#itrate        | Did you mean `iterate(int,double)`?
            check JAR --spec missing.yaml                | missing.yaml: there is no such file
            check JAR --classpath missing.jar            | missing.jar
            check JAR --output .                         | it is a folder
            check missing.jar                            | missing.jar
            verify JAR                                   | --certificates
            """)
    void badUsageExitsWithTwoAndNamesTheCause(String command, String message) {
        Object[] arguments = Splitter.on(' ')
                .splitToStream(command)
                .map(word -> word.equals("JAR") ? Jars.JSCI.toString() : word)
                .toArray();
        assertEquals("", polyinv(arguments).exits(2).complains(message).out());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1000})
    void anEmptyOrTruncatedJarIsUnreadable(int length) throws IOException {
        Path jar = Files.write(folder.resolve("cut.jar"), Arrays.copyOf(Files.readAllBytes(Jars.JSCI), length));
        polyinv("check", jar).exits(2).complains("cannot read " + jar);
    }

    @Test
    void anOutputThatCannotBeWrittenIsRefusedBeforeTheAnalysis() throws IOException {
        Path output = Files.createFile(folder.resolve("file")).resolve("report.json");
        polyinv("check", "missing.jar", "--output", output).exits(2).complains("cannot write " + output);
    }

    @Test
    void anOutputNeverReplacesAnInput() throws IOException {
        Path jar = Files.copy(Jars.IIRJ, folder.resolve("library.jar"));
        polyinv("scan", jar, "--output", jar).exits(2).complains("would replace an input");
    }

    @Test
    void noArgumentsGiveTheUsage() {
        polyinv().exits(2).complains("Examples:");
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "audit", "show", "scan", "verify", "export"})
    void eachCommandHasHelpWithExamplesAndCompletion(String command) {
        polyinv(command, "--help").exits(0).prints("Examples:").prints("  polyinv " + command + " ");
        polyinv("completion").exits(0).prints("_picocli_polyinv_" + command);
    }

    @Test
    void printsItsVersion() {
        assertTrue(polyinv("--version").exits(0).out().matches("polyinv \\d+\\.\\d+\\.\\d+\\S*\\R"));
    }
}
