package dev.polyinv.frontend.machine;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The objects of one path, over the shared heap that static initialisers fill. Shared objects have negative ids. An
 * object is copied when a path first writes it.
 */
public final class Heap {

    private record Entry(Header header, Map<Slot, Value> cells) {}

    private final @Nullable Heap shared;
    private final Map<Integer, Entry> objects = new HashMap<>();
    private final Set<Integer> owned = new HashSet<>();
    private int allocated;
    private long cellsAllocated;

    /** An empty heap over a shared one or, given null, a shared one. */
    public Heap(@Nullable Heap shared) {
        this.shared = shared;
    }

    public Heap copy() {
        Heap copy = new Heap(shared);
        copy.objects.putAll(objects);
        copy.allocated = allocated;
        copy.cellsAllocated = cellsAllocated;
        owned.clear();
        return copy;
    }

    public Heap empty() {
        return new Heap(shared);
    }

    /** Whether an object has the very cells that it has in another heap, as it does until either is written. */
    @SuppressWarnings("ReferenceEquality")
    public boolean sharesCells(Heap other, Ref ref) {
        return entry(ref) == other.entry(ref);
    }

    public static boolean isShared(Ref ref) {
        return ref.id() < 0;
    }

    /** How many objects have been made. Later ones have greater ids. */
    public int allocated() {
        return allocated;
    }

    public boolean isFull() {
        return allocated > Limits.OBJECTS || cellsAllocated > Limits.CELLS;
    }

    public Ref allocate(Header header) {
        allocated++;
        Ref ref = new Ref(shared == null ? -allocated : allocated);
        objects.put(ref.id(), new Entry(header, new LinkedHashMap<>()));
        owned.add(ref.id());
        return ref;
    }

    public Header header(Ref ref) {
        return entry(ref).header;
    }

    /** In the order in which they were first written. */
    public Map<Slot, Value> cells(Ref ref) {
        return Collections.unmodifiableMap(entry(ref).cells);
    }

    public Optional<Value> get(Ref ref, Slot slot) {
        return Optional.ofNullable(entry(ref).cells.get(slot));
    }

    public void set(Ref ref, Slot slot, Value value) {
        if (own(ref).put(slot, value) == null) {
            cellsAllocated++;
        }
    }

    /** Takes a cell out of a container. */
    public void remove(Ref ref, Slot slot) {
        own(ref).remove(slot);
    }

    private Map<Slot, Value> own(Ref ref) {
        if (owned.add(ref.id())) {
            objects.put(ref.id(), new Entry(header(ref), new LinkedHashMap<>(entry(ref).cells)));
        }
        return entry(ref).cells;
    }

    /** All objects but the shared ones that this path hasn't written, the oldest first. */
    public Stream<Ref> objects() {
        return objects.keySet().stream().sorted().map(Ref::new);
    }

    /** The objects that these values refer to, and all that those lead to. */
    public Set<Ref> reachable(Collection<? extends Value> values) {
        return reachable(values, object -> true);
    }

    /** The same, by way of only the objects that pass a test. */
    public Set<Ref> reachable(Collection<? extends Value> values, Predicate<Ref> passes) {
        Set<Ref> seen = new LinkedHashSet<>();
        Deque<Value> pending = new ArrayDeque<>(values);
        while (!pending.isEmpty()) {
            if (pending.pop() instanceof Ref object && passes.test(object) && seen.add(object)) {
                pending.addAll(cells(object).values());
            }
        }
        return seen;
    }

    private Entry entry(Ref ref) {
        Entry own = objects.get(ref.id());
        return own != null ? own : requireNonNull(shared).entry(ref);
    }
}
