package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Jars;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The self-contained jar and the launcher, as processes. */
@DisabledOnOs(OS.WINDOWS)
class PackagingIT {
    private static final Path JAR = Path.of("target/polyinv.jar").toAbsolutePath();

    private Path folder;

    @BeforeEach
    void copyTheJarAlone(@TempDir Path temporary) throws IOException {
        folder = Files.createDirectory(temporary.resolve("a folder"));
        Files.copy(JAR, folder.resolve("polyinv.jar"));
    }

    @Test
    void theRecipeForOtherBuildToolsWorksAndVerifyLoadsNoSolver() throws Exception {
        Javac.compile(folder, Docs.block("java", "public final class Smoother"));
        Run check = shell("CLASSES=target/classes LIBRARIES=\n" + Docs.block("sh", "$CLASSES"));
        assertEquals(1, check.exits(0).complains("1 proved").err().lines().count(), "the JVM must print no warning");
        assertTrue(Files.readString(folder.resolve("build/TEST-polyinv.xml")).contains("failures=\"0\""));

        String loaded = shell("java -verbose:class -jar polyinv.jar verify target/classes --certificates build/polyinv")
                .exits(0)
                .prints("dev.polyinv.check.Checker")
                .out();
        assertFalse(loaded.matches("(?s).*(engine\\.sdp|engine\\.linear|ojalgo|bytedeco).*"));
    }

    @Test
    void aJarWithNoAnnotationsDoesNotStartSoot() throws Exception {
        Files.copy(Jars.IIRJ, folder.resolve("library.jar"));
        Run run = shell("java -verbose:class -jar polyinv.jar check library.jar");
        assertFalse(run.exits(2).prints("ClassRepository").out().contains("soot.Scene"));
    }

    @Test
    void theLauncherBuildsOnceForTwoRunsAndAgainAfterAnEdit() throws Exception {
        Path source = Files.createDirectories(folder.resolve("checkout/analyzer/src/main"))
                .resolve("Main.java");
        Files.copy(Path.of("../polyinv"), folder.resolve("checkout/polyinv"), StandardCopyOption.COPY_ATTRIBUTES);
        String twoAtOnce = """
                cat > mvn <<'END'
                #!/bin/sh
                echo noise; echo built >> ../builds
                mkdir -p analyzer/target; cp ../polyinv.jar analyzer/target
                END
                chmod +x mvn; export PATH="$PWD:$PATH"
                ln -sf checkout/polyinv link
                ./link --version & ./link --version; wait $!
                """;
        shell("touch checkout/pom.xml checkout/analyzer/pom.xml checkout/analyzer/src/main/Main.java")
                .exits(0);
        assertTrue(shell(twoAtOnce).exits(0).out().matches("(polyinv \\S+\\n){2}"));
        assertEquals("built\n", Files.readString(folder.resolve("builds")));
        Files.setLastModifiedTime(source, FileTime.from(Instant.now()));
        shell(twoAtOnce).exits(0);
        assertEquals("built\nbuilt\n", Files.readString(folder.resolve("builds")));
    }

    private Run shell(String script) throws IOException, InterruptedException {
        Path out = folder.resolveSibling("out");
        Path err = folder.resolveSibling("err");
        ProcessBuilder bash = new ProcessBuilder("bash", "-ec", script)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        bash.environment().merge("PATH", System.getProperty("java.home") + "/bin", (path, java) -> java + ":" + path);
        bash.environment().keySet().removeIf(name -> name.matches(".*JAVA.*_OPT.*"));
        int status = bash.start().waitFor();
        return new Run(status, Files.readString(out), Files.readString(err));
    }
}
