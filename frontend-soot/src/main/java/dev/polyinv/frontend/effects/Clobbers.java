package dev.polyinv.frontend.effects;

import static java.util.stream.Collectors.toSet;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Use.Simple;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Opcodes;

/** Finds the cells that a call which isn't interpreted may write before it returns. */
final class Clobbers {
    private final Program program;
    private final CallGraph calls;
    private final Client client;
    private final Footprint footprint;
    private final Findings findings;
    private final Entries entries;
    private final IndirectCalls indirect;
    private final StateGraph state;
    private final Losses losses;
    private long work;

    Clobbers(
            Program program,
            CallGraph calls,
            Client client,
            Footprint footprint,
            Findings findings,
            Entries entries,
            IndirectCalls indirect,
            StateGraph state,
            Losses losses) {
        this.program = program;
        this.calls = calls;
        this.client = client;
        this.footprint = footprint;
        this.findings = findings;
        this.entries = entries;
        this.indirect = indirect;
        this.state = state;
        this.losses = losses;
    }

    long work() {
        return work;
    }

    /** Unmodelled code may call an object that it keeps at any time, on any thread. */
    void callMethodsOf(Header object, Reason reason, Set<Interference> writes) {
        if (state.isPermanentRoot(object)
                || object.isOutside()
                || object.isArray()
                || (object.lambda().isEmpty() && program.isJdk(object.type()))) {
            return;
        }
        Set<Header> known = footprint.reachable(List.of(object));
        for (Interference write : List.copyOf(writes)) {
            if ((known.contains(write.route().root())
                            || state.isBehindStatics(write.route().root()))
                    && calls.methodsOf(object).methods().contains(write.access().by())) {
                losses.lose(write.storage(), reason);
            }
        }
    }

    void clobber(OpaqueCall call, int line, Set<Interference> writes, Set<Header> lent, Set<Interference> leaks) {
        clobberWritten(call, line, writes);
        clobberContainers(call, line);
        clobberArrays(call, line, lent, storedAway(leaks));
        clobberLeaked(call, line, leaks);
    }

    private void clobberWritten(OpaqueCall call, int line, Set<Interference> writes) {
        for (Interference write : List.copyOf(writes)) {
            if (mayRun(call, write)) {
                Reason reason = Obstacle.CALLBACK.at(line, call, write.access().by(), write.describe());
                if (!findings.clobbered.contains(call, write.storage())) {
                    findings.clobbered.put(call, write.storage(), reason);
                }
                if (footprint.receivers.contains(write.route().root())
                        && !client.calls().contains(write.access().by())
                        && call instanceof OpaqueCall.Invocation) {
                    // The same call on another object may write this one.
                    losses.changeBetweenCalls(write.storage(), reason);
                }
                if (!(call instanceof OpaqueCall.Body)
                        && (!footprint.contents(write.storage()).isEmpty()
                                || Losses.isRow(write.storage().object())
                                || (write.storage().object().isOutside()
                                        && write.storage().object().isArray()))) {
                    losses.lose(write.storage(), reason);
                }
            }
        }
    }

    /** A change to a container that isn't known, or to a view, may be one to any that others can reach. */
    private void clobberContainers(OpaqueCall call, int line) {
        for (Header object : losses.withinReach()) {
            if (object.container()
                    .filter(kind -> !(call instanceof OpaqueCall.FirstUse)
                            && (mayPassToUnlistedCode(call, object)
                                    || calls.reach(call).changedTypes().stream()
                                            .anyMatch(type ->
                                                    program.isSubtype(object.type(), type) || kind.hasView(type))))
                    .isPresent()) {
                losses.lose(
                        Storage.contentsOf(object),
                        Obstacle.CALLBACK.at(
                                line,
                                call,
                                "code",
                                "a " + Program.simpleName(object.type()) + " that others can reach"));
            }
        }
    }

    /** An array has no field by which to tell it from others. The caller vouches for its own, but not against a skipped body. */
    private void clobberArrays(OpaqueCall call, int line, Set<Header> lent, Set<Header> storedAway) {
        for (Header array : lent) {
            Storage elements = new Storage(array, Optional.empty());
            if (array.isArray()
                    && isPartOfReceiver(array)
                    && call instanceof OpaqueCall.Invocation
                    && calls.reach(call).writes()) {
                losses.lose(
                        elements, Obstacle.CALLBACK.at(line, call, "code", "an array whose other names aren't known"));
            }
            if (array.isArray() && mayGiveToCallback(call, array)) {
                losses.lose(elements, Obstacle.CALLBACK.at(line, call, "code", "an array that it may keep"));
            }
            if (array.isArray()
                    && (array.isOutside() ? call instanceof OpaqueCall.Body : state.isState(elements))
                    && (!(call instanceof OpaqueCall.FirstUse) || storedAway.contains(array))
                    && (calls.reach(call)
                                    .elementStores()
                                    .contains(array.elementType().getOpcode(Opcodes.IASTORE))
                            || mayPassToUnlistedCode(call, array)
                            || (storedAway.contains(array)
                                    && !calls.reach(call).unlisted().isEmpty()))
                    && !findings.clobbered.contains(call, elements)) {
                Reason reason = Obstacle.CALLBACK.at(
                        line, call, "code", "arrays of the type of one that it may have been given");
                findings.clobbered.put(call, elements, reason);
                if (!(call instanceof OpaqueCall.Body)
                        && !footprint.contents(elements).isEmpty()) {
                    losses.lose(elements, reason);
                }
            }
        }
    }

    private void clobberLeaked(OpaqueCall call, int line, Set<Interference> leaks) {
        for (Interference leak : List.copyOf(leaks)) {
            if (call instanceof OpaqueCall.Body) {
                if (mayRun(call, leak) && !findings.clobbered.contains(call, leak.storage())) {
                    findings.clobbered.put(call, leak.storage(), Obstacle.GIVEN_AWAY.at(line, call));
                }
            } else if (footprint.blindWrite.isPresent() && mayRun(call, leak)) {
                losses.hold(leak.storage().object(), footprint.blindWrite.get());
            }
        }
    }

    /** Nothing is known of what such code writes, and it needs no field to come to an object that it is given. */
    private boolean mayPassToUnlistedCode(OpaqueCall call, Header object) {
        return !calls.reach(call).unlisted().isEmpty()
                && footprint.reachable(footprint.lent).contains(object);
    }

    /** What other code can find by itself. That leaves out what is only given to the caller, who vouches for it. */
    private Set<Header> storedAway(Set<Interference> leaks) {
        return leaks.stream()
                .filter(leak -> leak.access().use().action() != Simple.RETURNS
                        && leak.access().use().action() != Simple.HANDS_OUT)
                .flatMap(leak -> state.behind(leak.storage().object()).stream())
                .filter(findings.withinReach::contains)
                .collect(toSet());
    }

    /** A callback that writes anything may write or keep what it is given, whoever made that. */
    private boolean mayGiveToCallback(OpaqueCall call, Header array) {
        Reach reach = calls.reach(call);
        return call instanceof OpaqueCall.Invocation invocation
                && (!reach.interfaces().isEmpty()
                        || invocation.arguments().stream()
                                .anyMatch(each -> each.lambda().isPresent()))
                && (reach.writes() || !reach.unlisted().isEmpty())
                && footprint.reachable(footprint.lent).contains(array);
    }

    /** Whether a constructor or an earlier call has made it unseen, and may have given it any number of names. */
    private static boolean isPartOfReceiver(Header object) {
        return object.origin() instanceof Origin.Outside origin && origin.name().startsWith("this.");
    }

    private boolean mayRun(OpaqueCall call, Interference interference) {
        work++;
        Header root = interference.route().root();
        Method by = interference.access().by();
        if (call instanceof OpaqueCall.FirstUse use && program.isSubtype(root.type(), use.type())) {
            return false;
        }
        Reach reach = calls.reach(call);
        if (call instanceof OpaqueCall.FirstUse use && !state.isBehindStatics(root)) {
            // An initialiser is given nothing, so it must find the object through a static field of another class.
            return !by.isConstructor()
                    && (indirect.mayBeCalledAs(by, reach.interfaces())
                            || (!reach.unlisted().isEmpty()
                                    && !Collections.disjoint(reach.unlisted(), indirect.waysTo(by)))
                            || (reach.methods().contains(by)
                                    && calls.staticsRead(reach)
                                            .anyMatch(field -> field.isReference()
                                                    && !program.isJdk(field.owner())
                                                    && !field.owner().equals(use.type()))));
        }
        boolean asItsOverride = footprint.given.containsKey(root)
                && reach.unlisted().contains(Reach.Indirectly.BY_THE_JDK)
                && program.ancestry(root.type()).stream()
                        .filter(program::isJdk)
                        .flatMap(type -> calls.callbacks(root.type(), type).stream())
                        .anyMatch(method -> calls.reach(new OpaqueCall.Body(method))
                                .methods()
                                .contains(by));
        return reach.methods().contains(by)
                || asItsOverride
                || (!reach.unlisted().isEmpty()
                        && !client.calls()
                                .containsAll(
                                        entries.of(by, interference.access().onThis(), root))
                        && !Collections.disjoint(reach.unlisted(), indirect.waysTo(by)))
                || (reach.reflects()
                        && !(by.isConstructor() && interference.access().onThis()))
                || indirect.mayBeCalledAs(by, reach.interfaces())
                || (!(call instanceof OpaqueCall.FirstUse)
                        && !(reach.initialisers().isEmpty() && reach.unlisted().isEmpty())
                        && (state.isBehindStatics(root) || !by.isConstructor())
                        && indirect.initialisersAbove(by).stream()
                                .anyMatch(type -> !program.isSubtype(root.type(), type)
                                        && !program.isSubtype(client.type(), type)));
    }
}
