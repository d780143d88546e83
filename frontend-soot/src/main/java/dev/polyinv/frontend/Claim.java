package dev.polyinv.frontend;

import dev.polyinv.property.Horizon;
import dev.polyinv.property.Property;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One {@code @Invariant} or {@code @Safe}, or its equal from the command line or a spec file.
 *
 * @param text the expression as the user wrote it; empty for kind {@code BOUNDED}; for {@code SAFE} the allowed hazards, with commas
 * @param degree the degree that the user fixed, or 0
 * @param fault why the annotation is invalid, whatever its expression says
 */
public record Claim(Property.Kind kind, String text, int degree, Optional<String> fault, Horizon horizon) {
    public Claim(Property.Kind kind, String text, int degree, Optional<String> fault) {
        this(kind, text, degree, fault, Horizon.FOREVER);
    }

    public Claim(Property.Kind kind, String text, int degree) {
        this(kind, text, degree, Optional.empty());
    }

    public static Claim safe(List<String> allowed) {
        return new Claim(Property.Kind.SAFE, String.join(", ", allowed), 0);
    }

    /** The same from another first step, or up to another last one. */
    public Claim over(OptionalLong after, OptionalLong within) {
        return new Claim(
                kind, text, degree, fault, new Horizon(after.orElse(horizon.after()), within.orElse(horizon.within())));
    }
}
