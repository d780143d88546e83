package dev.polyinv.frontend.annotation;

/** A selector is malformed or matches nothing. The message suggests the near match, if there is one. */
public final class SelectionException extends Exception {
    private static final long serialVersionUID = 1;

    SelectionException(String message) {
        super(message);
    }
}
