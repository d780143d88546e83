package dev.polyinv.frontend.reason;

import dev.polyinv.language.ExpressionException;

/** An annotation is wrong. It is unchecked because assumptions are bound deep within the interpreter. */
public final class Invalid extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** A step that reads or binds an expression. */
    public interface Attempt<T> {
        T get() throws ExpressionException;
    }

    public Invalid(String reason) {
        super(reason, null, false, false);
    }

    public static <T> T unless(Attempt<T> attempt) {
        try {
            return attempt.get();
        } catch (ExpressionException e) {
            throw new Invalid(String.valueOf(e.getMessage()));
        }
    }
}
