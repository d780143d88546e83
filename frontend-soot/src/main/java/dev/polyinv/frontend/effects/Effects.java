package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;

/**
 * The answers for one claim. They are right for the footprint as it was at the last {@link #update}, so a pass counts
 * only if an update after it leaves the {@link #version} that it started with.
 */
public final class Effects {
    /** In statements. */
    private static final long CHEAP_UPDATE = 2000;

    private final Summaries summaries;
    private final Client client;
    private final LongConsumer cost;
    private final IndirectCalls indirect;
    private final Footprint footprint = new Footprint();
    private final Findings findings = new Findings();
    private final Set<Storage> asked = new HashSet<>();
    private final Map<Method, Boolean> pureAssertions = new HashMap<>();

    private long lastCost;

    /** @param cost hears how much work each update was, in statements */
    public Effects(Summaries summaries, Client client, LongConsumer cost) {
        this.cost = cost;
        this.summaries = summaries;
        this.client = client;
        indirect = new IndirectCalls(summaries, client);
    }

    public Footprint footprint() {
        return footprint;
    }

    public void update() {
        footprint.close(findings.lostObjects);
        lastCost = new MostGeneralClient(summaries, client, indirect, footprint, findings).run();
        cost.accept(lastCost);
    }

    /** Keeps a pass from going far on answers that its end would overturn, unless that is the dearer way. */
    public void updateIfCheap() {
        if (lastCost <= CHEAP_UPDATE) {
            update();
        }
    }

    public int version() {
        return findings.size();
    }

    /** Makes sure that the answers take in a cell, without waiting for the end of the pass. */
    public void ask(Storage storage) {
        if (asked.add(storage)) {
            update();
        }
    }

    /** Unmodelled code may keep an object. False if that was known. */
    public boolean give(Header object, Reason reason) {
        footprint.opaqueUses++;
        return footprint.given.putIfAbsent(object, reason) == null;
    }

    /** The interpreter follows no more than the final fields of these objects. */
    public void lose(Header object, Reason reason) {
        findings.lostObjects.putIfAbsent(object, reason);
    }

    /** Why code that isn't interpreted may write an object, if it may. */
    public Optional<Reason> unseenWrite(Header object) {
        return lost(new Storage(object, Optional.empty())).or(() -> Optional.ofNullable(footprint.given.get(object)));
    }

    public boolean isLost(Header object) {
        return findings.lostObjects.containsKey(object);
    }

    /** Why a mutable cell may hold anything at any time, if it may. */
    public Optional<Reason> lost(Storage storage) {
        Reason reason = findings.lostObjects.get(storage.object());
        return Optional.ofNullable(reason != null ? reason : findings.lost.get(storage));
    }

    /** Whether any code may write a cell once its object is made. */
    public boolean isEverWritten(Storage storage) {
        return findings.written.contains(storage)
                || mayHaveChanged(storage)
                || findings.betweenCalls.containsKey(storage)
                || lost(storage).isPresent();
    }

    /** Whether calls before that of a loop method may have written a cell. */
    public boolean mayHaveChanged(Storage storage) {
        return findings.changedBefore.contains(storage);
    }

    /** An earlier call of a loop method may have written a cell under another name. */
    public void noteEarlierWrite(Storage storage) {
        findings.changedBefore.add(storage);
    }

    /** The numbers that other code may write between two calls of the subject. */
    public Map<Storage, Reason> betweenCalls() {
        return Collections.unmodifiableMap(findings.betweenCalls);
    }

    /** Whether a caller can give a field any value that it likes. */
    public boolean isSettable(Storage storage) {
        return storage.field().filter(summaries.flows()::isSettable).isPresent();
    }

    /** Whether another thread may write a volatile field. The client's own objects are the client's to share. */
    public boolean isRacy(Storage storage) {
        return findings.racy.contains(storage)
                || (storage.object().isOutside()
                        && client.form() != Usage.CLASS
                        && storage.field().filter(Field::isFlag).isPresent());
    }

    /** Whether the subject may be given one of these objects. */
    public boolean isWithinReach(Header object) {
        return findings.withinReach.contains(object);
    }

    /** A field that has been freed may still refer to an object. */
    public void putWithinReach(Header object) {
        findings.withinReach.add(object);
    }

    /** The cells that a call may write. The interpreter makes it at this line. */
    public Map<Storage, Reason> clobbered(OpaqueCall call, int line) {
        footprint.opaqueUses++;
        footprint.opaqueCalls.putIfAbsent(call, line);
        return findings.clobbered.row(call);
    }

    /** Whether a call may come to the client's code, or back to the subject's. */
    public boolean mayReenter(OpaqueCall call) {
        Reach reach = summaries.calls().reach(call);
        return reach.callsAbsentCode() || !Collections.disjoint(reach.methods(), client.calls());
    }

    /** Whether leaving a call out changes nothing but its result. */
    public boolean isPure(OpaqueCall call) {
        return summaries.calls().reach(call).isPure();
    }

    /** Whether a method can return only a number, or an array of numbers that it has made. */
    public boolean returnsNothingOld(Method method) {
        return method.instructions()
                .filter(each -> each.getOpcode() == Opcodes.ARETURN)
                .flatMap(exit -> summaries.calls().defUse(method).definitions(exit, 0).stream())
                .allMatch(each -> each.getOpcode() == Opcodes.NEWARRAY);
    }

    /** Whether code that a call may run throws on purpose. */
    public boolean mayThrow(OpaqueCall call) {
        return summaries.calls().reach(call).methods().stream()
                .flatMap(Method::instructions)
                .anyMatch(each -> each.getOpcode() == Opcodes.ATHROW);
    }

    /** Whether it changes nothing if the assertions of a method are on, unless one fails. */
    public boolean hasPureAssertions(Method method) {
        return pureAssertions.computeIfAbsent(
                method, key -> summaries.calls().assertions(method).isPure());
    }

    /** Whether the initialisers of one class may start that of another. */
    public boolean mayInitialise(String type, String other) {
        Reach reach = summaries.calls().initialisedBy(type);
        return reach.unlisted().contains(Reach.Indirectly.OTHERWISE)
                || reach.initialisers().stream().anyMatch(each -> each.owner().equals(other));
    }

    /** The static fields of a class that a method reads, if that class's initialiser may call it by a way that isn't interpreted. */
    public List<Field> readTooEarly(Method initialiser, Method method) {
        CallGraph calls = summaries.calls();
        String type = initialiser.owner();
        Predicate<OpaqueCall> comesToIt = call -> calls.reach(call).methods().contains(method);
        boolean isEarly = calls.initialisedBy(type).initialisers().stream()
                        .filter(other -> !other.equals(initialiser))
                        .map(OpaqueCall.Body::new)
                        .anyMatch(comesToIt)
                || (comesToIt.test(new OpaqueCall.Body(initialiser))
                        && footprint.opaqueCalls.keySet().stream()
                                .filter(call -> !(call instanceof OpaqueCall.FirstUse))
                                .anyMatch(comesToIt));
        return !isEarly
                ? List.of()
                : calls.staticsRead(calls.reach(new OpaqueCall.Body(method)))
                        .filter(field -> field.owner().equals(type) && !field.has(Opcodes.ACC_SYNTHETIC))
                        .toList();
    }

    /** In the order in which they were found. */
    public List<Proviso> provisos() {
        return List.copyOf(findings.provisos);
    }

    /** Why the contents of an object in this cell aren't followed, if they aren't. */
    public Optional<Reason> lostBehind(Storage storage) {
        return lost(storage)
                .or(() -> footprint.contents(storage).stream()
                        .flatMap(object -> unseenWrite(object).or(() -> lost(Storage.contentsOf(object))).stream())
                        .findFirst());
    }
}
