package dev.polyinv.frontend.effects;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Flows.Access;
import dev.polyinv.frontend.effects.Footprint.Phase;
import dev.polyinv.frontend.effects.Route.Standing;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Header;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Decides what a write by other code means: nothing, an assumption, a value that changes between calls, or a lost cell. */
final class OtherWriters {
    private final Program program;
    private final Client client;
    private final Footprint footprint;
    private final Findings findings;
    private final Entries entries;
    private final IndirectCalls indirect;
    private final StateGraph state;
    private final Losses losses;
    private final Set<Method> unseen;

    /** Those that can happen. */
    final Set<Interference> writes = new LinkedHashSet<>();

    /** Parts of a receiver that code may put into another object of the class. */
    final Set<Header> sharedWithPeers = new HashSet<>();

    /** Static state that the subject's static methods write, which they may do before there is a receiver. */
    final Set<Storage> writtenStatically = new HashSet<>();

    OtherWriters(
            Program program,
            Client client,
            Footprint footprint,
            Findings findings,
            Entries entries,
            IndirectCalls indirect,
            StateGraph state,
            Losses losses,
            Set<Method> unseen) {
        this.program = program;
        this.client = client;
        this.footprint = footprint;
        this.findings = findings;
        this.entries = entries;
        this.indirect = indirect;
        this.state = state;
        this.losses = losses;
        this.unseen = unseen;
    }

    void assignFromOutside(Storage storage, Route route, Field field) {
        if (route.standing() != Standing.HELD && !state.isUsedLater(storage)) {
            return;
        } else if (storage.isVolatile() && field.isFlag() && client.form() != Usage.CLASS) {
            findings.racy.add(storage);
        } else if (route.standing() == Standing.SUBJECT) {
            findings.provisos.add(new Proviso.NotWritten(field));
        } else if (route.standing() == Standing.HELD) {
            losses.lose(storage, losses.whyHeld(route.root()));

        } else if (route.standing() == Standing.SHARED) {
            losses.changeBetweenCalls(
                    storage, Obstacle.OTHER_WRITER.at(0, "any code that can name it", "`" + field + "`"));
        }
    }

    void write(Interference write) {
        Storage storage = write.storage();
        Route route = write.route();
        Access access = write.access();
        if (!state.isState(storage)) {
            return;
        }
        Set<Method> all = entries.of(access.by(), access.onThis(), route.root());
        Set<Method> storers = access.storer()
                .map(storer -> entries.of(storer, false, route.root()))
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
        if (route.standing() == Standing.HELD) {
            losses.lose(storage, losses.whyHeld(route.root()));
            return;
        }
        // An object that a static field shares with the receiver is every other receiver's too.
        boolean isOfEachReceiver = (sharedWithPeers.contains(storage.object())
                        || (state.isBehindStatics(storage.object()) && !state.isBehindStatics(route.root())))
                && footprint.receivers.contains(route.root());
        List<Method> others = isOfEachReceiver
                ? List.copyOf(all)
                : !isStoredUnseen && storers.stream().allMatch(each -> isInterpreted(each, route))
                        ? List.of()
                        : all.stream()
                                .filter(each -> !isInterpreted(each, route))
                                .toList();
        if (storage.isVolatile() && client.form() != Usage.CLASS && !others.isEmpty()) {
            findings.racy.add(storage);
        }
        if (route.standing() == Standing.LENT
                || (findings.racy.contains(storage)
                        && storage.field().filter(Field::isFlag).isPresent())) {
            return;
        } else if (client.form() == Usage.LOOP) {
            Optional<Method> earlier = all.stream()
                    .filter(this::mayRunFirst)
                    .findFirst()
                    .filter(each -> isStoredUnseen || storers.stream().anyMatch(this::mayRunFirst));
            if (earlier.isPresent()
                    && storage.field()
                            .filter(field -> program.isJdk(field.owner()))
                            .isPresent()) {
                losses.lose(
                        storage,
                        Obstacle.OTHER_WRITER.at(state.lineOf(earlier.get()), earlier.get(), write.describe()));
            } else {
                earlier.ifPresent(each -> findings.changedBefore.add(storage));
            }
            return;
        }
        if (state.isBehindStatics(storage.object())
                && all.stream()
                        .anyMatch(each -> each.isStatic() && client.calls().contains(each))) {
            writtenStatically.add(storage);
        }
        Optional<Field> named = route.field()
                .filter(
                        (footprint.touched.get(storage) == Phase.IN_A_CALL ? footprint.namedByCalls : footprint.named)
                                ::contains);
        for (Method entry : state.isUsedLater(storage) ? others : List.<Method>of()) {
            if (client.form() == Usage.STEP
                    && route.standing() == Standing.SUBJECT
                    && access.direct()
                    && !isOfEachReceiver
                    && named.isPresent()
                    && isUpToTheClient(entry, route.root())) {
                findings.provisos.add(new Proviso.NotCalled(entry, named.get()));
            } else {
                losses.changeBetweenCalls(
                        storage,
                        entry.isClassInitialiser()
                                ? Obstacle.INITIALISER_WRITES.at(0, Program.simpleName(entry.owner()), write.describe())
                                : Obstacle.OTHER_WRITER.at(state.lineOf(entry), entry, write.describe()));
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
                && !(state.isBehindStatics(root)
                        && indirect.initialisersAbove(entry).stream().anyMatch(type -> !type.equals(root.type())))
                && !(footprint.given.containsKey(root)
                        && program.overridden(entry).stream()
                                .anyMatch(each -> program.isJdk(each.owner())
                                        && !each.owner().equals(Program.OBJECT)));
    }

    /** Whether the interpreter runs every call of a method that could use this root. */
    private boolean isInterpreted(Method entry, Route route) {
        if (entry.isConstructor() && footprint.receivers.contains(route.root())) {
            // What a receiver's constructor does to other objects of its class is mirrored.
            return footprint.receivers.stream().anyMatch(each -> each.type().equals(entry.owner()));
        }
        return client.calls().contains(entry)
                && !(route.standing() == Standing.SHARED
                        && !entry.isStatic()
                        && program.isSubtype(route.root().type(), entry.owner()));
    }

    /** The interpreter itself starts a loop method again that can only end by throwing. */
    private boolean mayRunFirst(Method entry) {
        return !client.calls().contains(entry) || entry.mayReturn();
    }
}
