package dev.polyinv.frontend.jdk;

/**
 * What is known of a library method.
 *
 * @param throwsOnData whether ordinary data can make it throw: a number out of range, an empty collection, a malformed string
 */
public record JdkMethod(Model model, Access access, Callbacks callbacks, boolean throwsOnData) {
    /** How its value is found. A model that doesn't fit the arguments leaves the call opaque. */
    public enum Model {
        OPAQUE,
        /** Its own bytecode is interpreted. */
        BYTECODE,
        /** A function of numbers. */
        MATH,
        RANDOM,
        /** A boolean that is up to the world. */
        FLAG,
        /** A clock, which the report assumes to stay in range and, if it is {@code nanoTime}, not to go back. */
        CLOCK,
        BOX,
        DURATION,
        ARRAYCOPY,
        /** A copy of an array. */
        COPY,
        STRING_EQUALS,
        STRING_HASH,
        NOT_NULL,
        FALSE
    }

    /** What it does to the objects that it is given, its receiver among them. */
    public enum Access {
        /** It neither changes nor keeps them. */
        READS,
        /** It only reads them, but its result may be one of them, or a view of one. */
        VIEWS,
        /** It only reads them, but its result may hold what they hold. */
        COPIES,
        /** It may change them, and keep them. A function is only called, unless this is a constructor or its callbacks are any. */
        ANY
    }

    /** Which code outside the JDK it may run. Each includes those before it. */
    public enum Callbacks {
        NONE,
        /** Methods of its receiver. An iterator may also be that of any stream. */
        RECEIVER,
        /** Methods of its arguments: those of their declared types, and those that print or compare. */
        ARGUMENTS,
        /** Also those of what its receiver holds: elements and comparators. */
        ELEMENTS,
        /** Also streams, writers, formats and the parts of a logger. */
        SINKS,
        /** Whatever the JDK has ever been given. */
        ANY
    }

    /** Whether it may change or keep an object that it is given. */
    public boolean keeps() {
        return access == Access.ANY;
    }
}
