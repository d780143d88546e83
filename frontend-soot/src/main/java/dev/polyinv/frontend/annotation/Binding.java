package dev.polyinv.frontend.annotation;

import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Rational;

/** The meaning of a name. An index is that of a variable in the polynomials that binding gives. */
public sealed interface Binding {
    record Variable(int index, NumberType type) implements Binding {}

    /** A boolean variable, which is 0 or 1. */
    record Flag(int index) implements Binding {}

    /** A constant of the source. */
    record Constant(double value) implements Binding {}

    /** A whole constant of the source, which may be no double. */
    record Whole(long value) implements Binding {}

    /** A variable whose value happens to be known here. In all else it counts as a variable. */
    record Known(Rational value, NumberType type) implements Binding {}

    /** The name exists but is no number here. The reason is a whole sentence, with the remedy. */
    record Unusable(String reason) implements Binding {}
}
