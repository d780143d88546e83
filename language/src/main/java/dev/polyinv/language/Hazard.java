package dev.polyinv.language;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What {@code @Safe} rules out, by the names that its {@code allow} takes. */
public enum Hazard {
    NONFINITE,
    WRAP,
    EXCEPTION,
    ASSERT;

    /** Those that a list of allowed names, separated by commas, leaves to be ruled out. */
    public static Set<Hazard> allBut(String allowed) throws ExpressionException {
        Set<Hazard> left = EnumSet.allOf(Hazard.class);
        List<String> known = Arrays.stream(values()).map(Hazard::toString).toList();
        for (String word : allowed.isBlank() ? new String[0] : allowed.split(",", -1)) {
            String name = word.strip().toLowerCase(Locale.ROOT);
            if (!known.contains(name)) {
                throw new ExpressionException("`" + word.strip() + "` is no hazard that can be allowed."
                        + Spelling.suggestion(name, known) + " The hazards are " + String.join(", ", known) + ".");
            }
            left.remove(values()[known.indexOf(name)]);
        }
        return left;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
