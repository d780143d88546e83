package dev.polyinv.analyzer.replay;

import static java.util.stream.Collectors.joining;

import dev.polyinv.frontend.value.Term.Constant;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.objectweb.asm.Type;

/** A long sequence of numbers as text, which a replay's {@code Values} reads. As literals they wouldn't fit into a class. */
final class ValueText {
    private static final int LINE = 100;

    /** Each takes a few bytes of one method. Past this they get longer. */
    private static final int MAX_LINES = 2000;

    private final List<String> words = new ArrayList<>();
    private String group = "";
    private long times;

    void add(List<Constant> values, long repeat) {
        String next = values.stream().map(ValueText::text).collect(joining(","));
        if (!next.equals(group)) {
            endWord();
            group = next;
        }
        times += repeat;
    }

    private static String text(Constant value) {
        return switch (value.type()) {
            case DOUBLE -> Double.toString(value.value());
            case FLOAT -> Float.toString((float) value.value());
            case INT, LONG -> Long.toString(value.whole());
        };
    }

    private void endWord() {
        if (times > 0) {
            words.add(times == 1 ? group : group + "*" + times);
        }
        times = 0;
    }

    String expression() {
        endWord();
        long width = Math.max(LINE, words.stream().mapToLong(String::length).sum() / MAX_LINES);
        List<StringJoiner> lines = new ArrayList<>();
        for (String word : words) {
            if (lines.isEmpty() || lines.get(lines.size() - 1).length() > width) {
                lines.add(new StringJoiner(" ", "\"", "\""));
            }
            lines.get(lines.size() - 1).add(word);
        }
        return lines.stream()
                .map(String::valueOf)
                .collect(joining(",\n" + TestClass.INDENT.repeat(2), "new Values(", ")"));
    }

    /** An expression that turns one word into a value of a primitive type, or else into an ordinal. */
    static String parse(Type type, String word) {
        String whole = "Integer.parseInt(" + word + ")";
        return switch (type.getSort()) {
            case Type.DOUBLE -> "Double.parseDouble(" + word + ")";
            case Type.FLOAT -> "Float.parseFloat(" + word + ")";
            case Type.LONG -> "Long.parseLong(" + word + ")";
            case Type.BOOLEAN -> whole + " != 0";
            case Type.BYTE, Type.SHORT, Type.CHAR -> "(" + type.getClassName() + ") " + whole;
            default -> whole;
        };
    }
}
