package dev.polyinv.language;

/** An annotation is wrong. The message gives the place, the cause and the remedy. */
public final class ExpressionException extends Exception {
    private static final long serialVersionUID = 1;

    /** Characters quoted on each side of the position, so that a long expression doesn't bury the message. */
    private static final int CONTEXT = 40;

    /** A fault of the annotation as a whole. */
    public ExpressionException(String problem) {
        super(problem);
    }

    /** A fault at an index of the text. The message counts positions from 1. */
    public ExpressionException(String text, int index, String problem) {
        super("at position " + (index + 1) + " of \"" + excerpt(text, index) + "\": " + problem);
    }

    private static String excerpt(String text, int index) {
        if (text.length() <= 2 * CONTEXT) {
            return text;
        }
        int from = Math.max(0, index - CONTEXT);
        int to = Math.min(text.length(), index + CONTEXT);
        return (from > 0 ? "..." : "") + text.substring(from, to) + (to < text.length() ? "..." : "");
    }
}
