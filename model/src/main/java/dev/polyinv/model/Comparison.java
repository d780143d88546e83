package dev.polyinv.model;

/** Java's comparisons, each false if an operand is NaN. The others are these with swapped operands, or negated. */
public enum Comparison {
    LESS,
    LESS_OR_EQUAL,
    EQUAL;

    public boolean test(double left, double right) {
        return switch (this) {
            case LESS -> left < right;
            case LESS_OR_EQUAL -> left <= right;
            case EQUAL -> left == right;
        };
    }

    /** How to write that the test has this outcome, NaN aside. */
    public String symbol(boolean outcome) {
        return switch (this) {
            case LESS -> outcome ? "<" : ">=";
            case LESS_OR_EQUAL -> outcome ? "<=" : ">";
            case EQUAL -> outcome ? "==" : "!=";
        };
    }

    public boolean test(long left, long right) {
        return test(Long.compare(left, right), 0.0);
    }
}
