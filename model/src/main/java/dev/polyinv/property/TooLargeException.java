package dev.polyinv.property;

/** An expression or a condition would pass a stated size limit. */
public final class TooLargeException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private TooLargeException(String message) {
        super(message);
    }

    static void check(long size, int limit, String unit) {
        if (size > limit) {
            throw new TooLargeException("it expands to more than " + limit + " " + unit);
        }
    }
}
