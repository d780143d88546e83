package dev.polyinv.campaign.run;

import dev.polyinv.campaign.generate.Program.Call;
import java.util.List;

/** Decides all that comes into one run from outside. */
public interface Stimulus {
    /** What a caller passes as the array for a buffer method to fill. */
    enum Output {
        SEPARATE,
        SAME_AS_INPUT,
        TOO_SHORT,
        NULL
    }

    /** A value for an input method of the generated programs' environment, such as {@code sensor}. */
    double forMethod(String name);

    /** A value of the type in the range, whose ends stand for the nearest values of that type. */
    double within(String name, String type, double lo, double hi);

    Call nextCall(List<Call> calls);

    int bufferLength();

    Output output();

    /** Whether the object is of the program's subclass, if it has one. */
    boolean makesSubclass();

    /** The run has been observed once more. */
    default void advance() {}
}
