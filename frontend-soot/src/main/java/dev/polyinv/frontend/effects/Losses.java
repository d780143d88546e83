package dev.polyinv.frontend.effects;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.jdk.JdkTable;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Type;

/** Records the objects that unmodelled code holds, and the cells that can't be followed because of it. */
final class Losses {
    private final Program program;
    private final Client client;
    private final Footprint footprint;
    private final Findings findings;
    private final StateGraph state;
    private final Map<Header, Reason> held = new LinkedHashMap<>();

    /** Held objects whose methods have yet to be looked at. */
    final Deque<Header> newlyHeld = new ArrayDeque<>();

    /** Objects that the client can get hold of, and is assumed not to change. */
    private final Set<Header> setAside = new HashSet<>();

    Losses(Program program, Client client, Footprint footprint, Findings findings, StateGraph state) {
        this.program = program;
        this.client = client;
        this.footprint = footprint;
        this.findings = findings;
        this.state = state;
    }

    Reason whyHeld(Header object) {
        return requireNonNull(held.get(object));
    }

    void setAside(Header object) {
        setAside.addAll(state.behind(object));
    }

    /** All that other code can refer to, whether or not it may change it. */
    List<Header> withinReach() {
        return List.copyOf(Sets.union(findings.withinReach, setAside));
    }

    void give(Header object, Reason reason) {
        // The JDK can write the fields that its own classes declare.
        footprint.storages(object).stream()
                .filter(storage -> storage.field()
                        .filter(field -> program.isJdk(field.owner()))
                        .isPresent())
                .forEach(storage -> lose(storage, reason));
        hold(object, reason);
    }

    void handOut(Header object, Method by) {
        if (client.form() == Usage.CLASS) {
            hold(object, Obstacle.HANDED_OUT.at(by.line(), by));
        } else if (!state.isPermanentRoot(object) && !object.isOutside() && !setAside.contains(object)) {
            Reason reason = Obstacle.HANDED_OUT.at(by.line(), by);
            if (object.isArray() && JdkTable.isLeaf(object.type())) {
                changeBetweenCalls(new Storage(object, Optional.empty()), reason);
            } else if (client.form() == Usage.STEP) {
                hold(object, reason);
            }
        }
        if (!state.isPermanentRoot(object)) {
            findings.withinReach.addAll(state.behind(object));
        }
    }

    void hold(Header object, Reason reason) {
        if (state.isPermanentRoot(object) || held.putIfAbsent(object, reason) != null) {
            return;
        }
        findings.exposed.addAll(state.behind(object));
        if (object.isArray()
                || object.isOutside()
                || object.lambda().isPresent()
                || program.isJdk(object.type())
                || findings.lostObjects.containsKey(object)) {
            if (footprint.given.containsKey(object)
                    ? object.isArray() || !footprint.storages(object).isEmpty()
                    : footprint.storages(object).stream().anyMatch(state::isState)) {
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
    void lose(Storage storage, Reason reason) {
        if (state.isState(storage)) {
            findings.lost.putIfAbsent(storage, reason);
        }
        footprint.contents(storage).forEach(content -> hold(content, reason));
    }

    /** A number is then unknown at the start of each call. A reference, a collection or a buffer can't be followed at all. */
    void changeBetweenCalls(Storage storage, Reason reason) {
        Header object = storage.object();
        boolean isNumber = !isRow(object)
                && storage.field()
                        .map(field -> !field.isReference() && !program.isJdk(field.owner()))
                        .orElseGet(() -> object.isArray()
                                && !object.isOutside()
                                && object.elementType().getSort() < Type.ARRAY);
        if (client.form() == Usage.LOOP
                && storage.field().filter(field -> program.isJdk(field.owner())).isEmpty()) {
            findings.changedBefore.add(storage);
        } else if (!isNumber) {
            lose(storage, reason);
        } else if (state.isUsedLater(storage)) {
            findings.betweenCalls.putIfAbsent(storage, reason);
        }
    }

    /** Such an object is supplied anew at each use, so there is no cell to forget. */
    static boolean isRow(Header object) {
        return object.origin() instanceof Origin.Outside origin && origin.isMany();
    }
}
