package dev.polyinv.analyzer.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The pages of the manual, and their code blocks. */
final class Docs {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\\n(.*?)^```");

    record Block(String language, String text) {}

    private Docs() {}

    static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("../docs"))) {
            return Stream.concat(Stream.of(Path.of("../README.md")), files.sorted())
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
    }

    static List<Block> blocks(Path page) throws IOException {
        return BLOCK.matcher(Files.readString(page))
                .results()
                .map(match -> new Block(match.group(1), match.group(2)))
                .toList();
    }

    /** The page without its blocks. */
    static String prose(Path page) throws IOException {
        return BLOCK.matcher(Files.readString(page)).replaceAll("");
    }

    /** The blocks of all pages that are in one language. */
    static List<String> inLanguage(String language) throws IOException {
        List<String> texts = new ArrayList<>();
        for (Path page : pages()) {
            blocks(page).stream()
                    .filter(block -> block.language.equals(language))
                    .forEach(block -> texts.add(block.text));
        }
        return texts;
    }

    /** The first block in this language that has this text. */
    static String block(String language, String text) throws IOException {
        return inLanguage(language).stream()
                .filter(block -> block.contains(text))
                .findFirst()
                .orElseThrow();
    }
}
