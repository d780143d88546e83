package dev.polyinv.frontend.annotation;

import dev.polyinv.model.NumberType;

/** The meaning of a name. An index is that of a variable in the polynomials that binding gives. */
public sealed interface Binding {
    record Variable(int index, NumberType type) implements Binding {}

    /** A boolean variable, which is 0 or 1. */
    record Flag(int index) implements Binding {}

    record Constant(double value) implements Binding {}

    /** The name exists but is no number here. The reason is a whole sentence, with the remedy. */
    record Unusable(String reason) implements Binding {}
}
