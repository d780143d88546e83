package dev.polyinv.analyzer;

/** A run can't start, because of what it was given. The message names the cause, and is meant for users. */
public class InputException extends Exception {
    private static final long serialVersionUID = 1;

    public InputException(String message) {
        super(message);
    }

    /**
     * The inputs are fine, but hold no classes or no properties. A build may want to pass over this. The message's first
     * line is the cause.
     */
    public static final class NothingToCheck extends InputException {
        private static final long serialVersionUID = 1;

        NothingToCheck(String message) {
            super(message);
        }
    }
}
