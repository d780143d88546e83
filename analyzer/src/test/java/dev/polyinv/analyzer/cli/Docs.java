package dev.polyinv.analyzer.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The code blocks of the manual. */
final class Docs {
    record Block(String language, String text) {}

    private Docs() {}

    static List<Block> blocks(String page) throws IOException {
        return Pattern.compile("```(\\w+)\\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs", page)))
                .results()
                .map(match -> new Block(match.group(1), match.group(2)))
                .toList();
    }

    /** The first block in this language that has this text. */
    static String block(String page, String language, String text) throws IOException {
        return blocks(page).stream()
                .filter(block -> block.language.equals(language) && block.text.contains(text))
                .findFirst()
                .orElseThrow()
                .text;
    }
}
