package dev.polyinv.analyzer.replay;

import static java.util.stream.Collectors.joining;

import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.NumberType;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Type;

/** Pieces of Java source. */
final class Statements {
    /** The longest pattern of statements that is looked for. A square wave has two. */
    private static final int MAX_PERIOD = 8;

    private Statements() {}

    static String literal(Constant constant) {
        double value = constant.value();
        if (!Double.isFinite(value)) {
            return (constant.type() == NumberType.FLOAT ? "Float." : "Double.")
                    + (Double.isNaN(value) ? "NaN" : value > 0 ? "POSITIVE_INFINITY" : "NEGATIVE_INFINITY");
        }
        return switch (constant.type()) {
            case DOUBLE -> Double.toString(value);
            case FLOAT -> (float) value + "f";
            case INT -> Long.toString(constant.whole());
            case LONG -> constant.whole() + "L";
        };
    }

    /** Of just this primitive type, so that it picks the right overload. */
    static String literal(Type type, Constant value) {
        return switch (type.getSort()) {
            case Type.BOOLEAN -> Boolean.toString(value.whole() != 0);
            case Type.BYTE, Type.SHORT, Type.CHAR -> "(" + type.getClassName() + ") " + value.whole();
            default -> literal(new Constant(Path.numberType(type), value.value(), value.whole()));
        };
    }

    /** A string literal in ASCII, which any compiler reads alike. */
    static String quoted(String text) {
        return text.chars()
                .mapToObj(c -> c == '"' || c == '\\'
                        ? "\\" + (char) c
                        : c < ' ' ? " " : c > '~' ? String.format("\\u%04x", c) : Character.toString(c))
                .collect(joining("", "\"", "\""));
    }

    /** The variable or the field that a name starts with. */
    static String root(String name) {
        return name.split("[.\\[ ]", 2)[0];
    }

    static String repeated(long times, String statement) {
        return times == 1 ? statement : loop("i", times) + " " + statement;
    }

    /** The same statements, with each run of a repeating pattern as a loop of several lines. */
    static List<String> fold(List<String> statements) {
        List<String> lines = new ArrayList<>();
        for (int at = 0; at < statements.size(); ) {
            int bestPeriod = 1;
            int bestRounds = 1;
            for (int period = 2; period <= MAX_PERIOD; period++) {
                int rounds = rounds(statements, at, period);
                if (rounds > 2 && period * rounds > bestPeriod * bestRounds) {
                    bestPeriod = period;
                    bestRounds = rounds;
                }
            }
            if (bestRounds == 1) {
                lines.add(statements.get(at));
            } else {
                lines.add(String.join(
                        "\n", TestClass.block(loop("round", bestRounds), statements.subList(at, at + bestPeriod))));
            }
            at += bestPeriod * bestRounds;
        }
        return lines;
    }

    private static int rounds(List<String> statements, int start, int period) {
        int end = start + period;
        while (end < statements.size() && statements.get(end).equals(statements.get(end - period))) {
            end++;
        }
        return (end - start) / period;
    }

    static String loop(String counter, long times) {
        boolean large = times > Integer.MAX_VALUE;
        return "for (" + (large ? "long " : "int ") + counter + " = 0; " + counter + " < " + times + (large ? "L" : "")
                + "; " + counter + "++)";
    }
}
