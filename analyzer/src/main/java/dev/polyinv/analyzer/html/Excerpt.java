package dev.polyinv.analyzer.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.polyinv.analyzer.report.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The lines of a method. A class file gives only its first statement's line, so its ends are found by indentation. */
final class Excerpt {
    /** Enough for a signature with its annotations. */
    private static final int MAX_LINES_BEFORE = 12;

    private static final int MAX_LINES_AFTER = 80;

    /** No source that a person wrote is larger. */
    private static final long MAX_BYTES = 16 << 20;

    record Line(int number, String text, boolean marked) {}

    private Excerpt() {}

    /** Nothing if the file can't be read, or has no such line. */
    static List<Line> around(Path file, int line, Set<Integer> marked) {
        try {
            return Files.size(file) > MAX_BYTES
                    ? List.of()
                    : around(new String(Files.readAllBytes(file), UTF_8), line, marked);
        } catch (IOException unreadable) {
            return List.of();
        }
    }

    static List<Line> around(String source, int line, Set<Integer> marked) {
        List<String> lines = source.replace("\t", "    ").lines().toList();
        if (line < 1 || line > lines.size()) {
            return List.of();
        }
        int first = line - 1;
        while (first > 0 && line - first <= MAX_LINES_BEFORE && belongsToNext(lines.get(first - 1))) {
            first--;
        }
        int margin = lines.subList(first, line).stream()
                .mapToInt(Excerpt::indentation)
                .min()
                .orElse(0);
        int last = line - 1;
        while (last + 1 < lines.size() && last - line < MAX_LINES_AFTER && !closes(lines.get(last), margin)) {
            last++;
        }
        return IntStream.rangeClosed(first, last)
                .mapToObj(i -> new Line(
                        i + 1,
                        Printable.line(lines.get(i).substring(Math.min(margin, indentation(lines.get(i))))),
                        marked.contains(i + 1)))
                .toList();
    }

    private static boolean belongsToNext(String line) {
        return !line.isBlank() && !line.stripTrailing().endsWith("}") && !line.matches("[\\w\\s]*\\bclass\\s.*");
    }

    private static boolean closes(String line, int margin) {
        return indentation(line) <= margin && line.stripTrailing().endsWith("}");
    }

    private static int indentation(String line) {
        return line.length() - line.stripLeading().length();
    }
}
