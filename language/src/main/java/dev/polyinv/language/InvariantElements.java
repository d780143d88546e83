package dev.polyinv.language;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** The rules on which elements an {@code @Invariant} may give together. */
public final class InvariantElements {
    /** The elements that hold an expression. */
    public static final List<String> EXPRESSIONS = List.of("value", "bound", "avoid");

    private InvariantElements() {}

    /** What is wrong with an annotation that gives the elements of these names, and this degree. */
    public static Optional<String> fault(Collection<String> given, int degree) {
        List<String> expressions = EXPRESSIONS.stream().filter(given::contains).toList();
        if (expressions.size() > 1) {
            return Optional.of("this @Invariant gives `" + String.join("` and `", expressions)
                    + "`, but may give only one. Write an @Invariant for each.");
        }
        if (degree < 0 || degree > Limits.MAX_DEGREE) {
            return Optional.of("the degree is " + degree + ", but must be from 1 to " + Limits.MAX_DEGREE
                    + ". Leave it out to let the analyzer choose.");
        }
        return Optional.empty();
    }
}
