package dev.polyinv.frontend.value;

import dev.polyinv.language.Hazard;
import java.util.Optional;

/**
 * A place where a run comes to a hazard, or may, as reports give it.
 *
 * @param line in the subject's source file, or 0
 * @param hazard empty for code that isn't followed, which may hold any
 * @param text what goes wrong there, or why that isn't known
 */
public record Spot(int line, Optional<Hazard> hazard, String operation, String text) {
    @Override
    public String toString() {
        return (line > 0 ? "line " + line + ": " : "") + text;
    }
}
