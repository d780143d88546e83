package dev.polyinv.analyzer.cli;

import static dev.polyinv.analyzer.cli.Run.json;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a process of its own can show: signals, a locale that it starts in, and a small heap. */
@DisabledOnOs(OS.WINDOWS)
class ProcessIT {
    private static final int METHODS = 200;
    private static final String ONE = "--only=*#run0";
    private static Path classes;

    @TempDir
    Path folder;

    @BeforeAll
    static void compile(@TempDir Path sources) throws IOException {
        String method = """
                @Assume("0 <= x <= 1") @Invariant(bound = "abs(x)")
                static void runN(double x) { while (true) x = 0.5 * x + 1; }
                """;
        classes = Javac.filter(
                sources,
                IntStream.range(0, METHODS)
                        .mapToObj(k -> method.replace("runN", "run" + k))
                        .collect(joining()));
    }

    /** The JVM shuts down in the same way for TERM as for Ctrl-C, whose signal a background job ignores. */
    @ParameterizedTest
    @ValueSource(strings = {"TERM", "KILL"})
    void aStoppedRunLeavesTheOldReportAndOnlyWholeCertificates(String signal) throws Exception {
        Path report = Files.writeString(folder.resolve("report.json"), "old");
        Process run = start("run", "-Xmx512m", "check", classes, "--certificates", store(), "--output", report);
        while (run.isAlive() && certificates().size() < 3) {
            Thread.sleep(5);
        }
        if (signal.equals("KILL")) {
            run.destroyForcibly();
        } else {
            run.destroy();
        }
        finish("run", run).exits(signal.equals("KILL") ? 137 : 143);
        assertEquals("old", Files.readString(report));
        JsonNode verified =
                json("verify", classes, "--certificates", store()).exits(1).tree();
        assertEquals(certificates().size(), verified.at("/summary/proved").asInt());
        verified.findValues("bound").forEach(bound -> assertEquals(2.001, bound.asDouble(), 0.001));
    }

    @Test
    void twoProcessesShareAFolder() throws Exception {
        Object[] check = {"check", classes, "--only=*#run1*0", "--certificates", store()};
        Process first = start("first", "-Xmx512m", check);
        Process second = start("second", "-Xmx512m", check);
        for (Run run : List.of(finish("first", first), finish("second", second))) {
            assertFalse(run.exits(0).prints("11 proved").out().contains("certificate " + store()), run.out());
        }
        assertEquals(11, store().toFile().list().length);
        json("verify", classes, "--only=*#run1*0", "--certificates", store()).exits(0);
    }

    @Test
    void aCertificateHasTheSameBytesInATurkishLocale() throws Exception {
        run("-Duser.language=tr", "check", classes, ONE, "--certificates", store())
                .exits(0);
        Path file = certificates().get(0);
        String turkish = Files.readString(file);
        Files.delete(file);
        json("check", classes, ONE, "--certificates", store()).exits(0);
        assertEquals(Files.readString(file), turkish);
    }

    @Test
    void pathsMayHaveSpacesAndLettersOutsideAscii() throws Exception {
        Path script = Files.writeString(folder.resolve("script"), """
                mkdir 'Größe ölçü' && cd 'Größe ölçü' && cp -r "$1" 'sınıf lar'
                trap 'cd .. && rm -r Größe*' EXIT # This JVM may be in an ASCII locale, and unable to.
                echo '{version: 1, checks: [{only: "*#run0", invariant: "x² ≤ 5"}]}' > 'ö z.yaml'
                "$2" -jar "$3" check 'sınıf lar' --spec 'ö z.yaml' --certificates 'ä b' --format html --output 'ü/ç d.html'
                "$2" -jar "$3" verify 'sınıf lar' --spec 'ö z.yaml' --certificates 'ä b'
                grep -c 'x² ≤ 5' 'ü/ç d.html'
                """);
        ProcessBuilder bash = new ProcessBuilder("bash", "-e", script.toString(), classes.toString(), java(), jar());
        bash.environment().put("LC_ALL", "C.UTF-8");
        finish("bash", start("bash", bash)).exits(0).prints("2 proved").prints("x² ≤ 5");
    }

    @Test
    void aCertificateThatTheHeapCannotHoldIsRefused() throws Exception {
        json("check", classes, ONE, "--certificates", store()).exits(0);
        try (Writer out = Files.newBufferedWriter(certificates().get(0))) {
            out.append('[').append("[0.5,1.5],".repeat(6_000_000)).append("0]");
        }
        run("-Xmx512m", "verify", classes, ONE, "--certificates", store())
                .exits(1)
                .prints("Raise -Xmx");
    }

    private Path store() {
        return folder.resolve("certificates");
    }

    private List<Path> certificates() throws IOException {
        try (Stream<Path> files = Files.list(Files.createDirectories(store()))) {
            return files.filter(file -> file.toString().endsWith(".json")).toList();
        }
    }

    private Run run(String javaOption, Object... arguments) throws IOException, InterruptedException {
        return finish("run", start("run", javaOption, arguments));
    }

    private Process start(String name, String javaOption, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(java(), javaOption, "-XX:TieredStopAtLevel=1", "-jar", jar()));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        return start(name, new ProcessBuilder(command));
    }

    private Process start(String name, ProcessBuilder process) throws IOException {
        return process.directory(folder.toFile())
                .redirectOutput(folder.resolve(name + ".out").toFile())
                .redirectError(folder.resolve(name + ".err").toFile())
                .start();
    }

    private Run finish(String name, Process process) throws IOException, InterruptedException {
        int status = process.waitFor();
        return new Run(
                status,
                Files.readString(folder.resolve(name + ".out")),
                Files.readString(folder.resolve(name + ".err")));
    }

    private static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    private static String jar() {
        return Path.of("target/polyinv.jar").toAbsolutePath().toString();
    }
}
