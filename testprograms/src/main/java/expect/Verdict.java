package expect;

/** The status that a test demands. An internal error is never accepted. */
public enum Verdict {
    PROVED,
    VIOLATED,
    UNKNOWN,
    UNSUPPORTED,
    INVALID
}
