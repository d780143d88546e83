package dev.polyinv.language;

/** A word of an expression. Typographic symbols have their ASCII spelling here. */
record Token(Kind kind, String text, int position) {
    enum Kind {
        NUMBER,
        IDENTIFIER,
        SYMBOL,
        END
    }

    boolean is(String symbol) {
        return kind == Kind.SYMBOL && text.equals(symbol);
    }

    String quoted() {
        return kind == Kind.END ? "the end" : "`" + text + "`";
    }
}
