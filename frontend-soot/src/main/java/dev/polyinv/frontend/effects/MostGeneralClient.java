package dev.polyinv.frontend.effects;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Flows.Access;
import dev.polyinv.frontend.effects.Route.Standing;
import dev.polyinv.frontend.effects.Use.Simple;
import dev.polyinv.frontend.jdk.Container;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Lambda;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/**
 * Works out what all code but the interpreted calls can do to the interpreter's objects. It starts from the roots, which
 * are the objects that such code can refer to. Any reference of a root's type is taken to be that root, so each
 * instruction that names one of its fields counts. All other objects are reached only by way of those fields.
 */
final class MostGeneralClient {
    private final Program program;
    private final CallGraph calls;
    private final Flows flows;
    private final Client client;
    private final Footprint footprint;
    private final Findings findings;
    private final Entries entries;
    private final StateGraph state;
    private final Losses losses;
    private final OtherWriters writers;
    private final Peers peers;
    private final Clobbers clobbers;
    private final Set<Interference> leaks = new LinkedHashSet<>();
    private final Set<Header> lent = new LinkedHashSet<>();

    private long work;

    private final Set<List<Object>> seen = new HashSet<>();

    MostGeneralClient(
            Summaries summaries, Client client, IndirectCalls indirect, Footprint footprint, Findings findings) {
        program = summaries.program();
        calls = summaries.calls();
        flows = summaries.flows();
        this.client = client;
        this.footprint = footprint;
        this.findings = findings;
        // The interpreter doesn't see what the methods that opaque calls may run make or store.
        Set<Method> unseen = footprint.opaqueCalls.keySet().stream()
                .filter(OpaqueCall.Invocation.class::isInstance)
                .flatMap(call -> calls.reach(call).methods().stream())
                .collect(toSet());
        state = new StateGraph(program, client, footprint);
        findings.exposed.addAll(state.behindStatics());
        Set<Header> escaped = new HashSet<>(footprint.reachable(
                Stream.of(
                                footprint.given.keySet(),
                                footprint.returned,
                                footprint.handedOut.keySet(),
                                findings.lostObjects.keySet(),
                                state.outsideObjects())
                        .flatMap(Collection::stream)
                        .toList(),
                storage -> true,
                object -> !state.isPermanentRoot(object)));
        findings.exposed.addAll(footprint.reachable(Stream.of(footprint.receivers, footprint.lent, escaped)
                .flatMap(Collection::stream)
                .toList()));
        escaped.addAll(footprint.enumConstants);
        escaped.addAll(footprint.receivers);
        // A callback that has escaped may read further ones.
        for (boolean grew = true; grew; ) {
            grew = escaped.addAll(storedCallbacks(new Entries(program, calls, client, footprint, escaped, unseen)));
        }
        entries = new Entries(program, calls, client, footprint, escaped, unseen);
        losses = new Losses(program, client, footprint, findings, state);
        writers = new OtherWriters(program, client, footprint, findings, entries, indirect, state, losses, unseen);
        peers = new Peers(program, footprint, findings, state, losses);
        clobbers = new Clobbers(program, calls, client, footprint, findings, entries, indirect, state, losses);
    }

    /** The lambdas and the objects of hidden classes that are behind a field which other code than the subject's calls reads. */
    private List<Header> storedCallbacks(Entries readers) {
        List<Header> found = new ArrayList<>();
        for (Header root :
                footprint.objects().stream().filter(state::isPermanentRoot).toList()) {
            for (Storage storage : footprint.storages(root)) {
                List<Header> callbacks = footprint.contents(storage).stream()
                        .filter(content -> !state.isPermanentRoot(content))
                        .flatMap(content -> state.behind(content).stream())
                        .filter(object -> object.lambda().isPresent() || program.isHidden(object.type()))
                        .toList();
                Field field = storage.field().orElseThrow();
                if (!callbacks.isEmpty()
                        && (!field.has(Opcodes.ACC_PRIVATE)
                                || flows.readers(field).stream()
                                        .anyMatch(reader -> !client.calls()
                                                .containsAll(readers.of(reader.by(), reader.onThis(), root))))) {
                    found.addAll(callbacks);
                }
            }
        }
        return found;
    }

    /** Gives a measure of the work done. */
    long run() {
        for (Header object : List.copyOf(footprint.objects())) {
            if (state.isPermanentRoot(object) && !(object.holdsStatics() && program.isJdk(object.type()))) {
                visit(
                        object,
                        object.holdsStatics()
                                        || (footprint.receivers.contains(object) && !footprint.peers.contains(object))
                                ? Standing.SUBJECT
                                : Standing.SHARED);
            } else if (object.lambda().isPresent() && findings.exposed.contains(object)) {
                visitCaptured(object);
            } else if (footprint.lent.contains(object) || object.isOutside()) {
                lend(object);
            }
        }
        footprint.given.forEach(losses::give);
        ImmutableMap.copyOf(findings.lostObjects).forEach(losses::hold);
        footprint.handedOut.forEach(losses::handOut);
        footprint.writesBesidePeers.forEach(peers::mirror);
        peers.mirrorEscapes();
        do {
            while (!losses.newlyHeld.isEmpty()) {
                visit(losses.newlyHeld.remove(), Standing.HELD);
            }
            for (int known = -1; known < lent.size(); ) {
                known = lent.size();
                losses.withinReach().forEach(this::lend);
            }
            footprint.given.forEach((object, reason) -> clobbers.callMethodsOf(object, reason, writers.writes));
            footprint.opaqueCalls.forEach((call, line) -> clobbers.clobber(call, line, writers.writes, lent, leaks));
        } while (!losses.newlyHeld.isEmpty());
        if (!Collections.disjoint(footprint.usedByConstructors, findings.written)) {
            findings.changedBefore.addAll(writers.writtenStatically);
        }
        return work + clobbers.work();
    }

    /** Code that isn't interpreted may come to an object in the middle of a call, and so may a reference that isn't followed. */
    private void lend(Header object) {
        if (state.isPermanentRoot(object)
                || (footprint.opaqueCalls.isEmpty() && footprint.blindWrite.isEmpty())
                || !lent.add(object)) {
            return;
        }
        if (!object.isArray()) {
            visit(object, Standing.LENT);
        } else if (state.isState(new Storage(object, Optional.empty()))) {
            footprint.blindElementWrite.ifPresent(reason -> losses.hold(object, reason));
        }
    }

    private void visit(Header root, Standing standing) {
        for (Storage storage : footprint.storages(root)) {
            if (storage.field().isEmpty()) {
                continue;
            }
            Field field = storage.field().get();
            Route route = new Route(root, standing, storage.field());
            Set<Header> targets = footprint.contents(storage).stream()
                    .filter(state::leadsToState)
                    .collect(toCollection(LinkedHashSet::new));
            if (state.isState(storage) && !field.has(Opcodes.ACC_SYNTHETIC)) {
                if (flows.isReflected(field)) {
                    losses.lose(storage, Obstacle.OTHER_WRITER.at(0, "reflection", "`" + field + "`"));
                }
                flows.assignments(field).forEach(access -> writers.write(new Interference(storage, route, access)));
                if (!field.has(Opcodes.ACC_PRIVATE)) {
                    writers.assignFromOutside(storage, route, field);
                }
                Optional.ofNullable(footprint.blindWrites.get(field)).ifPresent(reason -> losses.lose(storage, reason));
            }
            if (!targets.isEmpty()) {
                flows.accesses(field).stream()
                        .filter(access -> footprint.receivers.contains(root) && sharesWithPeer(access))
                        .forEach(access -> state.select(targets, access.use())
                                .forEach(part -> writers.sharedWithPeers.addAll(state.behind(part))));
                flows.accesses(field).forEach(access -> apply(route, targets, access));
                if (!field.has(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) {
                    targets.forEach(target ->
                            reach(route, target, Optional.of(new Proviso.NotWritten(field)), field, isPublic(field)));
                }
                if (footprint.blindReads.contains(field)) {
                    footprint.blindWrite.ifPresent(reason -> targets.forEach(target -> losses.hold(target, reason)));
                }
            }
        }
    }

    private boolean sharesWithPeer(Access access) {
        return access.use().action() instanceof Use.StoresIn store
                && !store.inSameObject()
                && !store.field().isStatic()
                && program.isSubtype(client.type(), store.field().owner());
    }

    /** A lambda that others may call gives its body a second name for what it has captured. */
    private void visitCaptured(Header object) {
        Lambda lambda = object.lambda().orElseThrow();
        Set<Header> captured = footprint.contents(new Storage(object, Optional.empty())).stream()
                .filter(state::leadsToState)
                .collect(toCollection(LinkedHashSet::new));
        if (!captured.isEmpty()) {
            Route route = new Route(object, Standing.SHARED, Optional.empty());
            program.resolve(lambda.target())
                    .filter(body -> body.hasBody()
                            && !program.isJdk(body.owner())
                            && program.overriders(lambda.target().owner(), body).isEmpty())
                    .ifPresentOrElse(
                            body -> flows.accesses(body, lambda.captured() + (body.isConstructor() ? 1 : 0))
                                    .forEach(access -> apply(route, captured, access)),
                            () -> captured.forEach(
                                    each -> losses.hold(each, Obstacle.GIVEN_AWAY.at(0, "`" + lambda.target() + "`"))));
        }
    }

    private static boolean isPublic(Field field) {
        return field.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED);
    }

    private void apply(Route route, Set<Header> starts, Access access) {
        work++;
        Use.Action action = access.use().action();
        for (Header object : state.select(starts, access.use())) {
            if (action instanceof Use.WritesField written) {
                writers.write(new Interference(new Storage(object, Optional.of(written.field())), route, access));
            } else if (action instanceof Use.WritesElement written) {
                if (object.isArray() && object.elementType().getOpcode(Opcodes.IASTORE) == written.opcode()) {
                    writers.write(new Interference(new Storage(object, Optional.empty()), route, access));
                }
            } else if (action instanceof Use.PassesTo passed) {
                if (client.calls().contains(passed.method())) {
                    findings.withinReach.addAll(state.behind(object));
                }
            } else if ((action == Simple.UPDATES && object.container().isPresent())
                    || (action instanceof Use.Invokes && object.container().equals(Optional.of(Container.ITERATOR)))) {
                writers.write(new Interference(Storage.contentsOf(object), route, access));
            } else if (action instanceof Use.Invokes invoked) {
                if (program.isJdk(object.type()) && program.isSubtype(object.type(), "java/util/Iterator")) {
                    // Its row says that it only views, but its own bytecode moves its cursor.
                    footprint
                            .storages(object)
                            .forEach(storage -> writers.write(new Interference(storage, route, access)));
                }
                program
                        .resolve(invoked.method())
                        .filter(declared -> program.isSubtype(object.type(), declared.owner()))
                        .flatMap(declared -> program.dispatch(object.type(), declared))
                        .map(method -> !program.isJdk(method.owner())
                                ? List.of(method)
                                : method.owner().equals(Program.OBJECT)
                                        ? List.<Method>of()
                                        : calls.callbacks(object.type(), method.owner()))
                        .orElse(List.of())
                        .stream()
                        .filter(Method::hasBody)
                        .forEach(method -> call(route, object, method, access));
            } else if (action == Simple.SHOWS) {
                state.behind(object)
                        .forEach(shown -> calls.callbacks(shown.type(), Program.OBJECT)
                                .forEach(method -> call(route, shown, method, access)));
            } else if (action == Simple.SPREADS) {
                if (route.standing() != Standing.LENT && state.leadsToLaterUse(object)) {
                    losses.hold(
                            object,
                            Obstacle.SECOND_NAME.at(
                                    state.lineOf(access.by()), "a part of the state", "`" + access.by() + "`"));
                }
            } else if (action == Simple.LOSES || action == Simple.UPDATES) {
                state.behind(object)
                        .forEach(each -> footprint
                                .storages(each)
                                .forEach(storage -> writers.write(new Interference(storage, route, access))));
                findings.withinReach.addAll(state.behind(object));
                leaks.add(new Interference(new Storage(object, Optional.empty()), route, access));
            } else if (state.leadsToState(object)) {
                leak(route, object, access);
            }
        }
    }

    /** The code behind an access runs a method on an object, and what that returns isn't followed. */
    private void call(Route route, Header object, Method method, Access access) {
        if (seen.add(List.of(route, object, method, access))) {
            for (Access inner : flows.accesses(method, 1)) {
                Use use = inner.use();
                apply(
                        route,
                        Set.of(object),
                        new Access(
                                access.by(),
                                access.onThis(),
                                access.direct() && inner.by().equals(method),
                                access.storer(),
                                use.action() == Simple.RETURNS ? use.doing(Simple.LOSES) : use));
            }
        }
    }

    private void leak(Route route, Header object, Access access) {
        Use.Action action = access.use().action();
        Set<Method> from = entries.of(access.by(), access.onThis(), route.root());
        if (from.isEmpty()) {
            return;
        }
        leaks.add(new Interference(new Storage(object, Optional.empty()), route, access));
        if (action instanceof Use.StoresIn store) {
            // What the subject's own calls store is in the footprint. Other stores are followed from their fields.
            if (route.standing() == Standing.HELD && !store.field().has(Opcodes.ACC_PRIVATE)) {
                reach(route, object, Optional.empty(), store.field(), true);
            } else if (!store.field().has(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)
                    && route.standing() != Standing.LENT
                    && !client.calls().containsAll(from)
                    && state.leadsToLaterUse(object)) {
                findings.provisos.add(new Proviso.NotWritten(store.field()));
            }
            if (isPublic(store.field())
                    || (client.form() == Usage.LOOP && !store.field().isFinal())
                    || state.outsideObjects().stream()
                            .anyMatch(holder -> !footprint
                                    .contents(new Storage(holder, Optional.of(store.field())))
                                    .isEmpty())) {
                findings.withinReach.addAll(state.behind(object));
            }
        } else if (action == Simple.HANDS_OUT
                || from.contains(access.by())
                || entries.isCalledIndirectly(access.by())) {
            for (Method entry : from) {
                reach(
                        route,
                        object,
                        route.field().map(field -> new Proviso.NotWrittenThrough(entry, field)),
                        entry,
                        true);
            }
        }
    }

    /** The client can get hold of an object. That is set aside only for a field that the subject's own code names. */
    private void reach(Route route, Header object, Optional<Proviso> proviso, Object way, boolean mayPassItIn) {
        if (mayPassItIn || program.isSubtype(object.type(), client.type())) {
            findings.withinReach.addAll(state.behind(object));
        }
        if (route.standing() == Standing.HELD) {
            losses.hold(object, losses.whyHeld(route.root()));
        } else if (route.standing() == Standing.LENT || !state.leadsToLaterUse(object)) {
            return;
        } else if (proviso.isPresent()
                && (route.standing() == Standing.SHARED
                        || route.field().filter(footprint.named::contains).isPresent())) {
            findings.provisos.add(proviso.get());
            losses.setAside(object);
        } else {
            losses.hold(
                    object,
                    Obstacle.SECOND_NAME.at(
                            way instanceof Method method ? method.line() : 0, "a part of the state", "`" + way + "`"));
        }
    }
}
