package dev.polyinv.analyzer.replay;

import dev.polyinv.model.NumberType;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Type;

/** Pieces of Java source. */
final class Statements {
    /** The longest pattern of statements that is looked for. A square wave has two. */
    private static final int MAX_PERIOD = 8;

    private Statements() {}

    static String literal(NumberType type, double value) {
        if (!Double.isFinite(value)) {
            return (type == NumberType.FLOAT ? "Float." : "Double.")
                    + (Double.isNaN(value) ? "NaN" : value > 0 ? "POSITIVE_INFINITY" : "NEGATIVE_INFINITY");
        }
        return switch (type) {
            case DOUBLE -> Double.toString(value);
            case FLOAT -> (float) value + "f";
            case INT -> Integer.toString((int) value);
            case LONG -> (long) value + "L";
        };
    }

    static String literal(Type type, double value) {
        return switch (type.getSort()) {
            case Type.DOUBLE -> literal(NumberType.DOUBLE, value);
            case Type.FLOAT -> literal(NumberType.FLOAT, value);
            case Type.BOOLEAN -> Boolean.toString(value != 0);
            case Type.INT -> literal(NumberType.INT, value);
            case Type.LONG -> literal(NumberType.LONG, value);
            default -> "(" + type.getClassName() + ") " + (long) value;
        };
    }

    static String repeated(long times, String statement) {
        return times == 1 ? statement : loop("i", times) + " " + statement;
    }

    /** The same statements, with each run of a repeating pattern as a loop. */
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
                lines.add(loop("round", bestRounds) + " {");
                statements.subList(at, at + bestPeriod).forEach(statement -> lines.add("    " + statement));
                lines.add("}");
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

    private static String loop(String counter, long times) {
        boolean large = times > Integer.MAX_VALUE;
        return "for (" + (large ? "long " : "int ") + counter + " = 0; " + counter + " < " + times + (large ? "L" : "")
                + "; " + counter + "++)";
    }
}
