package dev.polyinv.language;

import dev.polyinv.language.Token.Kind;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/** A cursor over the tokens of one text, which also reads the values of literals. */
final class Tokens {
    private final String text;
    private final List<Token> tokens;
    private int index;

    Tokens(String text) throws ExpressionException {
        this.text = text;
        this.tokens = Lexer.tokens(text);
    }

    Token peek() {
        return peek(0);
    }

    Token peek(int ahead) {
        return tokens.get(Math.min(index + ahead, tokens.size() - 1));
    }

    Token next() {
        Token token = peek();
        index++;
        return token;
    }

    /** Passes over the symbol if it is next. */
    boolean accept(String symbol) {
        boolean found = peek().is(symbol);
        if (found) {
            index++;
        }
        return found;
    }

    void expect(String symbol) throws ExpressionException {
        if (!accept(symbol)) {
            throw expected("`" + symbol + "`");
        }
    }

    /** The exact decimal value; with the suffix {@code f} or {@code d}, that of Java's float or double. */
    BigDecimal number() throws ExpressionException {
        Token token = next();
        char suffix = Character.toLowerCase(token.text().charAt(token.text().length() - 1));
        String digits = token.text().substring(0, token.text().length() - (Character.isLetter(suffix) ? 1 : 0));
        try {
            if (token.text().matches("(?i)0[xb].*")) {
                return bits(token.text().toLowerCase(Locale.ROOT));
            }
            BigDecimal value = switch (suffix) {
                case 'f' -> new BigDecimal(Float.parseFloat(digits));
                case 'd' -> new BigDecimal(Double.parseDouble(digits));
                default -> new BigDecimal(digits);
            };
            if (Math.abs((long) value.precision() - value.scale() - 1) <= ExpressionLimits.MAX_DECIMAL_EXPONENT) {
                return value;
            }
        } catch (NumberFormatException e) {
            throw error(token.position(), "this number is out of range.");
        }
        throw error(
                token.position(),
                "this number is out of range: the limit is 1e±" + ExpressionLimits.MAX_DECIMAL_EXPONENT + ".");
    }

    /** As in Java, the top bit of an int or a long is its sign. */
    private static BigDecimal bits(String literal) {
        if (literal.contains("p")) {
            return new BigDecimal(literal.endsWith("f") ? Float.parseFloat(literal) : Double.parseDouble(literal));
        }
        long value = Long.parseUnsignedLong(literal.substring(2).replace("l", ""), literal.charAt(1) == 'x' ? 16 : 2);
        return BigDecimal.valueOf(literal.endsWith("l") || value >>> Integer.SIZE != 0 ? value : (int) value);
    }

    /** Whether a number since this position has the suffix of a long. */
    boolean hasLongSince(int position) {
        return tokens.subList(0, index).stream()
                .anyMatch(token -> token.position() >= position
                        && token.kind() == Kind.NUMBER
                        && token.text().matches(".*[lL]"));
    }

    /** Reads a whole number from 0 to the limit. */
    int wholeNumber(String role, int limit) throws ExpressionException {
        int position = peek().position();
        if (peek().kind() == Kind.NUMBER) {
            BigDecimal value = number();
            if (value.compareTo(BigDecimal.valueOf(limit)) > 0) {
                throw error(position, role + " may be at most " + limit + ".");
            }
            if (value.compareTo(BigDecimal.valueOf(value.intValue())) == 0) {
                return value.intValue();
            }
        }
        throw error(position, role + " must be a whole number, written in digits.");
    }

    ExpressionException expected(String wanted) {
        Token found = peek();
        String remedy = "";
        if (index > 0 && tokens.get(index - 1).kind() == Kind.NUMBER) {
            if (found.is(",") && peek(1).kind() == Kind.NUMBER) {
                remedy = " Write decimals with a point, and join conditions with `&&`.";
            } else if (found.is("(") || found.kind() == Kind.IDENTIFIER) {
                remedy = " Write a product with `*`, and join conditions with `&&` or `||`.";
            }
        }
        return error(found.position(), "expected " + wanted + ", found " + found.quoted() + "." + remedy);
    }

    ExpressionException error(int position, String problem) {
        return new ExpressionException(text, position, problem);
    }
}
