package dev.polyinv.frontend.value;

import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;

/** Steers a concrete run: it gives each input its value, and hears of what goes wrong. */
public interface Script {
    /** Something that a run does which no property rules out. */
    enum Hazard {
        WRAP,
        INDEX,
        DIVISION,
        ASSERTION
    }

    /** A value of this type, in this range. */
    Constant value(String name, NumberType type, Enclosure range);

    /** Whether a field that may start with any value is to be given one, in place of the one that it holds. */
    boolean frees(String name, Value held);

    /** Whether the run may go on under an assumption. */
    boolean admits(Premise premise);

    /** The way to go at a test of a value that isn't a constant. */
    boolean outcome(Test test, int line);

    /** Whether operations on symbols are to be kept as terms. */
    default boolean isTracing() {
        return false;
    }

    /** The run hands numbers to code that isn't interpreted, and that may well reject them. */
    default void risksRejection() {}

    default boolean enablesAssertions() {
        return false;
    }

    default void notice(Hazard hazard, int line) {}

    /** The run comes to a hazard that the claim rules out. */
    default void fail(Risk risk) {}
}
