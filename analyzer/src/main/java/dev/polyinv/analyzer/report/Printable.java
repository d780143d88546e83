package dev.polyinv.analyzer.report;

import java.util.List;
import java.util.Locale;

/** Keeps users' text from steering a terminal or breaking XML. Names and expressions come from untrusted class files. */
public final class Printable {
    private Printable() {}

    /** The text on one line, with each invisible or controlling character written as its Java escape. */
    public static String line(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints().forEach(character -> {
            if (character == '\n' || character == '\t') {
                safe.append(' ');
            } else if (isHidden(character)) {
                for (char unit : Character.toChars(character)) {
                    safe.append(String.format(Locale.ROOT, "\\u%04x", (int) unit));
                }
            } else {
                safe.appendCodePoint(character);
            }
        });
        return safe.toString();
    }

    /** The text with its line breaks kept. */
    public static String text(String text) {
        return String.join("\n", lines(text));
    }

    public static List<String> lines(String text) {
        return text.lines().map(Printable::line).toList();
    }

    private static boolean isHidden(int character) {
        return switch (Character.getType(character)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.UNASSIGNED,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> true;
            default -> false;
        };
    }
}
