package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.Subject;
import java.util.List;

/**
 * What the search has come to in one class.
 *
 * @param harms one for each cause, the most plausible first
 * @param ranges for each numeric parameter of the constructors, factories and methods that were called
 */
public record ClassAudit(Coverage coverage, List<Harm> harms, List<ArgumentRange> ranges) {
    /** How far the search got. */
    public enum Coverage {
        SEARCHED,
        /** No way was found for a caller to make an object. */
        NOT_BUILT,
        /** The time ran out, or the work did before each method was called. */
        CUT_SHORT
    }

    /**
     * The ordinary values of a parameter that the code's own checks let through. Both ends are finite and included.
     *
     * @param parameter its position, from 0
     * @param name as an assumption names it
     */
    public record ArgumentRange(Subject.Method method, int parameter, String name, double low, double high) {}
}
