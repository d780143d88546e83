package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Jars;
import dev.polyinv.analyzer.files.Release;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's snippets. */
class DocsTest {
    @TempDir
    Path folder;

    @Test
    void theTutorialPrintsWhatItShows() throws IOException {
        String source = "";
        for (Docs.Block block : Docs.blocks("tutorial.md")) {
            List<String> lines = block.text().lines().toList();
            switch (block.language()) {
                case "java" -> {
                    source = block.text();
                    Javac.compile(folder, source);
                }
                case "diff" ->
                    Javac.compile(
                            folder,
                            source.replace(
                                    lines.get(0).substring(1), lines.get(1).substring(1)));
                case "console" ->
                    assertShown(
                            lines.subList(1, lines.size()), run(lines.get(0)).out());
                default -> {}
            }
        }
    }

    @Test
    void theTutorialsProjectIsTheOneThatThePluginsTestsBuild() throws IOException {
        Path project = Path.of("../maven-plugin/src/it/tuned");
        assertEquals(
                Files.readString(project.resolve("pom.xml")).replace("@project.version@", Release.VERSION),
                Docs.block("tutorial.md", "xml", "<project"));
        assertEquals(
                Files.readString(project.resolve("src/main/java/demo/Smoother.java")),
                Docs.block("tutorial.md", "java", "class Smoother"));
    }

    @Test
    void theSpecExampleIsProved() throws IOException {
        Path classes = Javac.compile(
                folder, Docs.block("tutorial.md", "java", "class Smoother").replaceAll("@.*", ""));
        Path spec = Files.writeString(folder.resolve("polyinv.yaml"), Docs.block("annotations.md", "yaml", "checks"));
        Run.polyinv("check", classes, "--spec", spec).exits(0).prints("2 proved");
    }

    @Test
    void theLibraryExamplesRun() throws Exception {
        StringBuilder source = new StringBuilder("package demo; import java.util.*; import java.time.*;");
        for (String name : List.of("analyzer", "engine", "model", "polynomial", "property")) {
            source.append("import dev.polyinv.").append(name).append(".*;");
        }
        source.append("public class Examples { public static void run(java.nio.file.Path classes,")
                .append(" java.io.PrintWriter out) throws Exception {");
        Docs.blocks("library.md")
                .forEach(block -> source.append("{").append(block.text()).append("}"));
        URL classes = Javac.compile(folder, source + "}}").toUri().toURL();
        StringWriter out = new StringWriter();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes}, getClass().getClassLoader())) {
            loader.loadClass("demo.Examples")
                    .getMethod("run", Path.class, PrintWriter.class)
                    .invoke(null, Jars.PROGRAMS, new PrintWriter(out));
        }
        assertTrue(
                out.toString().matches("(?s).*bound of abs\\(result\\): proved.*abs\\(y\\) <= (9\\.999|10\\.00).*"),
                out.toString());
    }

    private Run run(String prompt) {
        return Run.polyinv(Pattern.compile("'([^']*)'|\\S+")
                .matcher(prompt.replace("$ polyinv", ""))
                .results()
                .map(word -> word.group(1) == null ? word.group() : word.group(1))
                .map(word -> word.startsWith("target/") ? folder.resolve(word).toString() : word)
                .toArray());
    }

    /** Each line that is shown is printed, in that order. Digits past a bound's 0.1% may differ. */
    private static void assertShown(List<String> shown, String printed) {
        List<String> rest = printed.lines().map(DocsTest::coarse).toList();
        for (String line : shown) {
            if (!line.strip().equals("...")) {
                int at = rest.indexOf(coarse(line));
                assertTrue(at >= 0, "`" + line + "` is not in\n" + printed);
                rest = rest.subList(at + 1, rest.size());
            }
        }
    }

    private static String coarse(String line) {
        return line.replaceAll("(\\.\\d{3})\\d+", "$1").replace(".000", "");
    }
}
