package dev.polyinv.frontend.heap;

import static java.util.stream.Collectors.toSet;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.OpaqueCall;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.jdk.JdkTable;
import dev.polyinv.frontend.machine.AssertStatement;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Slot.Hidden;
import dev.polyinv.frontend.value.Slot.Member;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Null;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.language.Hazard;
import dev.polyinv.model.NumberType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** What the analysed code does with objects: it makes them, reads and writes their cells, and gives them away. */
public final class Memory {
    private final Workspace workspace;
    private final Statics statics;
    private final Exceptions exceptions;
    private final Cells cells;
    private final Aliases aliases;

    Memory(Workspace workspace, Statics statics, Exceptions exceptions, Cells cells, Aliases aliases) {
        this.workspace = workspace;
        this.statics = statics;
        this.exceptions = exceptions;
        this.cells = cells;
        this.aliases = aliases;
    }

    /** An object whose fields are zero. One that the JDK's unmodelled code would fill has no fields. */
    public Ref instantiate(Machine machine, String type, Origin origin) {
        Header header = new Header(type, origin);
        Ref object = allocate(machine, header);
        boolean isContainer = header.container().isPresent();
        workspace.program().allFieldsOf(type).stream()
                .filter(field ->
                        !field.isStatic() && !isContainer && workspace.jdk().hasFields(field.owner()))
                .forEach(field -> machine.heap.set(object, new Member(field), Scalars.zero(field.type())));
        return object;
    }

    /** A boxed number or boolean of this class. */
    public Ref box(Machine machine, String type, Value content) {
        Ref box = instantiate(machine, type, machine.top().site());
        machine.heap.set(
                box, new Member(workspace.program().field(type, "value").orElseThrow()), content);
        return box;
    }

    /** The field of a box that the code has made. */
    public Optional<Field> boxField(Machine machine, Value value) {
        return value instanceof Ref box
                        && !machine.heap.header(box).isOutside()
                        && JdkTable.isBox(machine.heap.header(box).type())
                ? workspace.program().field(machine.heap.header(box).type(), "value")
                : Optional.empty();
    }

    /** What a box holds, if the code has made it. */
    public Optional<Term> unbox(Machine machine, Value value) {
        return boxField(machine, value)
                .map(field -> machine.term(read(machine, value, new Member(field), field.type())));
    }

    public static Ref allocate(Machine machine, Header header) {
        if (machine.heap.isFull()) {
            throw Obstacle.TOO_MANY_OBJECTS.at(machine.line()).refusal();
        }
        return machine.heap.allocate(header);
    }

    /** The object behind a reference that is about to be used, unless nothing is known of it. */
    public Optional<Ref> dereference(Machine machine, Value reference) {
        Value value = statics.settle(machine, reference);
        if (value instanceof Null) {
            throw exceptions.raise(machine, Exceptions.NULL_POINTER);
        } else if (value instanceof Ref ref) {
            if (machine.heap.header(ref).origin() instanceof Outside origin
                    && !origin.name().equals(Machine.RECEIVER)
                    && !machine.path.notNull.contains(ref)) {
                Optional<Term> isNull = machine.heap.get(ref, Hidden.IS_NULL).map(machine::term);
                if (isNull.equals(Optional.of(Term.of(1)))) {
                    throw exceptions.raise(machine, Exceptions.NULL_POINTER);
                } else if (!isNull.equals(Optional.of(Term.of(0)))) {
                    if (workspace.environment().describes(origin)) {
                        exceptions.riskIfExpected(machine, Exceptions.NULL_POINTER, origin.name() + " is null");
                    } else {
                        exceptions.risk(machine, Exceptions.NULL_POINTER, origin.name() + " is null");
                    }
                }
                machine.path.notNull.add(ref);
            }
            return Optional.of(ref);
        } else if (value instanceof Opaque opaque && opaque.mayBeNull()) {
            exceptions.riskIfHandled(machine, Exceptions.NULL_POINTER, "a reference is null");
        }
        return Optional.empty();
    }

    public Value read(Machine machine, Value reference, Slot slot, Type type) {
        Optional<Ref> found = dereference(machine, reference);
        if (found.isEmpty()) {
            if (slot instanceof Member member) {
                workspace.footprint().readBlindly(member.field());
            }
            return Cells.unknown(machine, reference, slot.suffix(), type);
        }
        Ref object = found.get();
        note(machine, object, slot);
        Optional<Value> unsteady = slot instanceof Member member ? unsteady(machine, object, member) : Optional.empty();
        if (unsteady.isPresent()) {
            machine.symbolicSteps++;
            return unsteady.get();
        }
        if (!slot.isFinal() && cells.outlasts(machine, object)) {
            machine.progress.hasRead = true;
            workspace.notes().read.add(Storage.of(machine.heap.header(object), slot));
            Reason reentry = machine.progress.reentry;
            if (reentry != null
                    && (type.getSort() < Type.ARRAY
                            || workspace.effects().isEverWritten(Storage.of(machine.heap.header(object), slot)))) {
                return unknownInstead(machine, object, slot, reentry);
            }
        }
        return cells.peek(machine, object, slot, type);
    }

    public void write(Machine machine, Value reference, Slot slot, Type type, Value value) {
        Optional<Ref> found = dereference(machine, reference);
        if (found.isEmpty()) {
            writeBlindly(machine, slot, value);
            return;
        }
        Ref object = found.get();
        Header header = machine.heap.header(object);
        aliases.write(machine, object, slot, type, value);
        note(machine, object, slot);
        noteWrite(machine, object, slot);
        if (header.origin() instanceof Outside origin) {
            if (!machine.isConcrete()) {
                workspace.precision().use(origin, slot, type);
            }
            workspace.notes().writesOutside = true;
            cells.refuseIfClaimed(machine, origin.then(slot.suffix()));
            if (value instanceof Ref content
                    && !origin.name().equals(Machine.RECEIVER)
                    && workspace.precision().kept.has(origin)) {
                workspace.footprint().handOut(machine.heap.header(content), machine.outermost());
            }
            if (origin.isMany() && cells.rely(machine, object, slot).isEmpty()) {
                lose(machine, object, Obstacle.CHANGED_ROWS.at(machine.line(), origin.name()));
            }
        } else if (header.type().startsWith("java/util/")
                && header.container().isEmpty()
                && !machine.isConcrete()
                && machine.progress.isOld(object)
                && cells.rely(machine, object, slot).isEmpty()) {
            // A collection that grows in a loop would give each turn a heap of another shape.
            lose(
                    machine,
                    object,
                    Obstacle.COLLECTION.at(machine.line(), "a " + Program.simpleName(header.type()) + machine.where()));
        }
        Optional<Reason> lost = cells.rely(machine, object, slot);
        if (lost.isPresent()) {
            escape(machine, value, lost.get());
        } else {
            cells.store(machine, object, slot, type, value);
        }
    }

    /** Unmodelled code has this reference, and so can use all that it leads to, at any later time. */
    public void escape(Machine machine, Value value, Reason reason) {
        cells.giveAway(machine, value, reason);
        machine.heap
                .reachable(List.of(value), object -> !isRoot(machine, object))
                .forEach(object -> aliases.giveAway(machine, object));
    }

    /** Nothing that an object leads to is followed any more, however private. */
    public void lose(Machine machine, Ref object, Reason reason) {
        workspace.effects().lose(machine.heap.header(object), reason);
        escape(machine, object, reason);
        List.copyOf(machine.heap.cells(object).values()).forEach(content -> escape(machine, content, reason));
    }

    /** Forgets the cells that a call may write. */
    public void clobber(Machine machine, OpaqueCall call) {
        forget(machine, workspace.effects().clobbered(call, machine.line()));
    }

    /** The client has its turn. In a concrete run it does nothing with it. */
    public void yieldToClient(Machine machine) {
        if (!machine.isConcrete()) {
            forget(machine, workspace.effects().betweenCalls());
        }
    }

    /** A constructor is about to run, after any calls that may have changed static state. */
    public void forgetEarlierCalls(Machine machine) {
        for (Ref object : machine.isConcrete()
                ? List.<Ref>of()
                : List.copyOf(workspace.precision().statics.all())) {
            for (Slot slot : List.copyOf(machine.heap.cells(object).keySet())) {
                if (!slot.isFinal()
                        && workspace.effects().mayHaveChanged(Storage.of(machine.heap.header(object), slot))) {
                    cells.forget(
                            machine,
                            object,
                            slot,
                            Obstacle.CONSTRUCTOR_READS.at(0, statics.nameOf(object) + slot.suffix()));
                }
            }
        }
    }

    private void forget(Machine machine, Map<Storage, Reason> written) {
        for (Ref object :
                written.isEmpty() ? List.<Ref>of() : statics.objects(machine).toList()) {
            for (Slot slot : List.copyOf(machine.heap.cells(object).keySet())) {
                Reason reason = slot.isFinal() ? null : written.get(Storage.of(machine.heap.header(object), slot));
                if (reason != null) {
                    if (!machine.frames.isEmpty()) {
                        aliases.escape(machine, object);
                    }
                    cells.forget(machine, object, slot, reason);
                }
            }
        }
    }

    /** A write to an object of which only the type is known. */
    void writeBlindly(Machine machine, Slot slot, Value value) {
        Optional<Field> field = slot instanceof Member member ? Optional.of(member.field()) : Optional.empty();
        workspace.notes().writesUnknownArray |= field.isEmpty();
        Reason reason = Obstacle.UNKNOWN_TARGET.at(
                machine.line(),
                machine.top().code.method(),
                field.map(each -> "`" + each + "`").orElse("an element"));
        if (field.isPresent()) {
            workspace.footprint().writeBlindly(field, reason);
        } else {
            workspace.footprint().writeElementBlindly(reason);
        }
        escape(machine, value, Obstacle.STORED_AWAY.at(machine.line(), machine.where()));
    }

    /** Tells the effects analysis of a write that the same call on another object of the class would make too. */
    void noteWrite(Machine machine, Ref object, Slot slot) {
        Storage storage = Storage.of(machine.heap.header(object), slot);
        if (cells.outlasts(machine, object)) {
            workspace.notes().written.add(storage);
        }
        if (workspace.footprint().hasPeers()
                && machine.receiver().isPresent()
                && !machine.receiver().get().equals(object)) {
            // A subclass's constructor is covered only as a start.

            machine.frames.stream()
                    .map(frame -> frame.code.method())
                    .filter(method -> method.isConstructor()
                            && !machine.isConcrete()
                            && !method.owner().equals(workspace.client().type())
                            && workspace
                                    .program()
                                    .isSubtype(
                                            /* type= */ method.owner(),
                                            /* other= */ workspace.client().type()))
                    .forEach(constructor -> workspace.precision().receivers.learn(constructor.owner()));
            Set<Header> called = machine.frames.stream()
                    .filter(frame -> !frame.code.method().isStatic()
                            && (frame.code.method().isConstructor()
                                    || workspace.client().calls().contains(frame.code.method())))
                    .flatMap(frame -> frame.slot(0).stream())
                    .flatMap(self -> self instanceof Ref ref ? Stream.of(machine.heap.header(ref)) : Stream.empty())
                    .collect(toSet());
            workspace
                    .footprint()
                    .writeBesidePeers(
                            machine.heap.header(machine.receiver().get()),
                            storage,
                            called,
                            Obstacle.OTHER_INSTANCE.at(
                                    machine.line(),
                                    machine.outermost(),
                                    storage.field()
                                            .map(field -> "`" + field + "`")
                                            .orElse("an array")));
        }
    }

    /** A new input, for a field that isn't up to the code that reads it. */
    private Optional<Value> unsteady(Machine machine, Ref object, Member slot) {
        Field field = slot.field();
        if (field.name().equals(Field.ASSERTIONS_DISABLED)) {
            if (machine.path.script().filter(Script::enablesAssertions).isPresent()) {
                return Optional.of(Term.of(0));
            }
            boolean isPure =
                    workspace.effects().hasPureAssertions(machine.top().code.method());
            if (workspace.hazards().isAsked()) {
                return Optional.of(assertionsDisabled(machine, field, isPure));
            }
            return isPure ? Optional.empty() : Optional.of(flag(machine, field));
        } else if (!field.has(Opcodes.ACC_VOLATILE)
                // A replay has no way to set an atomic from another thread.
                || (machine.isConcrete() && field.has(Opcodes.ACC_SYNTHETIC))
                || cells.rely(machine, object, slot).isPresent()) {
            return Optional.empty();
        }
        Storage storage = Storage.of(machine.heap.header(object), slot);
        if (workspace.effects().isRacy(storage) && field.isFlag()) {
            return Optional.of(flag(machine, field));
        } else if (workspace.effects().isRacy(storage) && !machine.progress.startsAtRest) {
            return Optional.of(unknownInstead(machine, object, slot, Obstacle.VOLATILE.at(machine.line(), field)));
        } else if (!field.has(Opcodes.ACC_SYNTHETIC)
                && (workspace.effects().isEverWritten(storage)
                        || storage.object().isOutside())) {
            workspace.notes().steady.add(field);
        }
        return Optional.empty();
    }

    /** An assertion that changes nothing is evaluated by a run of its own, so that it doesn't double the paths. */
    private Value assertionsDisabled(Machine machine, Field field, boolean isPure) {
        if (machine.isConcrete()) {
            return workspace.hazards().rulesOut(Hazard.ASSERT)
                    ? machine.path.input(field.name(), NumberType.INT, Source.FLAG, Path.between(0, 0), machine.line())
                    : flag(machine, field);
        } else if (AssertStatement.startsAt(machine)) {
            return Term.of(0);
        }
        Optional<AssertStatement> assertion = AssertStatement.at(machine.top()).filter(each -> isPure);
        if (assertion.isEmpty()) {
            return flag(machine, field);
        }
        machine.fork().assertion = assertion.get();
        return Term.of(1);
    }

    /** An unknown value in place of a cell's. It may be the object that the cell holds, and be written as such. */
    private Value unknownInstead(Machine machine, Ref object, Slot slot, Reason reason) {
        if (machine.heap.get(object, slot).orElse(null) instanceof Ref content) {
            escape(machine, content, reason);
        }
        return machine.path.unknown(
                Cells.nameOf(slot), machine.heap.header(object).typeOf(slot), reason);
    }

    private static Value flag(Machine machine, Field field) {
        return machine.path.input(field.name(), field.type(), Source.FLAG, machine.line());
    }

    private boolean isRoot(Machine machine, Ref object) {
        return machine.receiver().equals(Optional.of(object))
                || statics.asEnum(object).isPresent();
    }

    private void note(Machine machine, Ref object, Slot slot) {
        if (machine.initialises != null || slot instanceof Hidden) {
            return;
        }
        Header header = machine.heap.header(object);
        boolean isReceiver = object.equals(machine.roots.get(Machine.RECEIVER));
        if (header.origin() instanceof Outside outside) {
            workspace.notes().outside.add(outside);
        }
        if (slot instanceof Member member) {
            boolean inCall = workspace.client().calls().contains(machine.outermost());
            if (header.holdsStatics() || (isReceiver && inCall)) {
                workspace.footprint().name(member.field(), inCall);
            } else if (!isReceiver && machine.receiver().isPresent() && mayBeReceiver(header)) {
                workspace.footprint().addPeer(header);
            }
        }
    }

    private boolean mayBeReceiver(Header object) {
        String type = workspace.client().type();
        return workspace.program().isSubtype(object.type(), type)
                || (object.isOutside() && workspace.program().isSubtype(type, object.type()));
    }
}
