package dev.polyinv.frontend.concrete;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An exception of the evaluated code. */
public final class Raised extends RuntimeException {
    private static final long serialVersionUID = 1;

    /**
     * An access outside an array that the code made.
     *
     * @param isRemainder whether the index is the negative result of a {@code %}
     */
    public record BadIndex(
            DecodedInstruction site,
            int index,
            int length,
            @Nullable Taint taint,
            boolean isRemainder) {}

    final transient Instance exception;
    private final transient @Nullable BadIndex badIndex;

    Raised(Instance exception, @Nullable BadIndex badIndex) {
        super(exception.type.name, null, false, false);
        this.exception = exception;
        this.badIndex = badIndex;
    }

    public Optional<BadIndex> badIndex() {
        return Optional.ofNullable(badIndex);
    }
}
