package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Iterators;
import dev.polyinv.analyzer.Jars;
import dev.polyinv.analyzer.files.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the manual's commands and examples, wherever they stand. */
class DocsTest {
    private static final Path PROJECTS = Path.of("../maven-plugin/src/it");

    private static String smoother;
    private static Map<String, Path> given;

    @TempDir
    Path folder;

    @BeforeAll
    static void makeWhatThePagesTakeForGranted(@TempDir Path files) throws IOException {
        smoother = Docs.block("java", "public final class Smoother");
        Path app = Javac.compile(files.resolve("app"), smoother);
        Path library = Javac.compile(files.resolve("library"), smoother.replaceAll("@.*", ""));
        given = Map.of(
                "app.jar",
                app,
                "$CLASSES",
                app,
                "library.jar",
                library,
                "$LIBRARIES",
                library,
                "jsci-1.2.jar",
                Jars.JSCI,
                "guava.jar",
                Path.of("target/audited/guava.jar"),
                "testprograms/target/classes",
                Jars.PROGRAMS,
                "testprograms/target/polyinv-examples.jar",
                Path.of("../testprograms/target/classes/examples"));
    }

    static List<Path> pages() throws IOException {
        return Docs.pages();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void aPageDoesWhatItSays(Path page) throws IOException {
        Walkthrough reader = new Walkthrough(folder, given);
        if (Files.readString(page).contains(" target/classes")) {
            Javac.compile(folder, smoother);
        }
        for (Docs.Block block : Docs.blocks(page)) {
            reader.follow(block);
        }
        matches("`(polyinv [a-z]+ [\\w/.-]+(\\.jar|/classes)[^`]*)`", Docs.prose(page))
                .forEach(command -> reader.type(command.group(1), List.of()));
    }

    /** Those are the Java blocks that are neither classes nor annotated members. */
    @Test
    void theLibraryExamplesRun() throws Exception {
        StringBuilder source = new StringBuilder("package demo; import java.util.*; import java.time.*;");
        for (String name : List.of("analyzer", "engine", "model", "polynomial", "property")) {
            source.append("import dev.polyinv.").append(name).append(".*;");
        }
        source.append("public class Examples { public static void run(java.nio.file.Path classes,")
                .append(" java.io.PrintWriter out) throws Exception {");
        Docs.inLanguage("java").stream()
                .filter(block -> !Walkthrough.isClass(block) && !block.startsWith("@"))
                .forEach(block -> source.append("{").append(block).append("}"));
        String out = Javac.run(folder, source + "}}", Jars.PROGRAMS);
        assertTrue(out.matches("(?s).*bound of abs\\(result\\): proved.*abs\\(y\\) <= (9\\.999|10\\.00).*"), out);
    }

    @Test
    void theTutorialsProjectIsTheOneThatThePluginsTestsBuild() throws IOException {
        assertEquals(pom(PROJECTS.resolve("tuned/pom.xml")), Docs.block("xml", "<project"));
        assertEquals(Files.readString(PROJECTS.resolve("tuned/src/main/java/demo/Smoother.java")), smoother);
    }

    @Test
    void eachPieceOfAPomIsInOneThatThePluginsTestsBuild() throws IOException {
        List<String> poms = new ArrayList<>();
        try (Stream<Path> files = Files.walk(PROJECTS)) {
            for (Path file : files.filter(each -> each.endsWith("pom.xml")).toList()) {
                poms.add(pom(file));
            }
        }
        for (String piece : Docs.inLanguage("xml")) {
            assertTrue(poms.stream().anyMatch(pom -> holdsInOrder(pom, piece)), piece);
        }
    }

    @Test
    void eachJsonExampleIsWellFormed() throws IOException {
        for (String example : Docs.inLanguage("json")) {
            assertTrue(new ObjectMapper().readTree(example).isContainerNode(), example);
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void eachLinkLeadsToAFileAndItsHeading(Path page) throws IOException {
        String prose = Docs.prose(page).replaceAll("(?<!\\[)`[^`\\n]*`(?!])", "");
        assertAll(matches("]\\((?!https?:)([^)#]*)#?([^)]*)\\)", prose).map(link -> () -> {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertTrue(Files.exists(target), link.group());
            assertTrue(link.group(2).isEmpty() || anchors(target).contains(link.group(2)), link.group());
        }));
    }

    private static List<String> anchors(Path page) throws IOException {
        return matches("(?m)^#+ (.*)", Docs.prose(page))
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\d _-]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static String pom(Path file) throws IOException {
        return Files.readString(file).replace("@project.version@", Release.VERSION);
    }

    /** Whether the pom has each tag and value of the piece, with others between them or not. */
    private static boolean holdsInOrder(String pom, String piece) {
        String token = "<[^>]*>|[^<\\s]+";
        Iterator<String> rest = matches(token, pom).map(MatchResult::group).iterator();
        return matches(token, piece).allMatch(each -> Iterators.contains(rest, each.group()));
    }

    private static Stream<MatchResult> matches(String regex, String text) {
        return Pattern.compile(regex).matcher(text).results();
    }
}
