package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.Subject;
import dev.polyinv.language.Hazard;
import java.util.Comparator;
import java.util.Optional;

/**
 * Lasting harm that a caller can do to an object.
 *
 * @param className the internal name of the audited class
 * @param method the method that holds the operation at fault, which may be in another class
 * @param file that method's source file below its source root, if the class file names it
 * @param line the operation's line there, or 0
 * @param field the field that is harmed, or empty if only a result is
 * @param operation such as {@code double /}
 * @param message what goes wrong, in one sentence
 * @param cause the same for the same fault, whichever class reaches it and wherever its line moves
 * @param rank how unusual the calls are, from 0. Ranks of different classes compare
 */
public record Harm(
        Kind kind,
        String className,
        Subject.Method method,
        Optional<String> file,
        int line,
        String field,
        String operation,
        String message,
        String cause,
        int rank,
        Demonstration witness) {
    public static final Comparator<Harm> MOST_PLAUSIBLE_FIRST =
            Comparator.comparingInt(Harm::rank).thenComparing(Harm::cause).thenComparing(Harm::className);

    /** What lasts. */
    public enum Kind {
        NONFINITE(Hazard.NONFINITE),
        GROWTH(Hazard.NONFINITE),
        WRAP(Hazard.WRAP),
        INDEX(Hazard.EXCEPTION);

        /** The hazard of {@code @Safe} that it comes under. */
        public final Hazard hazard;

        Kind(Hazard hazard) {
            this.hazard = hazard;
        }
    }
}
