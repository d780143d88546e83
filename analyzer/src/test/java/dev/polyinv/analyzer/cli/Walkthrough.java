package dev.polyinv.analyzer.cli;

import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import dev.polyinv.analyzer.Jars;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Does what one page says, in a folder of its own: saves its examples, and types its commands. */
final class Walkthrough {
    private static final String IMPORTS = "package demo; import dev.polyinv.*; import java.util.*; ";

    /** What an example that is only some members may use without declaring it. */
    private static final Map<String, String> CONTEXT = Map.of(
            "level =", "private double level;",
            " y = 0.9f", "private float y;",
            "filter(sensor())", "@Assume(\"-1 <= result <= 1\") static native double sensor();");

    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|[^#\\s]\\S*|(#.*)");
    private static final Pattern POLYINV = Pattern.compile("(\\./)?polyinv (.*)|java -jar \\S*polyinv\\.jar (.*)");

    /** docs/testing.md says where these are run. */
    private static final Pattern OTHER_PROGRAMS =
            Pattern.compile("(mvn|git|cd|export|sudo|gradle|csdp|benchmarks/run|\\.ci/release)\\b.*");

    private static final Set<String> OUTPUTS = Set.of("--output", "-o", "--certificates", "--baseline");

    private final Path folder;
    private final Map<String, Path> given;
    private String source = "";

    /** @param given the files that commands name, and that no page makes */
    Walkthrough(Path folder, Map<String, Path> given) {
        this.folder = folder;
        this.given = given;
    }

    void follow(Docs.Block block) throws IOException {
        String text = block.text();
        switch (block.language()) {
            case "java" -> {
                if (isClass(text)) {
                    source = text.startsWith("package ") ? text : IMPORTS + text;
                    Javac.compile(folder, source);
                    if (!text.startsWith("package ")) {
                        decide(source);
                    }
                } else if (text.startsWith("@")) {
                    decide(inAClass(text));
                }
            }
            case "diff" -> {
                List<String> lines = text.lines().map(line -> line.substring(1)).toList();
                assertTrue(source.contains(lines.get(0)), text);
                Javac.compile(folder, source.replace(lines.get(0), lines.get(1)));
            }
            case "yaml" -> Files.writeString(folder.resolve("polyinv.yaml"), text);
            case "sh" -> joined(text).lines().forEach(line -> type(line, List.of()));
            case "console" -> {
                for (String session :
                        Splitter.onPattern("(?m)^\\$ ").omitEmptyStrings().split(joined(text))) {
                    List<String> lines = session.lines().toList();
                    type(lines.get(0), lines.subList(1, lines.size()));
                }
            }
            default -> {}
        }
    }

    static boolean isClass(String java) {
        return java.matches("(?sm).*^(public |final )*class .*");
    }

    /** With no output shown, the command must succeed. */
    void type(String line, List<String> shown) {
        Matcher command = POLYINV.matcher(line);
        if (!command.matches()) {
            assertTrue(line.isBlank() || OTHER_PROGRAMS.matcher(line).matches(), "no test runs " + line);
            return;
        }
        List<String> arguments = arguments(command.group(command.group(2) == null ? 3 : 2));
        if (line.contains(" check testprograms")) {
            // These take long, so an empty shard tries only their options and selectors.
            arguments.addAll(List.of("--shard", "1000/1000"));
        }
        Run run = Run.polyinv(arguments.toArray());
        assertTrue(run.status() <= (shown.isEmpty() ? 0 : 1), line + "\n" + run.out() + run.err());
        assertShown(shown, run.out());
    }

    private List<String> arguments(String text) {
        List<String> arguments = new ArrayList<>();
        WORD.matcher(text).results().filter(match -> match.group(3) == null).forEach(match -> {
            String word = match.group().matches("['\"].*")
                    ? match.group().substring(1, match.group().length() - 1)
                    : match.group();
            boolean isHere = OUTPUTS.contains(Iterables.getLast(arguments, "")) || word.matches("target/.*|.*\\.yaml");
            arguments.add(
                    isHere
                            ? folder.resolve(word).toString()
                            : given.containsKey(word) ? given.get(word).toString() : word);
        });
        return arguments;
    }

    private static String inAClass(String members) {
        StringBuilder source = new StringBuilder(IMPORTS + "import uk.me.berndporr.iirj.*; final class Example {\n");
        source.append(members.replace("{ ... }", "{}"));
        CONTEXT.forEach((use, declaration) -> source.append(members.contains(use) ? declaration : ""));
        return source + "}";
    }

    /** An example that isn't a whole file is shown with no verdict, so its claims must be true. */
    private void decide(String example) throws IOException {
        Path classes = Javac.compile(Files.createTempDirectory(folder, "example"), example);
        if (example.contains("@Invariant") || example.contains("@Safe")) {
            List<Object> arguments = new ArrayList<>(List.of("check", classes));
            Jars.LIBRARIES.forEach(library -> arguments.addAll(List.of("--classpath", library)));
            Run.json(arguments.toArray()).exits(0);
        }
    }

    private static String joined(String text) {
        return text.replace("\\\n", " ");
    }

    /** Each line that is shown is printed, in that order. Digits past a bound's 0.1% may differ, and so may times. */
    private static void assertShown(List<String> shown, String printed) {
        List<String> rest = printed.lines().map(Walkthrough::coarse).toList();
        for (String line : shown) {
            if (!line.isBlank() && !line.strip().equals("...")) {
                int at = rest.indexOf(coarse(line));
                assertNotEquals(-1, at, "`" + line + "` is not in\n" + printed);
                rest = rest.subList(at + 1, rest.size());
            }
        }
    }

    private static String coarse(String line) {
        return line.replaceAll("[\\d.]+ s\\b", "s")
                .replaceAll("(\\.\\d{3})\\d+", "$1")
                .replace(".000", "");
    }
}
