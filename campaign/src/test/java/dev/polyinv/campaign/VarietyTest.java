package dev.polyinv.campaign;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.cli.Main;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Compilers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The same small program, packed and run in the ways that users pack and run theirs. */
class VarietyTest {
    private static final Map<String, String> SOURCES = Map.of(
            "Decay", """
            package app;
            import dev.polyinv.*;
            public class Decay {
              @Assume("\u22121.5 ≤ größe ≤ 1.5") @Invariant("größe² ≤ 2.3")
              static void run(double größe) { while (true) größe = Gain.apply(größe); }
            }""",
            "Gain", "package app; class Gain { static double apply(double x) { return 0.5 * x; } }");

    @TempDir
    static Path folder;

    private static byte[] decay;
    private static byte[] gain;

    @BeforeAll
    static void compile() throws IOException {
        Path classes = Compilers.compile(SOURCES, Toolchain.JAVAC_17, folder);
        decay = Files.readAllBytes(classes.resolve("app/Decay.class"));
        gain = Files.readAllBytes(classes.resolve("app/Gain.class"));
    }

    @Test
    void aFatJarIsProvedThroughItsNestedLibrary() throws Exception {
        byte[] library = Files.readAllBytes(jar("library.jar", Map.of("app/Gain.class", gain)));
        assertTrue(check(jar(
                        "fat.jar", Map.of("BOOT-INF/classes/app/Decay.class", decay, "BOOT-INF/lib/gain.jar", library)))
                .allProved());
    }

    @Test
    void aModularJarIsProved() throws Exception {
        Path module =
                Compilers.compile(Map.of("module-info", "module app {}"), Toolchain.JAVAC_17, folder.resolve("module"));
        byte[] descriptor = Files.readAllBytes(module.resolve("module-info.class"));
        assertTrue(check(jar(
                        "modular.jar",
                        Map.of("module-info.class", descriptor, "app/Decay.class", decay, "app/Gain.class", gain)))
                .allProved());
    }

    @Test
    void aMultiReleaseJarIsJudgedByTheClassThatWouldRun() throws Exception {
        Path newer = Compilers.compile(
                Map.of("Gain", SOURCES.get("Gain").replace("0.5", "1.5")), Toolchain.JAVAC_17, folder.resolve("newer"));
        Report report = check(jar(
                "releases.jar",
                Map.of(
                        "META-INF/MANIFEST.MF",
                        "Manifest-Version: 1.0\nMulti-Release: true\n".getBytes(UTF_8),
                        "app/Decay.class",
                        decay,
                        "app/Gain.class",
                        gain,
                        "META-INF/versions/17/app/Gain.class",
                        Files.readAllBytes(newer.resolve("app/Gain.class")))));
        assertEquals(1, report.count(Status.VIOLATED), report::toString);
    }

    @Test
    void aMissingDependencyIsNamed() throws Exception {
        PropertyResult result = check(jar("alone.jar", Map.of("app/Decay.class", decay)))
                .properties()
                .findFirst()
                .orElseThrow();
        assertEquals(Status.UNSUPPORTED, result.status(), result::toString);
        assertTrue(result.reason().orElseThrow().contains("Gain"), result::toString);
    }

    @Test
    void aDamagedDependencyIsNamed() throws Exception {
        Report report = check(jar("damaged.jar", Map.of("app/Decay.class", decay, "app/Gain.class", new byte[9])));
        assertFalse(report.allProved());
        assertTrue(report.errors().get(0).contains("app/Gain.class"), report::toString);
    }

    /** Turkish has German's decimal comma, and its own letter case too. The shell passes the path, whatever this JVM's locale. */
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aTurkishLocaleAndAnUnusualPathChangeNothing() throws Exception {
        jar("plain.jar", Map.of("app/Decay.class", decay, "app/Gain.class", gain));
        Path script = Files.writeString(folder.resolve("run.sh"), """
                mv plain.jar 'süzgeç (1).jar'
                "$1/bin/java" -XX:TieredStopAtLevel=1 -Duser.language=tr -Duser.country=TR -cp "$2" "$3" \
                  check 'süzgeç (1).jar' --arithmetic JVM --format json
                status=$?
                rm 'süzgeç (1).jar'
                exit $status
                """);
        ProcessBuilder command = new ProcessBuilder(
                        "sh",
                        script.toString(),
                        System.getProperty("java.home"),
                        System.getProperty("java.class.path"),
                        Main.class.getName())
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        command.environment().put("LC_ALL", "C.UTF-8");
        Process process = command.start();
        JsonNode property = new ObjectMapper()
                .readTree(process.getInputStream().readAllBytes())
                .at("/methods/0/properties/0");
        assertEquals(0, process.waitFor());
        assertEquals("größe² ≤ 2.3", property.get("text").asText());
        assertEquals(1.5, property.at("/ranges/größe/1").doubleValue(), 0.02);
    }

    private static Report check(Path jar) throws InputException {
        return Analyzer.of(List.of(jar)).check();
    }

    private static Path jar(String name, Map<String, byte[]> entries) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
        return folder.resolve(name);
    }
}
