package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Type;

/**
 * How finely each loop, object and cell is followed. It is only ever refined. A pass that refines it is thrown away, so
 * the pass that counts has treated each of them in one way throughout.
 */
public final class Precision {
    /** Ends a pass that can't go on after what it has just learned. */
    public static final class Restart extends RuntimeException {
        private static final long serialVersionUID = 1;

        public Restart() {
            super(null, null, false, false);
        }
    }

    /** The things that get one kind of treatment. */
    public final class Topic<T> {
        private final Set<T> members = new LinkedHashSet<>();

        /** False if it was known. */
        public boolean learn(T member) {
            boolean added = members.add(member);
            count += added ? 1 : 0;
            return added;
        }

        public boolean has(T member) {
            return members.contains(member);
        }

        public Set<T> all() {
            return Collections.unmodifiableSet(members);
        }
    }

    /** Loops that aren't unrolled. */
    public final Topic<Site> cut = new Topic<>();

    /** Of those, the ones that have a constant count, and are merely long. */
    public final Topic<Site> counted = new Topic<>();

    /** Of those, the ones whose head a call may reach with some of the state written. */
    public final Topic<Site> reachedAfterWriting = new Topic<>();

    /** Loops of constants that change a name of the property, so that each turn is a step of its own. */
    public final Topic<Site> stepped = new Topic<>();

    /** Objects from outside that are still there between calls. */
    public final Topic<Outside> kept = new Topic<>();

    /** Objects from outside of which a field or an element is read. */
    public final Topic<Outside> read = new Topic<>();

    /** Pairs of origins, in both orders, whose objects may be one. */
    public final Topic<List<Origin>> aliases = new Topic<>();

    /** The origins that are in such a pair. */
    public final Topic<Origin> aliased = new Topic<>();

    /** Objects from outside that are reached at a changing index, such as the rows of a matrix. */
    public final Topic<Header> rows = new Topic<>();

    /** Objects of static initialisers that the code has come to, and that an argument may be. */
    public final Topic<Ref> reachedStatics = new Topic<>();

    /** Those of the subject's class, which may be the receiver itself. */
    public final Topic<Ref> sharedReceivers = new Topic<>();

    /** Methods whose recursion has no constant depth. */
    public final Topic<Method> recursive = new Topic<>();

    /** Loop methods that can only end by throwing, and whose next call would see what they have written. */
    public final Topic<Method> restarts = new Topic<>();

    /** Cells each of whose values gets a location, unless they have turned out to have too many. */
    public final Topic<String> modes = new Topic<>();

    public final Topic<String> tooManyModes = new Topic<>();

    /** Cells that hold a long which has turned out to be no counter. */
    public final Topic<String> largeLongs = new Topic<>();

    /** Arrays that are written at a changing index, and sequences that grow, of which only a summary is followed. */
    public final Topic<Header> summarised = new Topic<>();

    /** Of those, the small ones that are also read, where each index gets its own case after all. */
    public final Topic<Header> indexed = new Topic<>();

    /** Cells that index a table, whose ranges may grow many times before they are given up. */
    public final Topic<String> walkers = new Topic<>();

    /** Containers that grow too long to be followed element by element. */
    public final Topic<Header> tooLong = new Topic<>();

    /** Arrays from outside that are used at a changing index, so that each read is an input. */
    public final Topic<Outside> buffers = new Topic<>();

    /** Buffers whose reads may see what the code has written, of which the assumptions say nothing. */
    public final Topic<Outside> overwritten = new Topic<>();

    /** Objects of static initialisers that are part of the state. */
    public final Topic<Ref> statics = new Topic<>();

    /** Subclasses that override something that the subject calls on its receiver, or that its type tests tell apart. */
    public final Topic<String> receivers = new Topic<>();

    /** Abstract classes of which an abstract method is called, so that only their subclasses are receivers. */
    public final Topic<String> replaced = new Topic<>();

    /** Cells that may hold NaN or an infinity although no hazard has come. */
    public final Topic<String> tainted = new Topic<>();

    /** The roots for clocks that the code reads. */
    public final Topic<String> clocks = new Topic<>();

    private final Map<Outside, Map<Slot, Type>> used = new HashMap<>();
    private int count;

    /** Grows with each refinement. */
    public int size() {
        return count;
    }

    public boolean isMode(String cell) {
        return modes.has(cell) && !tooManyModes.has(cell) && !Slot.Part.isSummary(cell);
    }

    /** The places of an object from outside that the code uses, which get their values when the object does. */
    public Map<Slot, Type> used(Outside origin) {
        return new LinkedHashMap<>(used.getOrDefault(origin, Map.of()));
    }

    public void use(Outside origin, Slot slot, Type type) {
        count += used.computeIfAbsent(origin, key -> new LinkedHashMap<>()).putIfAbsent(slot, type) == null ? 1 : 0;
    }
}
