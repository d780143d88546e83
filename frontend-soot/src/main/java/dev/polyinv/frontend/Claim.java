package dev.polyinv.frontend;

import dev.polyinv.property.Property;
import java.util.Optional;

/**
 * One {@code @Invariant}, or its equal from the command line or a spec file.
 *
 * @param text the expression as the user wrote it; empty for kind {@code BOUNDED}
 * @param degree the degree that the user fixed, or 0
 * @param fault why the annotation is invalid, whatever its expression says
 */
public record Claim(Property.Kind kind, String text, int degree, Optional<String> fault) {
    public Claim(Property.Kind kind, String text, int degree) {
        this(kind, text, degree, Optional.empty());
    }
}
