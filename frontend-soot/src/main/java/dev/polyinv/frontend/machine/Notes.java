package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Term;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What one pass has relied on, each in the order of first use, for the report's assumptions and warnings. */
public final class Notes {
    /** The methods whose bodies were run. */
    public final Set<Method> inlined = new LinkedHashSet<>();

    /** Objects from outside whose fields or elements are read or written. */
    public final Set<Origin.Outside> outside = new LinkedHashSet<>();

    /** Calls that may come to code which isn't on the classpath. */
    public final Set<String> openCalls = new LinkedHashSet<>();

    /** Calls that give an object, and whose classes aren't on the classpath. */
    public final Set<String> missingMakers = new LinkedHashSet<>();

    /** Methods that were taken to have no override but the known ones. */
    public final Set<Method> overridable = new LinkedHashSet<>();

    /** Names such as {@code w[]}, whose assumption limits another value only if there is an element. */
    public final Set<String> longEnough = new LinkedHashSet<>();

    /** Functions of {@link Math} that were evaluated here, and that another JVM may round otherwise. */
    public final Set<String> evaluated = new LinkedHashSet<>();

    /** Longs whose small steps were taken not to wrap around. */
    public final Set<Term.State> longCounters = new LinkedHashSet<>();

    /** For a rounding error: the methods whose assumed results were given to the exact run too. */
    public final Set<Method> takenAsInputs = new LinkedHashSet<>();

    /** For a rounding error: the indices that may be out of bounds, with their lines. */
    public final Map<Term, Integer> riskyIndices = new LinkedHashMap<>();

    /** Enums from outside, which were taken not to be null. */
    public final Set<String> enums = new LinkedHashSet<>();

    /** Volatile fields that were taken to keep still during a call. */
    public final Set<Field> steady = new LinkedHashSet<>();

    /** The classes of the atomics and the concurrent collections that were taken to be used by one thread. */
    public final Set<String> concurrent = new LinkedHashSet<>();

    /** For each clock that is read, whether it is the one that never goes back. */
    public final Set<Boolean> clocks = new LinkedHashSet<>();

    /** The cells that outlast a call, and that calls read and write. */
    public final Set<Storage> read = new LinkedHashSet<>();

    public final Set<Storage> written = new LinkedHashSet<>();

    /** The exceptions and the aliasing that paths have supposed, by the names of their conditions. */
    public final Map<String, Supposition> suppositions = new LinkedHashMap<>();

    /** Whether anything that outlasts a call, other than the receiver and static fields, was written. */
    public boolean writesOutside;

    /** Whether an array that unmodelled code has made was written. */
    public boolean writesUnknownArray;

    /** Whether an opaque call was made that may write arrays which it wasn't given. */
    public boolean writesUnseen;

    /** Whether a bare claim has passed over a loop of constants. */
    public boolean skipsSetUp;

    /** Whether a constructor may throw after it has let other code have the object. */
    public boolean publishesBeforeThrowing;

    /** Whether a failure of unmodelled code was left out. */
    public boolean ignoresExceptions;

    /** Whether a statement may throw under a condition that isn't modelled. */
    public boolean risksExceptions;

    /** Forgets an earlier pass. What initialisers have evaluated stays, since they run only once. */
    public void clear() {
        Stream.of(
                        inlined,
                        outside,
                        openCalls,
                        missingMakers,
                        overridable,
                        longEnough,
                        longCounters,
                        takenAsInputs,
                        riskyIndices.keySet(),
                        enums,
                        steady,
                        concurrent,
                        read,
                        written,
                        suppositions.keySet())
                .forEach(Set::clear);
        writesOutside = false;
        writesUnknownArray = false;
        writesUnseen = false;
        skipsSetUp = false;
        ignoresExceptions = false;
        risksExceptions = false;
        publishesBeforeThrowing = false;
    }
}
