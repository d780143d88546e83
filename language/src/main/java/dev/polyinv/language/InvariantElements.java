package dev.polyinv.language;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** The rules on which elements an {@code @Invariant} may give together. */
public final class InvariantElements {
    /** The elements that hold an expression. */
    public static final List<String> EXPRESSIONS = List.of("value", "bound", "avoid", "settles", "error");

    /** Those of them that hold a number, and not a condition. */
    public static final List<String> NUMBERS = List.of("bound", "error");

    private InvariantElements() {}

    /** What is wrong with an annotation that gives the elements of these names, and this degree. */
    public static Optional<String> fault(Collection<String> given, int degree) {
        List<String> expressions = EXPRESSIONS.stream().filter(given::contains).toList();
        if (expressions.size() > 1) {
            return Optional.of("this @Invariant gives `" + String.join("` and `", expressions)
                    + "`, but may give only one. Write an @Invariant for each.");
        }
        if (degree < 0 || degree > ExpressionLimits.MAX_DEGREE) {
            return Optional.of("the degree is " + degree + ", but must be from 1 to " + ExpressionLimits.MAX_DEGREE
                    + ". Leave it out to let the analyzer choose.");
        }
        return Optional.empty();
    }

    /** What is wrong with the steps that a property is about. */
    public static Optional<String> horizonFault(long after, long within, boolean settles) {
        if (after < 0 || within < 0) {
            return Optional.of(
                    "`" + (after < 0 ? "after` is " + after : "within` is " + within) + ", but steps count from 0.");
        } else if (after > within) {
            return Optional.of("`after` is " + after + ", which is above `within`, " + within
                    + ", so no step is left. Swap them, or leave one out.");
        } else if (settles && after > 0) {
            return Optional.of(
                    "`settles` asks for the step that `after` gives. Leave out `after`, or state the condition as an invariant.");
        }
        return Optional.empty();
    }
}
