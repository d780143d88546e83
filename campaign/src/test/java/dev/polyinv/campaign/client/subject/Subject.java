package dev.polyinv.campaign.client.subject;

import dev.polyinv.campaign.generate.Toolchain;
import java.util.List;

/**
 * A generated class {@code Unit} with one property, in a package of its own.
 *
 * @param condition one that no client can break, if every feature is harmless
 */
public record Subject(long seed, Toolchain toolchain, List<Use> uses, String condition, String source) {
    /** A feature in one of its variants. */
    public record Use(Kind kind, String feature, boolean harmful) {
        @Override
        public String toString() {
            return kind + "/" + feature + (harmful ? " (harmful)" : "");
        }
    }

    public static String packageName(long seed) {
        return "s" + Long.toUnsignedString(seed);
    }

    /** The class or the method that has the property. */
    public String selector() {
        return packageName(seed) + (source.contains("\n@Invariant") ? ".Unit" : ".Unit#step");
    }

    /** Only the first feature may be harmful, so a fault is counted under its kind. */
    public Use focus() {
        return uses.get(0);
    }
}
