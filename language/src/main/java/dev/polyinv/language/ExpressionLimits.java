package dev.polyinv.language;

/** What an annotation may hold. Past a limit it is refused at once. */
public final class ExpressionLimits {
    /** Room for a pasted polynomial of several hundred terms with all their digits. */
    public static final int MAX_LENGTH = 20_000;

    /** Parentheses and signs within each other. It keeps every walk over a tree well inside the stack. */
    public static final int MAX_NESTING = 64;

    /** For {@code ^}, and for the degree of a whole expression. Far above what any proof can reach. */
    public static final int MAX_EXPONENT = 64;

    /** Beyond the range of a double on both sides. */
    public static final int MAX_DECIMAL_EXPONENT = 400;

    /** For {@code degree}. Above it, double precision no longer carries the solver. */
    public static final int MAX_DEGREE = 20;

    private ExpressionLimits() {}
}
