package dev.polyinv.frontend.effects;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Flows.Access;
import dev.polyinv.frontend.effects.Footprint.Phase;
import dev.polyinv.frontend.effects.Use.Simple;
import dev.polyinv.frontend.jdk.Container;
import dev.polyinv.frontend.jdk.JdkTable;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Lambda;
import dev.polyinv.frontend.value.Origin;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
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
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Works out what all code but the interpreted calls can do to the interpreter's objects. It starts from the roots, which
 * are the objects that such code can refer to. Any reference of a root's type is taken to be that root, so each
 * instruction that names one of its fields counts. All other objects are reached only by way of those fields.
 */
final class MostGeneralClient {
    /** How other code comes to a root. */
    private enum Standing {
        /** The receiver, or the static fields of a class. The client's other ways to them may be set aside by name. */
        SUBJECT,
        /** An enum constant, or another receiver: anyone may call it at any time. */
        SHARED,
        /** Only opaque calls can reach it. */
        LENT,
        /** Unmodelled code holds it, and so can do all that any method can. */
        HELD
    }

    /** The way from other code to an object: a root, and one of its fields. */
    private record Route(Header root, Standing standing, Optional<Field> field) {}

    private record Interference(Storage storage, Route route, Access access) {}

    private final Program program;

    private final CallGraph calls;
    private final Flows flows;
    private final Client client;
    private final Footprint footprint;
    private final Findings findings;
    private final Entries entries;
    private final IndirectCalls indirect;
    private final Set<Header> behindStatics;
    private final Map<Header, Reason> held = new LinkedHashMap<>();
    private final Deque<Header> newlyHeld = new ArrayDeque<>();
    private final Set<Interference> writes = new LinkedHashSet<>();
    private final Set<Interference> leaks = new LinkedHashSet<>();

    /** Objects that the client can get hold of, and is assumed not to change. */
    private final Set<Header> setAside = new HashSet<>();

    private final Set<Header> lent = new LinkedHashSet<>();

    /** Parts of a receiver that code may put into another object of the class. */
    private final Set<Header> sharedWithPeers = new HashSet<>();

    /** Static state that the subject's static methods write, which they may do before there is a receiver. */
    private final Set<Storage> writtenStatically = new HashSet<>();

    /** The methods that opaque calls may run. The interpreter doesn't see what those make or store. */
    private final Set<Method> unseen;

    private long work;

    private final Set<List<Object>> seen = new HashSet<>();
    private final Map<List<Object>, Set<Header>> selected = new HashMap<>();
    private final Map<Header, Set<Header>> behind = new HashMap<>();

    MostGeneralClient(
            Summaries summaries, Client client, IndirectCalls indirect, Footprint footprint, Findings findings) {
        this.indirect = indirect;
        program = summaries.program();

        calls = summaries.calls();
        flows = summaries.flows();
        this.client = client;
        this.footprint = footprint;
        this.findings = findings;
        unseen = footprint.opaqueCalls.keySet().stream()
                .filter(OpaqueCall.Invocation.class::isInstance)
                .flatMap(call -> calls.reach(call).methods().stream())
                .collect(toSet());
        behindStatics = footprint.reachable(
                footprint.objects().stream().filter(Header::holdsStatics).toList());
        findings.exposed.addAll(behindStatics);
        Set<Header> escaped = new HashSet<>(footprint.reachable(
                Stream.of(
                                footprint.given.keySet(),
                                footprint.returned,
                                footprint.handedOut.keySet(),
                                findings.lostObjects.keySet(),
                                outsideObjects())
                        .flatMap(Collection::stream)
                        .toList(),
                storage -> true,
                object -> !isPermanentRoot(object)));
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
    }

    /** The lambdas and the objects of hidden classes that are behind a field which other code than the subject's calls reads. */
    private List<Header> storedCallbacks(Entries readers) {
        List<Header> found = new ArrayList<>();
        for (Header root :
                footprint.objects().stream().filter(this::isPermanentRoot).toList()) {
            for (Storage storage : footprint.storages(root)) {
                List<Header> callbacks = footprint.contents(storage).stream()
                        .filter(content -> !isPermanentRoot(content))
                        .flatMap(content -> behind(content).stream())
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
            if (isPermanentRoot(object) && !(object.holdsStatics() && program.isJdk(object.type()))) {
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
        footprint.given.forEach(this::give);
        ImmutableMap.copyOf(findings.lostObjects).forEach(this::hold);
        footprint.handedOut.forEach(this::handOut);
        footprint.writesBesidePeers.forEach(this::mirror);
        mirrorEscapes();
        do {
            while (!newlyHeld.isEmpty()) {
                visit(newlyHeld.remove(), Standing.HELD);
            }
            for (int known = -1; known < lent.size(); ) {
                known = lent.size();
                List.copyOf(Sets.union(findings.withinReach, setAside)).forEach(this::lend);
            }
            footprint.given.forEach(this::callMethodsOf);
            footprint.opaqueCalls.forEach(this::clobber);
        } while (!newlyHeld.isEmpty());
        if (!Collections.disjoint(footprint.usedByConstructors, findings.written)) {
            findings.changedBefore.addAll(writtenStatically);
        }
        return work;
    }

    /** Code that isn't interpreted may come to an object in the middle of a call, and so may a reference that isn't followed. */
    private void lend(Header object) {
        if (isPermanentRoot(object)
                || (footprint.opaqueCalls.isEmpty() && footprint.blindWrite.isEmpty())
                || !lent.add(object)) {
            return;
        }
        if (!object.isArray()) {
            visit(object, Standing.LENT);
        } else if (isState(new Storage(object, Optional.empty()))) {
            footprint.blindElementWrite.ifPresent(reason -> hold(object, reason));
        }
    }

    private List<Header> outsideObjects() {
        return footprint.objects().stream().filter(Header::isOutside).toList();
    }

    private boolean isPermanentRoot(Header object) {
        return object.holdsStatics()
                || footprint.receivers.contains(object)
                || footprint.enumConstants.contains(object);
    }

    private void visit(Header root, Standing standing) {
        for (Storage storage : footprint.storages(root)) {
            if (storage.field().isEmpty()) {
                continue;
            }
            Field field = storage.field().get();
            Route route = new Route(root, standing, storage.field());
            Set<Header> targets = footprint.contents(storage).stream()
                    .filter(this::leadsToState)
                    .collect(toCollection(LinkedHashSet::new));
            if (isState(storage) && !field.has(Opcodes.ACC_SYNTHETIC)) {
                if (flows.isReflected(field)) {
                    lose(storage, Obstacle.OTHER_WRITER.at(0, "reflection", "`" + field + "`"));
                }
                flows.assignments(field).forEach(access -> write(new Interference(storage, route, access)));
                if (!field.has(Opcodes.ACC_PRIVATE)) {
                    assignFromOutside(storage, route, field);
                }
                Optional.ofNullable(footprint.blindWrites.get(field)).ifPresent(reason -> lose(storage, reason));
            }
            if (!targets.isEmpty()) {
                flows.accesses(field).stream()
                        .filter(access -> footprint.receivers.contains(root) && sharesWithPeer(access))
                        .forEach(access ->
                                select(targets, access.use()).forEach(part -> sharedWithPeers.addAll(behind(part))));
                flows.accesses(field).forEach(access -> apply(route, targets, access));
                if (!field.has(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) {
                    targets.forEach(target ->
                            reach(route, target, Optional.of(new Proviso.NotWritten(field)), field, isPublic(field)));
                }
                if (footprint.blindReads.contains(field)) {
                    footprint.blindWrite.ifPresent(reason -> targets.forEach(target -> hold(target, reason)));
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
                .filter(this::leadsToState)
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
                                    each -> hold(each, Obstacle.GIVEN_AWAY.at(0, "`" + lambda.target() + "`"))));
        }
    }

    private static boolean isPublic(Field field) {
        return field.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED);
    }

    /** Whether there is anything behind an object that the interpreter relies on or has others write, or another receiver. */
    private boolean leadsToState(Header object) {
        return !isPermanentRoot(object)
                && behind(object).stream()
                        .anyMatch(each -> program.isSubtype(each.type(), client.type())
                                || (each.isArray() && footprint.given.containsKey(each))
                                || footprint.storages(each).stream().anyMatch(this::isState));
    }

    private boolean isState(Storage storage) {
        return storage.isMutable() && footprint.touched.containsKey(storage);
    }

    /** Whether the interpreter relies on a cell after the client has had a turn. */
    private boolean isUsedLater(Storage storage) {
        return isState(storage) && footprint.touched.get(storage) != Phase.WHILE_IT_IS_MADE;
    }

    private boolean leadsToLaterUse(Header object) {
        return behind(object).stream()
                .flatMap(each -> footprint.storages(each).stream())
                .anyMatch(this::isUsedLater);
    }

    private Set<Header> behind(Header object) {
        return behind.computeIfAbsent(
                object, key -> footprint.reachable(List.of(object), storage -> true, each -> !isPermanentRoot(each)));
    }

    /** The objects that a use is about, if the reference that it starts from is one of these. */
    private Set<Header> select(Set<Header> starts, Use use) {
        return selected.computeIfAbsent(
                List.of(starts, use.last(), use.elementsOnly()), key -> findSelected(starts, use));
    }

    private Set<Header> findSelected(Set<Header> starts, Use use) {
        Collection<Header> loaded = use.last().isEmpty()
                ? starts
                : starts.stream()
                        .flatMap(start -> behind(start).stream())
                        .flatMap(object -> footprint.contents(new Storage(object, use.last())).stream())
                        .toList();
        Predicate<Storage> isElements = storage ->
                storage.field().filter(field -> !program.isJdk(field.owner())).isEmpty();
        List<Header> first = loaded.stream()
                .flatMap(object -> use.elementsOnly()
                        ? footprint.storages(object).stream()
                                .filter(isElements)
                                .flatMap(storage -> footprint.contents(storage).stream())
                        : Stream.of(object))
                .filter(object -> !isPermanentRoot(object))
                .toList();
        return footprint.reachable(first, isElements, object -> !isPermanentRoot(object));
    }

    private void apply(Route route, Set<Header> starts, Access access) {
        work++;
        Use.Action action = access.use().action();
        for (Header object : select(starts, access.use())) {
            if (action instanceof Use.WritesField written) {
                write(new Interference(new Storage(object, Optional.of(written.field())), route, access));
            } else if (action instanceof Use.WritesElement written) {
                if (object.isArray() && object.elementType().getOpcode(Opcodes.IASTORE) == written.opcode()) {
                    write(new Interference(new Storage(object, Optional.empty()), route, access));
                }
            } else if (action instanceof Use.PassesTo passed) {
                if (client.calls().contains(passed.method())) {
                    findings.withinReach.addAll(behind(object));
                }
            } else if ((action == Simple.UPDATES && object.container().isPresent())
                    || (action instanceof Use.Invokes && object.container().equals(Optional.of(Container.ITERATOR)))) {
                write(new Interference(Storage.contentsOf(object), route, access));
            } else if (action instanceof Use.Invokes invoked) {
                if (program.isJdk(object.type()) && program.isSubtype(object.type(), "java/util/Iterator")) {
                    // Its row says that it only views, but its own bytecode moves its cursor.
                    footprint.storages(object).forEach(storage -> write(new Interference(storage, route, access)));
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
                behind(object)
                        .forEach(shown -> calls.callbacks(shown.type(), Program.OBJECT)
                                .forEach(method -> call(route, shown, method, access)));
            } else if (action == Simple.SPREADS) {
                if (route.standing != Standing.LENT && leadsToLaterUse(object)) {
                    hold(
                            object,
                            Obstacle.SECOND_NAME.at(
                                    lineOf(access.by()), "a part of the state", "`" + access.by() + "`"));
                }
            } else if (action == Simple.LOSES || action == Simple.UPDATES) {
                behind(object)
                        .forEach(each -> footprint
                                .storages(each)
                                .forEach(storage -> write(new Interference(storage, route, access))));
                findings.withinReach.addAll(behind(object));
                leaks.add(new Interference(new Storage(object, Optional.empty()), route, access));
            } else if (leadsToState(object)) {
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
        Set<Method> from = entries.of(access.by(), access.onThis(), route.root);
        if (from.isEmpty()) {
            return;
        }
        leaks.add(new Interference(new Storage(object, Optional.empty()), route, access));
        if (action instanceof Use.StoresIn store) {
            // What the subject's own calls store is in the footprint. Other stores are followed from their fields.
            if (route.standing == Standing.HELD && !store.field().has(Opcodes.ACC_PRIVATE)) {
                reach(route, object, Optional.empty(), store.field(), true);
            } else if (!store.field().has(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)
                    && route.standing != Standing.LENT
                    && !client.calls().containsAll(from)
                    && leadsToLaterUse(object)) {
                findings.provisos.add(new Proviso.NotWritten(store.field()));
            }
            if (isPublic(store.field())
                    || (client.form() == Form.LOOP && !store.field().isFinal())
                    || outsideObjects().stream()
                            .anyMatch(holder -> !footprint
                                    .contents(new Storage(holder, Optional.of(store.field())))
                                    .isEmpty())) {
                findings.withinReach.addAll(behind(object));
            }
        } else if (action == Simple.HANDS_OUT
                || from.contains(access.by())
                || entries.isCalledIndirectly(access.by())) {
            for (Method entry : from) {
                reach(
                        route,
                        object,
                        route.field.map(field -> new Proviso.NotWrittenThrough(entry, field)),
                        entry,
                        true);
            }
        }
    }

    /** The client can get hold of an object. That is set aside only for a field that the subject's own code names. */
    private void reach(Route route, Header object, Optional<Proviso> proviso, Object way, boolean mayPassItIn) {
        if (mayPassItIn || program.isSubtype(object.type(), client.type())) {
            findings.withinReach.addAll(behind(object));
        }
        if (route.standing == Standing.HELD) {
            hold(object, requireNonNull(held.get(route.root)));
        } else if (route.standing == Standing.LENT || !leadsToLaterUse(object)) {
            return;
        } else if (proviso.isPresent()
                && (route.standing == Standing.SHARED
                        || route.field.filter(footprint.named::contains).isPresent())) {
            findings.provisos.add(proviso.get());
            setAside.addAll(behind(object));
        } else {
            hold(
                    object,
                    Obstacle.SECOND_NAME.at(
                            way instanceof Method method ? method.line() : 0, "a part of the state", "`" + way + "`"));
        }
    }

    private void assignFromOutside(Storage storage, Route route, Field field) {
        if (route.standing != Standing.HELD && !isUsedLater(storage)) {
            return;
        } else if (storage.isVolatile() && field.isFlag() && client.form() != Form.CLASS) {
            findings.racy.add(storage);
        } else if (route.standing == Standing.SUBJECT) {
            findings.provisos.add(new Proviso.NotWritten(field));
        } else if (route.standing == Standing.HELD) {
            lose(storage, requireNonNull(held.get(route.root)));

        } else if (route.standing == Standing.SHARED) {
            changeBetweenCalls(storage, Obstacle.OTHER_WRITER.at(0, "any code that can name it", "`" + field + "`"));
        }
    }

    private void write(Interference write) {
        Storage storage = write.storage;
        Route route = write.route;
        Access access = write.access;
        if (!isState(storage)) {
            return;
        }
        Set<Method> all = entries.of(access.by(), access.onThis(), route.root);
        Set<Method> storers = access.storer()
                .map(storer -> entries.of(storer, false, route.root))
                .orElse(all);
        boolean isStoredUnseen = access.storer().filter(unseen::contains).isPresent();
        if ((all.isEmpty()
                        && (access.onThis() || access.by().isClassInitialiser())
                        && !entries.isCalledIndirectly(access.by()))
                || (storers.isEmpty()
                        && access.storer().isPresent()
                        && !isStoredUnseen
                        && !sharedWithPeers.contains(storage.object()))
                || !writes.add(write)) {
            return;
        }
        findings.written.add(storage);
        if (route.standing == Standing.HELD) {
            lose(storage, requireNonNull(held.get(route.root)));
            return;
        }
        // An object that a static field shares with the receiver is every other receiver's too.
        boolean isOfEachReceiver = (sharedWithPeers.contains(storage.object())
                        || (behindStatics.contains(storage.object()) && !behindStatics.contains(route.root)))
                && footprint.receivers.contains(route.root);
        List<Method> others = isOfEachReceiver
                ? List.copyOf(all)
                : !isStoredUnseen && storers.stream().allMatch(each -> isInterpreted(each, route))
                        ? List.of()
                        : all.stream()
                                .filter(each -> !isInterpreted(each, route))
                                .toList();
        if (storage.isVolatile() && client.form() != Form.CLASS && !others.isEmpty()) {
            findings.racy.add(storage);
        }
        if (route.standing == Standing.LENT
                || (findings.racy.contains(storage)
                        && storage.field().filter(Field::isFlag).isPresent())) {
            return;
        } else if (client.form() == Form.LOOP) {
            Optional<Method> earlier = all.stream()
                    .filter(this::mayRunFirst)
                    .findFirst()
                    .filter(each -> isStoredUnseen || storers.stream().anyMatch(this::mayRunFirst));
            if (earlier.isPresent()
                    && storage.field()
                            .filter(field -> program.isJdk(field.owner()))
                            .isPresent()) {
                lose(storage, Obstacle.OTHER_WRITER.at(lineOf(earlier.get()), earlier.get(), describe(write)));
            } else {
                earlier.ifPresent(each -> findings.changedBefore.add(storage));
            }
            return;
        }
        if (behindStatics.contains(storage.object())
                && all.stream()
                        .anyMatch(each -> each.isStatic() && client.calls().contains(each))) {
            writtenStatically.add(storage);
        }
        Optional<Field> named = route.field.filter(
                (footprint.touched.get(storage) == Phase.IN_A_CALL ? footprint.namedByCalls : footprint.named)
                        ::contains);
        for (Method entry : isUsedLater(storage) ? others : List.<Method>of()) {
            if (client.form() == Form.STEP
                    && route.standing == Standing.SUBJECT
                    && access.direct()
                    && !isOfEachReceiver
                    && named.isPresent()
                    && isUpToTheClient(entry, route.root)) {
                findings.provisos.add(new Proviso.NotCalled(entry, named.get()));
            } else {
                changeBetweenCalls(
                        storage,
                        entry.isClassInitialiser()
                                ? Obstacle.INITIALISER_WRITES.at(0, Program.simpleName(entry.owner()), describe(write))
                                : Obstacle.OTHER_WRITER.at(lineOf(entry), entry, describe(write)));
            }
        }
    }

    /** Whether it is the client who decides if a method is called, and not the JVM or the JDK. */
    private boolean isUpToTheClient(Method entry, Header root) {
        return !entry.isClassInitialiser()
                && (entries.isAccessible(entry)
                        || (footprint.receivers.contains(root)
                                && program.isSubtype(root.type(), entry.owner())
                                && !program.overridden(entry).isEmpty()))
                && !(behindStatics.contains(root)
                        && indirect.initialisersAbove(entry).stream().anyMatch(type -> !type.equals(root.type())))
                && !(footprint.given.containsKey(root)
                        && program.overridden(entry).stream()
                                .anyMatch(each -> program.isJdk(each.owner())
                                        && !each.owner().equals(Program.OBJECT)));
    }

    /** Whether the interpreter runs every call of a method that could use this root. */
    private boolean isInterpreted(Method entry, Route route) {
        if (entry.isConstructor() && footprint.receivers.contains(route.root)) {
            // What a receiver's constructor does to other objects of its class is mirrored.
            return footprint.receivers.stream().anyMatch(each -> each.type().equals(entry.owner()));
        }
        return client.calls().contains(entry)
                && !(route.standing == Standing.SHARED
                        && !entry.isStatic()
                        && program.isSubtype(route.root.type(), entry.owner()));
    }

    /** The interpreter itself starts a loop method again that can only end by throwing. */
    private boolean mayRunFirst(Method entry) {
        return !client.calls().contains(entry) || entry.mayReturn();
    }

    private int lineOf(Method method) {
        return program.nest(client.type()).contains(method.owner()) ? method.line() : 0;
    }

    private static String describe(Interference write) {
        Optional<Field> own = write.storage.field();
        return own.map(field -> "`" + field + "`")
                .or(() -> write.route.field.map(field -> "an array behind `" + field + "`"))
                .orElse("an array that it has captured");
    }

    private void give(Header object, Reason reason) {
        // The JDK can write the fields that its own classes declare.
        footprint.storages(object).stream()
                .filter(storage -> storage.field()
                        .filter(field -> program.isJdk(field.owner()))
                        .isPresent())
                .forEach(storage -> lose(storage, reason));
        hold(object, reason);
    }

    private void handOut(Header object, Method by) {
        if (client.form() == Form.CLASS) {
            hold(object, Obstacle.HANDED_OUT.at(by.line(), by));
        } else if (!isPermanentRoot(object) && !object.isOutside() && !setAside.contains(object)) {
            Reason reason = Obstacle.HANDED_OUT.at(by.line(), by);
            if (object.isArray() && JdkTable.isLeaf(object.type())) {
                changeBetweenCalls(new Storage(object, Optional.empty()), reason);
            } else if (client.form() == Form.STEP) {
                hold(object, reason);
            }
        }
        if (!isPermanentRoot(object)) {
            findings.withinReach.addAll(behind(object));
        }
    }

    private void hold(Header object, Reason reason) {
        if (isPermanentRoot(object) || held.putIfAbsent(object, reason) != null) {
            return;
        }
        findings.exposed.addAll(behind(object));
        if (object.isArray()
                || object.isOutside()
                || object.lambda().isPresent()
                || program.isJdk(object.type())
                || findings.lostObjects.containsKey(object)) {
            if (footprint.given.containsKey(object)
                    ? object.isArray() || !footprint.storages(object).isEmpty()
                    : footprint.storages(object).stream().anyMatch(this::isState)) {
                findings.lostObjects.putIfAbsent(object, reason);
            }
            footprint
                    .storages(object)
                    .forEach(storage -> footprint.contents(storage).forEach(content -> hold(content, reason)));
        } else {
            newlyHeld.add(object);
        }
    }

    /** A reference that isn't followed may be used to write what it once referred to. */
    private void lose(Storage storage, Reason reason) {
        if (isState(storage)) {
            findings.lost.putIfAbsent(storage, reason);
        }
        footprint.contents(storage).forEach(content -> hold(content, reason));
    }

    /** A number is then unknown at the start of each call. A reference, a collection or a buffer can't be followed at all. */
    private void changeBetweenCalls(Storage storage, Reason reason) {
        Header object = storage.object();
        boolean isNumber = !isRow(object)
                && storage.field()
                        .map(field -> !field.isReference() && !program.isJdk(field.owner()))
                        .orElseGet(() -> object.isArray()
                                && !object.isOutside()
                                && object.elementType().getSort() < Type.ARRAY);
        if (client.form() == Form.LOOP
                && storage.field().filter(field -> program.isJdk(field.owner())).isEmpty()) {
            findings.changedBefore.add(storage);
        } else if (!isNumber) {
            lose(storage, reason);
        } else if (isUsedLater(storage)) {
            findings.betweenCalls.putIfAbsent(storage, reason);
        }
    }

    /** Such an object is supplied anew at each use, so there is no cell to forget. */
    private static boolean isRow(Header object) {
        return object.origin() instanceof Origin.Outside origin && origin.isMany();
    }

    /** Where a call lets go of a part of another object of the class, the same may have happened to the receiver's. */
    private void mirrorEscapes() {
        Set<Header> left = footprint.reachable(
                Stream.concat(footprint.returned.stream(), footprint.handedOut.keySet().stream())
                        .filter(each -> !footprint.peers.contains(each))
                        .toList(),
                storage -> true,
                each -> !isPermanentRoot(each) && !footprint.peers.contains(each));
        List<Header> own = footprint.receivers.stream()
                .flatMap(each -> behind(each).stream())
                .toList();
        for (Header peer : footprint.peers) {
            for (Header part : peer.isOutside() || findings.exposed.contains(peer) ? behind(peer) : Set.<Header>of()) {
                Reason reason = footprint.given.getOrDefault(part, findings.lostObjects.get(part));
                if (!part.equals(peer) && (reason != null || left.contains(part))) {
                    own.stream()
                            .filter(each -> program.isSubtype(each.type(), part.type()))
                            .forEach(each -> hold(
                                    each,
                                    reason != null
                                            ? reason
                                            : Obstacle.SECOND_NAME.at(
                                                    0,
                                                    "a part of the state",
                                                    "another " + Program.simpleName(peer.type()))));
                }
            }
        }
    }

    /** What a call does to another object of the class, the same call on that object may do to the receiver. */
    private void mirror(Footprint.Write write, Reason reason) {
        Storage written = write.storage();
        for (Header peer : footprint.peers) {
            if (!peer.equals(write.receiver())
                    && !write.called().contains(peer)
                    && (peer.isOutside() || findings.exposed.contains(peer))
                    && behind(peer).contains(written.object())) {
                footprint.receivers.stream()
                        .flatMap(receiver ->
                                peer.equals(written.object()) ? Stream.of(receiver) : behind(receiver).stream())
                        .filter(object -> written.field().isPresent()
                                || program.isSubtype(
                                        object.type(), written.object().type()))
                        .forEach(object -> changeBetweenCalls(new Storage(object, written.field()), reason));
            }
        }
    }

    /** Unmodelled code may call an object that it keeps at any time, on any thread. */
    private void callMethodsOf(Header object, Reason reason) {
        if (isPermanentRoot(object)
                || object.isOutside()
                || object.isArray()
                || (object.lambda().isEmpty() && program.isJdk(object.type()))) {
            return;
        }
        Set<Header> known = footprint.reachable(List.of(object));
        for (Interference write : List.copyOf(writes)) {
            if ((known.contains(write.route.root) || behindStatics.contains(write.route.root))
                    && calls.methodsOf(object).methods().contains(write.access.by())) {
                lose(write.storage, reason);
            }
        }
    }

    private void clobber(OpaqueCall call, int line) {
        for (Interference write : List.copyOf(writes)) {
            if (mayRun(call, write)) {
                Reason reason = Obstacle.CALLBACK.at(line, call, write.access.by(), describe(write));
                if (!findings.clobbered.contains(call, write.storage)) {
                    findings.clobbered.put(call, write.storage, reason);
                }
                if (footprint.receivers.contains(write.route.root)
                        && !client.calls().contains(write.access.by())
                        && call instanceof OpaqueCall.Invocation) {
                    // The same call on another object may write this one.
                    changeBetweenCalls(write.storage, reason);
                }
                if (!(call instanceof OpaqueCall.Body)
                        && (!footprint.contents(write.storage).isEmpty()
                                || isRow(write.storage.object())
                                || (write.storage.object().isOutside()
                                        && write.storage.object().isArray()))) {
                    lose(write.storage, reason);
                }
            }
        }
        // A change to a container that isn't known, or to a view, may be one to any that others can reach.
        for (Header object : List.copyOf(Sets.union(findings.withinReach, setAside))) {
            if (object.container()
                    .filter(kind -> !(call instanceof OpaqueCall.FirstUse)
                            && calls.reach(call).changedTypes().stream()
                                    .anyMatch(type -> program.isSubtype(object.type(), type) || kind.hasView(type)))
                    .isPresent()) {
                lose(
                        Storage.contentsOf(object),
                        Obstacle.CALLBACK.at(
                                line,
                                call,
                                "code",
                                "a " + Program.simpleName(object.type()) + " that others can reach"));
            }
        }
        // An array has no field by which to tell it from others. The caller vouches for its own, but not against a
        // skipped body.
        for (Header array : lent) {
            Storage elements = new Storage(array, Optional.empty());
            if (array.isArray()
                    && isPartOfReceiver(array)
                    && call instanceof OpaqueCall.Invocation
                    && calls.reach(call).writes()) {
                lose(elements, Obstacle.CALLBACK.at(line, call, "code", "an array whose other names aren't known"));
            }
            if (array.isArray()
                    && (array.isOutside() ? call instanceof OpaqueCall.Body : isState(elements))
                    && !(call instanceof OpaqueCall.FirstUse)
                    && calls.reach(call)
                            .elementStores()
                            .contains(array.elementType().getOpcode(Opcodes.IASTORE))
                    && !findings.clobbered.contains(call, elements)) {
                Reason reason = Obstacle.CALLBACK.at(
                        line, call, "code", "arrays of the type of one that it may have been given");
                findings.clobbered.put(call, elements, reason);
                if (!(call instanceof OpaqueCall.Body)
                        && !footprint.contents(elements).isEmpty()) {
                    lose(elements, reason);
                }
            }
        }
        for (Interference leak : List.copyOf(leaks)) {
            if (call instanceof OpaqueCall.Body) {
                if (mayRun(call, leak) && !findings.clobbered.contains(call, leak.storage)) {
                    findings.clobbered.put(call, leak.storage, Obstacle.GIVEN_AWAY.at(line, call));
                }
            } else if (footprint.blindWrite.isPresent() && mayRun(call, leak)) {
                hold(leak.storage.object(), footprint.blindWrite.get());
            }
        }
    }

    /** Whether a constructor or an earlier call has made it unseen, and may have given it any number of names. */
    private static boolean isPartOfReceiver(Header object) {
        return object.origin() instanceof Origin.Outside origin && origin.name().startsWith("this.");
    }

    private boolean mayRun(OpaqueCall call, Interference interference) {
        work++;
        Header root = interference.route.root;
        Method by = interference.access.by();
        if (call instanceof OpaqueCall.FirstUse use && program.isSubtype(root.type(), use.type())) {
            return false;
        }
        Reach reach = calls.reach(call);
        if (call instanceof OpaqueCall.FirstUse use && !behindStatics.contains(root)) {
            // An initialiser is given nothing, so it must find the object through a static field of another class.
            return reach.methods().contains(by)
                    && !by.isConstructor()
                    && calls.staticsRead(reach)
                            .anyMatch(field -> field.isReference()
                                    && !program.isJdk(field.owner())
                                    && !field.owner().equals(use.type()));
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
                        && !client.calls().containsAll(entries.of(by, interference.access.onThis(), root))
                        && !Collections.disjoint(reach.unlisted(), indirect.waysTo(by)))
                || (reach.reflects() && !(by.isConstructor() && interference.access.onThis()))
                || indirect.mayBeCalledAs(by, reach.interfaces())
                || (!(call instanceof OpaqueCall.FirstUse)
                        && !(reach.initialisers().isEmpty() && reach.unlisted().isEmpty())
                        && behindStatics.contains(root)
                        && indirect.initialisersAbove(by).stream()
                                .anyMatch(type -> !program.isSubtype(root.type(), type)
                                        && !program.isSubtype(client.type(), type)));
    }
}
