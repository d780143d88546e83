package dev.polyinv.frontend.value;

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
    double value(String name, NumberType type, Enclosure range);

    /** Whether the run is still to be given an input of this name, before it next rests. */
    boolean expects(String name);

    /** The way to go at a test of a value that isn't modelled. */
    boolean outcome(int line);

    boolean enablesAssertions();

    void notice(Hazard hazard, int line);
}
