package dev.polyinv.frontend.explore;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.Footprint;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.heap.Memory;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.machine.CallProgress;
import dev.polyinv.frontend.machine.Heap;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Slot.Member;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Plays the client of a plan: it makes the receiver, starts each call, and says where control rests when one ends. */
public final class Protocol {
    private final Plan plan;
    private final Assumptions assumptions;
    private final Sites sites;
    private final Workspace workspace;
    private final Store store;

    Protocol(Plan plan, Assumptions assumptions, Sites sites) {
        this.plan = plan;
        this.assumptions = assumptions;
        this.sites = sites;
        workspace = assumptions.workspace();
        store = assumptions.interpreter().store();
    }

    public Sites sites() {
        return sites;
    }

    /** A machine before anything has run but the static initialisers. */
    public Machine blank(Path path) {
        if (workspace.hazards().isAsked()) {
            workspace
                    .program()
                    .initialisers(plan.type())
                    .forEach(each -> store.statics().holder(each.owner()));
        }
        Machine blank = store.statics().blank(path);
        for (Ref object : List.copyOf(workspace.precision().statics.all())) {

            for (Slot slot : List.copyOf(blank.heap.cells(object).keySet())) {
                Value initial = blank.heap.get(object, slot).orElseThrow();
                if (Scalars.term(initial).orElse(null) instanceof Input) {
                    blank.heap.set(object, slot, store.statics().fresh(blank, initial));
                }
            }
        }
        workspace.precision().clocks.all().forEach(clock -> blank.roots.put(clock, Term.of(-Machine.LATEST_TIME)));
        store.memory().yieldToClient(blank);
        blank.progress = new CallProgress(0, false);
        return blank;
    }

    /** Sets a machine going. It then has a frame to run, or has come to rest. */
    public void start(Machine machine, Start start) {
        if (start instanceof Start.Constructed made) {
            receive(
                    machine,
                    store.memory().instantiate(machine, made.type(), new Origin.Singleton(made.type(), false)));
            if (!plan.isAuxiliary(made.constructor())) {
                forgetChanged(machine);
                assumptions.start(machine);
            } else {
                store.memory().forgetEarlierCalls(machine);
            }
            made.literals()
                    .ifPresentOrElse(
                            literals -> machine.call(
                                    workspace.program().code(made.constructor()),
                                    Stream.concat(
                                                    machine.receiver().stream(),
                                                    literals.stream().map(Scalars::constant))
                                            .toList()),
                            () -> assumptions.enter(machine, made.constructor()));
        } else if (start instanceof Start.Returned returned) {
            assumptions
                    .arguments()
                    .supply(
                            store.supplies(),
                            machine,
                            returned.factory(),
                            assumptions.arguments().constant(returned.factory()));
            assumptions.enter(machine, returned.factory());
        } else {
            int lastMade = machine.heap.allocated();
            if (start instanceof Start.Shared shared) {
                receive(machine, shared.object());
            } else if (start instanceof Start.AnyState) {
                receive(
                        machine,
                        store.supplies()
                                .object(
                                        machine,
                                        new Outside(plan.supplier(workspace.program()), Machine.RECEIVER),
                                        Type.getObjectType(plan.type())));
            }
            begin(machine, lastMade);
        }
    }

    /** Starts a call from rest. */
    public void call(Machine machine, Method method) {
        if (plan.form() == Usage.LOOP) {
            begin(machine);
        } else {
            assumptions.enter(machine, method);
        }
    }

    public void returned(Machine machine, Method method, Optional<Value> result) {
        Map<String, Found> variables = assumptions.arguments().of(machine, method);
        result.ifPresent(value -> variables.put(Names.RESULT, new Found(value, method.returnType())));
        if (plan.form() != Usage.LOOP && plan.calls().contains(method)) {
            assumptions.returned(machine, method, variables);
        }
        boolean isFactory = machine.isConcrete()
                && method.isStatic()
                && machine.receiver().isEmpty()
                && workspace.footprint().hasReceivers();
        Optional<Machine> adopted = result.flatMap(value -> adopt(machine, method, value));
        if (plan.form() != Usage.LOOP) {
            store.callers()
                    .leave(
                            machine,
                            method,
                            variables.values().stream()
                                    .map(Found::value)
                                    .filter(value -> adopted.isEmpty() || !value.equals(result.orElseThrow()))
                                    .toList());
        }
        assumptions.leave(machine, method);
        if (isFactory) {
            if (result.orElse(null) instanceof Ref made
                    && workspace.program().isSubtype(machine.heap.header(made).type(), plan.type())) {
                machine.roots.put(Machine.RECEIVER, made);
                begin(machine);
            }
        } else if (plan.isAuxiliary(method)) {
            begin(machine);
        } else if (plan.form() != Usage.LOOP) {
            adopted.ifPresent(sites::rest);
            sites.afterCall(machine, variables);
        }
    }

    public void threw(Machine machine, Method method, Value exception) {
        if (method.isConstructor()) {
            workspace.notes().publishesBeforeThrowing |= machine.receiver()
                    .filter(receiver -> isPublished(machine, method, receiver))
                    .isPresent();
        } else if (workspace.repeatsCalls() && plan.calls().contains(method)) {
            Map<String, Found> variables = assumptions.arguments().of(machine, method);
            store.callers()
                    .leave(
                            machine,
                            method,
                            Stream.concat(
                                            Stream.of(exception),
                                            variables.values().stream().map(Found::value))
                                    .toList());
            sites.elements(machine, variables, false);
            if (machine.progress.hasWritten
                    || workspace.terms().coversExactRuns()
                    || machine.isConcrete()
                    || sites.pace().areExact()) {
                assumptions.leave(machine, method);
                sites.rest(machine);
            }
        }
    }

    private boolean isPublished(Machine machine, Method constructor, Ref receiver) {
        List<Value> outside = new ArrayList<>(workspace.precision().statics.all());
        assumptions.arguments().of(machine, constructor).values().forEach(found -> outside.add(found.value()));
        return workspace.footprint().isGivenAway(machine.heap.header(receiver))
                || machine.heap.reachable(outside).contains(receiver);
    }

    private void receive(Machine machine, Ref receiver) {
        machine.roots.put(Machine.RECEIVER, receiver);
        workspace.footprint().addReceiver(machine.heap.header(receiver));
    }

    /** The object, if there is one, is complete. */
    private void begin(Machine machine) {
        begin(machine, machine.heap.allocated());
    }

    /** The objects after the last that was made are of unknown origin, so any two of them may be one. */
    private void begin(Machine machine, int lastMade) {
        forgetChanged(machine);
        assumptions.start(machine);
        if (plan.form() == Usage.LOOP) {
            for (Ref object : machine.isConcrete()
                    ? Set.<Ref>of()
                    : machine.heap.reachable(machine.receiver().stream().toList())) {
                if (machine.heap.header(object).origin() instanceof Outside origin
                        && plan.isAuxiliary(origin.method())) {
                    workspace.precision().kept.learn(origin);
                }
            }
            machine.progress = new CallProgress(lastMade, false);
            assumptions.enter(machine, plan.calls().get(0));
        } else {
            sites.rest(machine);
        }
    }

    /**
     * A new object of the class that a call has gone on to write, and then returned, is a receiver like any other. This
     * gives a machine that has it as such, if nothing else refers to it.
     */
    private Optional<Machine> adopt(Machine machine, Method method, Value result) {
        if (plan.form() != Usage.CLASS
                || machine.isConcrete()
                || !(result instanceof Ref made)
                || machine.progress.isOld(made)) {
            return Optional.empty();
        }
        Header header = machine.heap.header(made);
        List<Value> others = new ArrayList<>(machine.roots.values());
        others.addAll(workspace.precision().statics.all());
        Set<Ref> known = machine.heap.reachable(others);
        Set<Ref> behind = machine.heap.reachable(machine.heap.cells(made).values());
        if (!header.type().equals(plan.type())
                || header.isOutside()
                || !workspace.footprint().isWrittenAsPeer(header)
                || known.contains(made)
                || behind.contains(made)
                || behind.stream().anyMatch(each -> !Heap.isShared(each) && known.contains(each))) {
            return Optional.empty();
        }
        Machine adopted = machine.copy();
        Ref receiver = Memory.allocate(adopted, new Header(header.type(), new Origin.Singleton(header.type(), false)));
        machine.heap.cells(made).forEach((slot, value) -> workspace.set(adopted, receiver, slot, value));
        receive(adopted, receiver);
        assumptions.leave(adopted, method);
        return Optional.of(adopted);
    }

    /** Before a loop method, frees each cell that earlier calls may have written. An assumption may then describe it. */
    private void forgetChanged(Machine machine) {
        if (plan.form() != Usage.LOOP) {
            return;
        }
        Map<Ref, String> names = new LinkedHashMap<>();
        List.copyOf(workspace.precision().statics.all())
                .forEach(object -> names.put(object, store.statics().nameOf(object)));
        machine.receiver().ifPresent(receiver -> names.put(receiver, ""));
        if (!machine.isConcrete()) {
            relyOnAll(machine);
        }
        Deque<Ref> pending = new ArrayDeque<>(names.keySet());
        while (!pending.isEmpty()) {
            Ref object = pending.remove();
            String name = requireNonNull(names.get(object));
            for (Map.Entry<Slot, Value> cell :
                    List.copyOf(machine.heap.cells(object).entrySet())) {
                Slot slot = cell.getKey();
                String path = name.isEmpty() ? slot.suffix().substring(1) : name + slot.suffix();
                if (mayHaveChanged(machine, object, slot, path)) {
                    Type type = machine.heap.header(object).typeOf(slot);
                    if (!machine.isConcrete()) {
                        machine.heap
                                .reachable(List.of(cell.getValue()))
                                .forEach(old -> workspace.effects().putWithinReach(machine.heap.header(old)));
                    }
                    // A parameter may have a field's name.
                    Outside origin = new Outside(
                            plan.calls().get(0),
                            Heap.isShared(object) && !name.isEmpty() ? path : Machine.RECEIVER + "." + path);
                    boolean mayBeNullEnum = slot instanceof Member member
                            && workspace.program().has(type.getInternalName(), Opcodes.ACC_ENUM)
                            && workspace.summaries().flows().isSetToNull(member.field());
                    store.cells()
                            .poke(
                                    machine,
                                    object,
                                    slot,
                                    mayBeNullEnum
                                            ? machine.path.unknown(path, type, Obstacle.NULL_ENUM.at(0, path))
                                            : store.supplies().supply(machine, origin, type));
                } else if (cell.getValue() instanceof Ref next
                        && !Heap.isShared(next)
                        && names.putIfAbsent(next, path) == null) {
                    pending.add(next);
                }
            }
        }
    }

    /** A concrete run starts only from what a caller can bring about. */
    private boolean mayHaveChanged(Machine machine, Ref object, Slot slot, String name) {
        Storage storage = Storage.of(machine.heap.header(object), slot);
        return !slot.isFinal()
                && workspace.effects().mayHaveChanged(storage)
                && (!machine.isConcrete()
                        || (workspace.effects().isSettable(storage)
                                && (machine.path
                                                .script()
                                                .orElseThrow()
                                                .frees(
                                                        name,
                                                        machine.heap
                                                                .get(object, slot)
                                                                .orElseThrow())
                                        || storage.field()
                                                .filter(Field::isReference)
                                                .isPresent())));
    }

    /** Asks about all of the receiver at once, since a pass on values that may have changed could go far astray. */
    private void relyOnAll(Machine machine) {
        boolean isNew = false;
        for (Ref object : machine.heap.reachable(
                machine.receiver().stream().toList(),
                each -> !Heap.isShared(each) || machine.receiver().equals(Optional.of(each)))) {
            for (Slot slot : machine.heap.cells(object).keySet()) {
                isNew |= !slot.isFinal()
                        && workspace
                                .footprint()
                                .touch(
                                        Storage.of(machine.heap.header(object), slot),
                                        Heap.isShared(object)
                                                ? Footprint.Phase.IN_A_CALL
                                                : Footprint.Phase.WHILE_IT_IS_MADE);
            }
        }
        if (isNew) {
            workspace.effects().update();
        }
    }
}
