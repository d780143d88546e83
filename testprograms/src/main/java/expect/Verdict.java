package expect;

/** What a test accepts. An internal error is never accepted. */
public enum Verdict {
    PROVED,
    VIOLATED,
    UNKNOWN,
    UNSUPPORTED,
    INVALID,
    /** Violated, unknown or unsupported: for a false property, where any honest answer will do. */
    NOT_PROVED
}
