package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;

/** A power of the client that a proof needs switched off. Each becomes an assumption in the report. */
public sealed interface Proviso {
    /** It doesn't call this method, which writes the field or what that refers to. */
    record NotCalled(Method method, Field field) implements Proviso {}

    /** It doesn't write this field, or what the field refers to, although it can name it. */
    record NotWritten(Field field) implements Proviso {}

    /** It writes nothing in what a method gives it of a field. */
    record NotWrittenThrough(Method method, Field field) implements Proviso {}
}
