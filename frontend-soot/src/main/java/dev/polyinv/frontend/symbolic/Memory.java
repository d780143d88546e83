package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.code.SideEffects;
import dev.polyinv.frontend.symbolic.Heap.Header;
import dev.polyinv.frontend.symbolic.Origin.Outside;
import dev.polyinv.frontend.symbolic.Slot.Member;
import dev.polyinv.frontend.symbolic.Value.Null;
import dev.polyinv.frontend.symbolic.Value.Ref;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Makes objects, and reads and writes their cells. A read that can't be sure of its value gives an unknown one. */
public final class Memory {
    private final Context context;

    Memory(Context context) {
        this.context = context;
    }

    static Value zero(Type type) {
        if (type.getSort() >= Type.ARRAY) {
            return new Null();
        }
        return type.getSort() == Type.LONG ? new Value.LongConstant(0) : new Term.Constant(Path.numberType(type), 0);
    }

    /** An object whose fields are zero. One that the JDK's unmodelled code would fill has no fields. */
    public Ref instantiate(Machine machine, String type, Origin origin) {
        Ref object = allocate(machine, new Header(type, origin));
        for (String owner : context.program.ancestry(type)) {
            if (!context.program.isJdk(owner) || Library.isInterpreted(owner)) {
                context.program.fieldsOf(owner).stream()
                        .filter(field -> !field.isStatic())
                        .forEach(field -> machine.heap.set(object, new Member(field), zero(field.type())));
            }
        }
        return object;
    }

    Ref allocate(Machine machine, Header header) {
        if (machine.heap.isFull()) {
            throw new Refusal(
                    "too many objects",
                    machine.line(),
                    "the code allocates more than " + Limits.OBJECTS + " objects or " + Limits.CELLS + " cells",
                    Limits.SMALLER);
        }
        return machine.heap.allocate(header);
    }

    /** The object behind a reference that is about to be used, unless nothing is known of it. */
    Optional<Ref> dereference(Machine machine, Value reference) {
        Value value = context.statics.settle(machine, reference);
        if (value instanceof Null) {
            throw context.exceptions.raise(machine, Exceptions.NULL_POINTER);
        } else if (value instanceof Ref ref) {
            if (machine.heap.header(ref).origin() instanceof Outside origin && mayBeNull(machine, ref, origin)) {
                context.exceptions.risk(machine, Exceptions.NULL_POINTER, origin.name() + " is null");
                machine.path.notNull.add(ref);
            }
            return Optional.of(ref);
        } else if (value instanceof Value.Opaque opaque && opaque.mayBeNull()) {
            context.exceptions.riskIfHandled(machine, Exceptions.NULL_POINTER, "a reference is null");
        }
        return Optional.empty();
    }

    private boolean mayBeNull(Machine machine, Ref ref, Outside origin) {
        Optional<Value> flag =
                machine.heap.get(ref, Slot.Hidden.IS_NULL).map(cell -> machine.path.simplify((Term) cell));
        return !origin.name().equals(Supplies.RECEIVER)
                && !context.environment.describes(origin)
                && !machine.path.notNull.contains(ref)
                && !flag.equals(Optional.of(Term.of(0)));
    }

    /** A read by the analysed code. */
    Value read(Machine machine, Value reference, Slot slot, Type type) {
        Optional<Ref> found = dereference(machine, reference);
        if (found.isEmpty()) {
            return unknownObject(machine, reference, slot.suffix(), type);
        }
        Ref object = found.get();
        note(machine, object, slot);
        Optional<Value> unsteady = slot instanceof Member member ? unsteady(machine, member.field()) : Optional.empty();
        if (unsteady.isPresent()) {
            machine.symbolicSteps++;
            return unsteady.get();
        }
        if (outlasts(machine, object) && !slot.isFinal() && type.getSort() < Type.ARRAY) {
            machine.exposure.hasRead = true;
            if (machine.exposure.reentry != null) {
                return machine.path.unknown(nameOf(slot), type, machine.exposure.reentry);
            }
        }
        return peek(machine, object, slot, type);
    }

    /** A new input, for a field that isn't up to the code that reads it. */
    private Optional<Value> unsteady(Machine machine, Field field) {
        if ((field.isFlag() && !context.environment.isClassInvariant())
                || (field.name().equals(SideEffects.ASSERTIONS_DISABLED)
                        && context.sideEffects.inAssertions(machine.top().code.method()))) {
            return Optional.of(machine.path.input(field.name(), field.type(), Term.Source.FLAG, machine.line()));
        } else if (!field.has(Opcodes.ACC_VOLATILE)) {
            return Optional.empty();
        } else if (!machine.exposure.startsAtRest && context.environment.hasRivalWriter(field)) {
            Gap gap = new Gap(
                    "volatile field",
                    machine.line(),
                    "another thread may write the volatile field `" + field + "` while the loop runs",
                    "Read it through a method with an @Assume on `result`.");
            return Optional.of(machine.path.unknown(field.name(), field.type(), gap));
        }
        context.notes.others.add("No other thread writes the volatile field `" + field + "` during a call.");
        return Optional.empty();
    }

    /** The value of a cell, with no effect on the run. */
    public Value peek(Machine machine, Ref object, Slot slot, Type type) {
        Header header = machine.heap.header(object);
        if (header.origin() instanceof Outside origin && !(slot instanceof Slot.Hidden)) {
            context.lessons.read.learn(origin);
        }
        Optional<Gap> lost = context.lessons.lost(header.origin()).filter(gap -> !slot.isFinal());
        if (lost.isPresent()) {
            machine.symbolicSteps++;
            return machine.path.unknown(nameOf(slot), type, lost.get());
        } else if (Heap.isShared(object)) {
            return context.statics.read(machine, object, slot, type);
        }
        Optional<Value> cell = machine.heap.get(object, slot);
        if (cell.isEmpty() && header.origin() instanceof Outside origin) {
            context.lessons.use(origin, slot, type);
            Value supplied = context.supplies.supply(machine, origin.then(slot.suffix()), type);
            machine.heap.set(object, slot, supplied);
            return supplied;
        }
        return cell.orElseGet(() -> unknownObject(machine, object, slot.suffix(), type));
    }

    /** A write by the analysed code. */
    void write(Machine machine, Value reference, Slot slot, Type type, Value value) {
        Optional<Ref> found = dereference(machine, reference);
        if (found.isEmpty()) {
            writeToUnknown(machine, value);
            return;
        }
        Ref object = found.get();
        Header header = machine.heap.header(object);
        context.aliases.write(machine, object, slot, type, value);
        note(machine, object, slot);
        if (header.origin() instanceof Outside origin) {
            context.lessons.use(origin, slot, type);
            context.notes.writesOutside = true;
            if (origin.isMany()) {
                lose(machine, object, "the elements of `" + origin.name() + "` are changed, and may be read again");
            }
        } else if (isCollectionInUse(machine, object, header)) {
            lose(machine, object, "a " + Program.simpleName(header.type()) + " changes from step to step");
        }
        Optional<Gap> lost = context.lessons.lost(header.origin());
        lost.ifPresent(gap -> escape(machine, value, gap));
        if (lost.isEmpty() || slot.isFinal()) {
            store(machine, object, slot, type, value);
        }
    }

    /** Sets a cell, with no effect on the run. */
    public void poke(Machine machine, Ref object, Slot slot, Value value) {
        if (Heap.isShared(object)) {
            context.statics.beforeWrite(machine, object);
        }
        machine.heap.set(object, slot, value);
    }

    /** Sets a cell as part of the run, which an exception or a callback may then see. */
    void store(Machine machine, Ref object, Slot slot, Type type, Value value) {
        Gap reentry = machine.exposure.reentry;
        boolean outlasts = outlasts(machine, object);
        if (outlasts) {
            context.exceptions.releaseInterrupted(machine);
            machine.exposure.hasWritten = true;
        }
        if (outlasts && reentry != null && type.getSort() >= Type.ARRAY) {
            throw reentry.refusal();
        }
        poke(
                machine,
                object,
                slot,
                outlasts && reentry != null ? machine.path.unknown(nameOf(slot), type, reentry) : value);
    }

    void writeToUnknown(Machine machine, Value value) {
        context.notes.others.add("An object that unmodelled code returns is not part of the state.");
        escape(machine, value, lossOf(machine, "a reference is stored where unmodelled code can reach it"));
    }

    Value unknownObject(Machine machine, Value object, String suffix, Type type) {
        machine.symbolicSteps++;
        Gap gap = new Gap(
                "object from unmodelled code",
                machine.line(),
                "`" + suffix + "`" + machine.where() + " is read from an object that unmodelled code has made",
                Gap.CLAMP);
        return machine.path.unknown(
                "(unknown object)" + suffix,
                type,
                object instanceof Value.Opaque opaque ? opaque.gap().orElse(gap) : gap);
    }

    /** Unmodelled code has this reference, and so can write all that it leads to, at any later time. */
    void escape(Machine machine, Value value, Gap gap) {
        for (Ref object : machine.heap.reachable(List.of(value))) {
            if (context.statics.asEnum(machine, object).isEmpty()) {
                context.lessons.lose(machine.heap.header(object).origin(), gap);
                context.aliases.escape(machine, object);
                for (Field field : staticsWrittenBy(machine.heap.header(object))) {
                    Ref holder = context.statics.holder(field.owner());
                    List<Value> contents =
                            machine.heap.get(holder, new Member(field)).stream().toList();
                    Stream.concat(
                                    field.isFinal() ? Stream.empty() : Stream.of(holder),
                                    machine.heap.reachable(contents).stream())
                            .forEach(written -> context.lessons.lose(
                                    machine.heap.header(written).origin(), gap));
                }
            }
        }
    }

    /** Whoever has an object can call its methods. */
    private Set<Field> staticsWrittenBy(Header object) {
        Program program = context.program;
        Stream<Method> methods = object.lambda().isPresent()
                ? object
                        .lambda()
                        .map(Lambda::target)
                        .flatMap(body -> program.resolve(body.owner(), body.name(), body.descriptor()))
                        .stream()
                : program.ancestry(object.type()).stream()
                        .filter(type -> !object.isOutside() && !program.isJdk(type))
                        .flatMap(type -> program.methodsOf(type).stream())
                        .filter(method -> !method.isStatic() && !method.isConstructor());
        return methods.flatMap(method -> context.uses.staticsWrittenBy(method).stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private void lose(Machine machine, Ref object, String cause) {
        if (context.lessons.lost(machine.heap.header(object).origin()).isEmpty()) {
            escape(machine, object, lossOf(machine, cause));
        }
    }

    private static Gap lossOf(Machine machine, String cause) {
        return new Gap(
                "state in a collection or shared object",
                machine.line(),
                cause + machine.where(),
                "Keep the state in fields, or in arrays of a constant length.");
    }

    /** A collection that grows in a loop would give each turn a heap of another shape. */
    private boolean isCollectionInUse(Machine machine, Ref object, Header header) {
        return header.type().startsWith("java/util/")
                && machine.exposure.isOld(object)
                && machine.heap != context.statics.heap;
    }

    /** Whether the object was there when the path started, and isn't one that a caller lends for one call. */
    private boolean outlasts(Machine machine, Ref object) {
        return machine.exposure.isOld(object)
                && !(machine.heap.header(object).origin() instanceof Outside origin
                        && !context.lessons.kept.has(origin));
    }

    private void note(Machine machine, Ref object, Slot slot) {
        Origin origin = machine.heap.header(object).origin();
        if (machine.heap == context.statics.heap) {
            return;
        }
        if (origin instanceof Outside outside && !(slot instanceof Slot.Hidden)) {
            context.notes.outside.add(outside);
        } else if (origin instanceof Origin.Singleton singleton
                && slot instanceof Member member
                && (singleton.holdsStatics()
                        || !machine.frames.get(0).code.method().isConstructor())) {
            context.notes.fields.add(member.field());
        }
    }

    private static String nameOf(Slot slot) {
        return slot instanceof Member member ? member.field().name() : "(array)" + slot.suffix();
    }
}
