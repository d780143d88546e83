package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Reference;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** What the interpreter has relied on, each in the order of first use, for the report's list of assumptions. */
public final class Notes {
    /** Fields of the receiver, and static fields, that a call reads or writes. */
    public final Set<Field> fields = new LinkedHashSet<>();

    /** The methods whose bodies were run. */
    public final Set<Method> inlined = new LinkedHashSet<>();

    /** Objects from outside whose fields or elements are read or written. */
    public final Set<Origin.Outside> outside = new LinkedHashSet<>();

    /** Calls of code outside the JDK that isn't modelled. */
    public final Set<String> unknownCalls = new LinkedHashSet<>();

    /** Of those, the calls of methods that any class may implement, with their lines. */
    public final Map<Reference, Integer> callbacks = new LinkedHashMap<>();

    /** Calls of the methods that the receiver inherits from the JDK, which may call its overrides, with their lines. */
    public final Map<Reference, Integer> inheritedCalls = new LinkedHashMap<>();

    /** Methods that were taken to have no override but the known ones. */
    public final Set<Method> overridable = new LinkedHashSet<>();

    /** Functions of {@link Math} that were evaluated here, and that another JVM may round otherwise. */
    public final Set<String> evaluated = new LinkedHashSet<>();

    /** Longs whose steps were taken to be exact. */
    public final Set<Term.State> longCounters = new LinkedHashSet<>();

    /** For each condition that stands for an exception or for aliasing, what the user should know if it matters. */
    public final Map<String, String> mishaps = new LinkedHashMap<>();

    /** Whole sentences. */
    public final Set<String> others = new LinkedHashSet<>();

    /** Whether anything that outlasts a call, other than the receiver and static fields, was written. */
    public boolean writesOutside;

    /** Whether a failure of unmodelled code was left out. */
    public boolean ignoresExceptions;
}
