package dev.polyinv.language;

import static java.util.Map.entry;

import dev.polyinv.language.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits text into tokens. */
final class Lexer {
    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}\\u200B\\uFEFF]+");
    private static final Pattern NUMBER =
            Pattern.compile("(\\d[\\d_]*+(\\.[\\d_]*+)?|\\.\\d[\\d_]*+)([eE][-+\u2212]?\\d[\\d_]*+)?[fFdDlL]?");
    private static final Pattern BITS = Pattern.compile(
            "0[xX](\\p{XDigit}[\\p{XDigit}_]*+)(\\.\\p{XDigit}*+)?[pP][-+]?\\d++[fFdD]?|0([xX]\\p{XDigit}[\\p{XDigit}_]*+|[bB][01][01_]*+)[lL]?");
    private static final Pattern IDENTIFIER = Pattern.compile(
            "\\p{javaJavaIdentifierStart}[\\p{javaJavaIdentifierPart}&&\\P{javaIdentifierIgnorable}]*+");
    private static final Pattern SYMBOL =
            Pattern.compile("==>|<<|>>>?|<=|>=|==|!=|&&|\\|\\||\\*(?!\\*)|[-+/^<>!()\\[\\].,]");

    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private static final Pattern SUPERSCRIPT = Pattern.compile("(⁻?)([" + SUPERSCRIPTS + "]+)");

    /** What pasting from a paper or a word processor brings. */
    private static final Map<Character, String> TYPOGRAPHY = Map.ofEntries(
            entry('\u2212', "-"),
            entry('\u2013', "-"),
            entry('\u2010', "-"),
            entry('\u2011', "-"),
            entry('≤', "<="),
            entry('⩽', "<="),
            entry('≦', "<="),
            entry('≥', ">="),
            entry('⩾', ">="),
            entry('≧', ">="),
            entry('≠', "!="),
            entry('×', "*"),
            entry('\u00B7', "*"),
            entry('\u22C5', "*"),
            entry('∗', "*"),
            entry('÷', "/"),
            entry('∧', "&&"),
            entry('∨', "||"),
            entry('¬', "!"),
            entry('⇒', "==>"),
            entry('⟹', "==>"));

    private static final Map<Character, String> REMEDIES = Map.of(
            '=',
            " Write `==`, `<=`, `>=` or `==>`.",
            '&',
            " Write `&&`.",
            '|',
            " Write `||` for a choice, or `abs(x)` for a magnitude.",
            '*',
            " Write a power as `x^2`.",
            '\uFFFD',
            " Java couldn't decode what was typed: choose a UTF-8 locale, or write ASCII.");

    private final String text;
    private final List<Token> tokens = new ArrayList<>();
    private int position;

    private Lexer(String text) {
        this.text = text;
    }

    /** The last token is of kind {@code END}. */
    static List<Token> tokens(String text) throws ExpressionException {
        Lexer lexer = new Lexer(text);
        while (lexer.position < text.length()) {
            lexer.position += lexer.readToken();
        }
        lexer.add(Kind.END, "");
        return lexer.tokens;
    }

    /** Returns the number of characters read. */
    private int readToken() throws ExpressionException {
        Matcher next = SPACE.matcher(text).region(position, text.length());
        char first = text.charAt(position);
        String plain = TYPOGRAPHY.get(first);
        if (plain != null) {
            add(Kind.SYMBOL, plain);
            return 1;
        } else if (next.usePattern(BITS).lookingAt() || next.usePattern(NUMBER).lookingAt()) {
            add(Kind.NUMBER, next.group().replace("_", "").replace('\u2212', '-'));
        } else if (next.usePattern(IDENTIFIER).lookingAt()) {
            add(Kind.IDENTIFIER, next.group());
        } else if (next.usePattern(SYMBOL).lookingAt()) {
            add(Kind.SYMBOL, next.group());
        } else if (next.usePattern(SUPERSCRIPT).lookingAt()) {
            addPower(!next.group(1).isEmpty(), next.group(2));
        } else if (!next.usePattern(SPACE).lookingAt()) {
            throw new ExpressionException(
                    text,
                    position,
                    describe(text.codePointAt(position)) + " is not allowed here." + REMEDIES.getOrDefault(first, ""));
        }
        return next.end() - position;
    }

    private void addPower(boolean negative, String superscripts) {
        add(Kind.SYMBOL, "^");
        if (negative) {
            add(Kind.SYMBOL, "-");
        }
        StringBuilder digits = new StringBuilder();
        superscripts.chars().map(SUPERSCRIPTS::indexOf).forEach(digits::append);
        add(Kind.NUMBER, digits.toString());
    }

    private void add(Kind kind, String spelling) {
        tokens.add(new Token(kind, spelling, position));
    }

    private static String describe(int character) {
        return character > ' ' && character <= '~'
                ? "`" + (char) character + "`"
                : String.format(Locale.ROOT, "the character U+%04X (%s)", character, nameOf(character));
    }

    private static String nameOf(int character) {
        return Objects.requireNonNullElse(Character.getName(character), "unassigned")
                .toLowerCase(Locale.ROOT);
    }
}
