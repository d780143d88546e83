package dev.polyinv.frontend.effects;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.graph.Traverser;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the interpreter has done with its objects, over all paths. It only ever grows. */
public final class Footprint {
    /** When a cell is used. Until its object is complete, no other code has had a turn. */
    public enum Phase {
        WHILE_IT_IS_MADE,
        /** A constructor or an initialiser uses what was there before. */
        WHILE_ANOTHER_IS_MADE,
        IN_A_CALL
    }

    /** A write on behalf of a receiver, during calls of the subject's own methods on these objects. */
    record Write(Header receiver, Storage storage, Set<Header> called) {}

    private final SetMultimap<Storage, Header> contents = LinkedHashMultimap.create();
    private final SetMultimap<Header, Storage> storages = LinkedHashMultimap.create();

    private final SetMultimap<Header, Header> representatives = LinkedHashMultimap.create();

    /** The cells that the interpreter relies on, and the latest phase in which it does. */
    final Map<Storage, Phase> touched = new HashMap<>();

    final Set<Header> receivers = new LinkedHashSet<>();
    final Set<Header> enumConstants = new LinkedHashSet<>();

    /** Objects of the receiver's class that were used beside it. */
    final Set<Header> peers = new LinkedHashSet<>();

    /** Fields of the receiver and static fields, which the subject's calls use. */
    final Set<Field> namedByCalls = new LinkedHashSet<>();

    /** Those, and the static fields that constructors and initialisers use. */
    final Set<Field> named = new LinkedHashSet<>();

    /** The cells of static state that the receiver's constructors use. */
    final Set<Storage> usedByConstructors = new HashSet<>();

    /** Objects that unmodelled code may keep. */
    final Map<Header, Reason> given = new LinkedHashMap<>();

    /** Objects that unmodelled code has only during a call. */
    final Set<Header> lent = new LinkedHashSet<>();

    /** New objects that a call leaves with its caller, and that lead to none of the state. */
    final Set<Header> returned = new LinkedHashSet<>();

    /** The classes whose static initialisers couldn't be followed. */
    final Set<String> unfollowed = new HashSet<>();

    final Map<Header, Method> handedOut = new LinkedHashMap<>();
    final Map<Write, Reason> writesBesidePeers = new LinkedHashMap<>();
    final Map<OpaqueCall, Integer> opaqueCalls = new LinkedHashMap<>();

    /** Fields that were used on an object of which only the type is known. */
    final Map<Field, Reason> blindWrites = new LinkedHashMap<>();

    final Set<Field> blindReads = new LinkedHashSet<>();

    /** Present once anything in such an object may have been written. */
    Optional<Reason> blindWrite = Optional.empty();

    /** Present once an element of such an array has been. */
    Optional<Reason> blindElementWrite = Optional.empty();

    long opaqueUses;

    Footprint() {}

    public void link(Storage storage, Header content) {
        contents.put(storage, content);
        storages.put(storage.object(), storage);
    }

    /** From some point on, the interpreter follows the objects of one header under another. */
    public void represent(Header object, Header representative) {
        if (!object.equals(representative)) {
            representatives.put(object, representative);
        }
    }

    /** Whoever can come to an object can come to what represents it. */
    void close(Map<Header, Reason> lost) {
        for (boolean grew = !representatives.isEmpty(); grew; ) {
            grew = false;
            for (Map.Entry<Storage, Header> link : List.copyOf(contents.entries())) {
                grew |= contents.putAll(link.getKey(), representatives.get(link.getValue()));
            }
            for (Map.Entry<Header, Header> each : representatives.entries()) {
                grew |= carry(given, each);
                grew |= carry(handedOut, each);
                grew |= carry(lost, each);
                grew |= lent.contains(each.getKey()) && lent.add(each.getValue());
                grew |= returned.contains(each.getKey()) && returned.add(each.getValue());
                grew |= peers.contains(each.getKey()) && peers.add(each.getValue());
            }
        }
    }

    private static <T> boolean carry(Map<Header, T> facts, Map.Entry<Header, Header> represented) {
        T fact = facts.get(represented.getKey());
        return fact != null && facts.putIfAbsent(represented.getValue(), fact) == null;
    }

    public void addReceiver(Header receiver) {
        receivers.add(receiver);
    }

    public boolean hasReceivers() {
        return !receivers.isEmpty();
    }

    public void addEnumConstant(Header constant) {
        enumConstants.add(constant);
    }

    public void addPeer(Header peer) {
        peers.add(peer);
    }

    public boolean hasPeers() {
        return !peers.isEmpty();
    }

    public void name(Field field, boolean inCall) {
        named.add(field);
        if (inCall) {
            namedByCalls.add(field);
        }
    }

    /** In the order of first use. */
    public Set<Field> namedFields() {
        return Collections.unmodifiableSet(named);
    }

    public void useInConstructor(Storage storage) {
        usedByConstructors.add(storage);
    }

    /** Whether unmodelled code may keep a way to an object. */
    public boolean isGivenAway(Header object) {
        return reachable(given.keySet()).contains(object);
    }

    public void lend(Header object) {
        lent.add(object);
    }

    public void leaveWithCaller(Header object) {
        returned.add(object);
    }

    public void giveUpInitialiser(String type) {
        unfollowed.add(type);
    }

    public void handOut(Header object, Method by) {
        handedOut.putIfAbsent(object, by);
    }

    public void writeBesidePeers(Header receiver, Storage storage, Set<Header> called, Reason reason) {
        writesBesidePeers.putIfAbsent(new Write(receiver, storage, called), reason);
    }

    /** Whether a call has written another object of the class, other than through that object's own methods. */
    public boolean isWrittenAsPeer(Header peer) {
        Set<Header> behind = reachable(List.of(peer));
        return writesBesidePeers.keySet().stream()
                .anyMatch(write -> !write.called.contains(peer) && behind.contains(write.storage.object()));
    }

    /** Those of some cells that a later call finds again: the receiver's and the static ones, and what those lead to. */
    public Stream<Storage> outlasting(Collection<Storage> cells) {
        Set<Header> kept =
                reachable(Stream.concat(receivers.stream(), objects().stream().filter(Header::holdsStatics))
                        .toList());
        return cells.stream().filter(cell -> kept.contains(cell.object()));
    }

    /** The cells of this field that outlast a call. */
    public Stream<Storage> outlasting(Field field) {
        return outlasting(storages.values().stream()
                .filter(storage -> storage.field().equals(Optional.of(field)))
                .toList());
    }

    public void readBlindly(Field field) {
        blindReads.add(field);
    }

    public void writeBlindly(Optional<Field> field, Reason reason) {
        opaqueUses++;
        field.ifPresent(written -> blindWrites.putIfAbsent(written, reason));
        blindWrite = blindWrite.or(() -> Optional.of(reason));
    }

    public void writeElementBlindly(Reason reason) {
        writeBlindly(Optional.empty(), reason);
        blindElementWrite = blindElementWrite.or(() -> Optional.of(reason));
    }

    /** The interpreter relies on a cell. False if it has before. */
    public boolean touch(Storage storage, Phase phase) {
        Phase earlier = touched.get(storage);
        if (earlier == null || earlier.compareTo(phase) < 0) {
            touched.put(storage, phase);
            storages.put(storage.object(), storage);
        }
        return earlier == null;
    }

    /** A static initialiser has ended, and doesn't run again. */
    public void finish(Header holder) {
        reachable(List.of(holder))
                .forEach(
                        object -> storages(object).forEach(storage -> touched.remove(storage, Phase.WHILE_IT_IS_MADE)));
    }

    /** Grows each time that unmodelled code gets a chance to write. */
    public long opaqueUses() {
        return opaqueUses;
    }

    Set<Header> objects() {
        return storages.keySet();
    }

    Set<Storage> storages(Header object) {
        return storages.get(object);
    }

    Set<Header> contents(Storage storage) {
        return contents.get(storage);
    }

    /** These objects and all that they lead to, by way of only the storages and the objects that pass the tests. */
    Set<Header> reachable(Collection<Header> starts, Predicate<Storage> through, Predicate<Header> into) {
        return ImmutableSet.copyOf(Traverser.<Header>forGraph(object -> storages(object).stream()
                        .filter(through)
                        .flatMap(storage -> contents(storage).stream())
                        .filter(into)
                        .toList())
                .breadthFirst(starts));
    }

    Set<Header> reachable(Collection<Header> starts) {
        return reachable(starts, storage -> true, object -> true);
    }
}
