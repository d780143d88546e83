package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.effects.Effects;
import dev.polyinv.frontend.effects.Footprint.Phase;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.jdk.JdkTable;
import dev.polyinv.frontend.machine.Heap;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Slot.Element;
import dev.polyinv.frontend.value.Slot.Hidden;
import dev.polyinv.frontend.value.Slot.Member;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** Gets and sets single cells. One that other code may write gives an unknown value. */
public final class Cells {
    private final Workspace workspace;
    private final Statics statics;
    private final Supplies supplies;
    private final Exceptions exceptions;

    Cells(Workspace workspace, Statics statics, Supplies supplies, Exceptions exceptions) {
        this.workspace = workspace;
        this.statics = statics;
        this.supplies = supplies;
        this.exceptions = exceptions;
    }

    /** The value of a cell, with no effect on the run. */
    public Value peek(Machine machine, Ref object, Slot slot, Type type) {
        Header header = machine.heap.header(object);
        if (header.origin() instanceof Outside origin && !(slot instanceof Hidden)) {
            workspace.precision().read.learn(origin);
        }
        Optional<Reason> lost = rely(machine, object, slot);
        if (lost.isPresent()) {
            machine.symbolicSteps++;
            return machine.path.unknown(nameOf(slot), type, lost.get());
        } else if (Heap.isShared(object)) {
            return statics.read(machine, object, slot, type);
        }
        Optional<Value> cell = machine.heap.get(object, slot);
        if (cell.isEmpty() && header.origin() instanceof Outside origin) {
            boolean isBuffer = slot instanceof Element
                    && !machine.isConcrete()
                    && workspace.precision().buffers.has(origin);
            if (!machine.isConcrete()) {
                workspace.precision().use(origin, slot, type);
            }
            Value supplied = isBuffer
                    ? supplies.supply(machine, origin.then("[]"), type)
                    : supplies.supply(machine, origin, slot, type);
            workspace.set(machine, object, slot, supplied);
            return supplied;
        }
        return cell.orElseGet(() -> unknown(machine, object, slot.suffix(), type));
    }

    /** Sets a cell, with no effect on the run. */
    public void poke(Machine machine, Ref object, Slot slot, Value value) {
        if (Heap.isShared(object)) {
            statics.beforeWrite(machine, object, slot, value);
        }
        workspace.set(machine, object, slot, value);
    }

    /** Tells the effects analysis that a cell is used, and gives the reason if it isn't followed. */
    Optional<Reason> rely(Machine machine, Ref object, Slot slot) {
        if (slot instanceof Hidden) {
            return Optional.empty();
        }
        Effects effects = workspace.effects();
        Storage storage = Storage.of(machine.heap.header(object), slot);
        boolean isFinished = Heap.isShared(object) && !storage.object().type().equals(machine.initialises);
        boolean inCall = machine.initialises == null
                && (machine.frames.isEmpty() || workspace.client().calls().contains(machine.outermost()));
        workspace
                .footprint()
                .touch(
                        storage,
                        inCall ? Phase.IN_A_CALL : isFinished ? Phase.WHILE_ANOTHER_IS_MADE : Phase.WHILE_IT_IS_MADE);
        if (isFinished
                && machine.initialises == null
                && !machine.frames.isEmpty()
                && machine.outermost().isConstructor()) {
            workspace.footprint().useInConstructor(storage);
        }
        // A static initialiser runs only once, and a pass on a constant that isn't one could go far astray.
        if (!slot.isFinal() && ((storage.isVolatile() && inCall) || isFinished)) {
            effects.ask(storage);
        }
        if (storage.object().origin() instanceof Outside origin
                && (origin.isMany() || workspace.precision().buffers.has(origin))
                && !workspace.client().calls().contains(origin.method())
                && !slot.isFinal()
                && !machine.isConcrete()
                && effects.mayHaveChanged(storage)) {
            // It has no cell that could be freed, and a constructor's assumption no longer describes it.
            return Optional.of(Obstacle.OVERWRITTEN_BUFFER.at(machine.line(), origin.name()));
        }
        return slot.isFinal() ? Optional.empty() : effects.lost(storage);
    }

    /** Sets a cell as part of the run, which an exception or a callback may then see. */
    void store(Machine machine, Ref object, Slot slot, Type type, Value value) {
        Reason reentry = machine.progress.reentry;
        boolean outlasts = outlasts(machine, object);
        beforeWrite(machine, object);
        if (outlasts && reentry != null && type.getSort() >= Type.ARRAY) {
            throw reentry.refusal();
        }
        poke(
                machine,
                object,
                slot,
                outlasts && reentry != null ? machine.path.unknown(nameOf(slot), type, reentry) : value);
    }

    /** A write that a caller could see after an exception makes the runs that have thrown so far differ from this one. */
    void beforeWrite(Machine machine, Ref object) {
        if (!machine.frames.isEmpty()
                && (outlasts(machine, object)
                        || isClaimed(machine, object)
                        || (machine.progress.interrupted != null && hasJoinedTheState(machine, object)))) {
            exceptions.releaseInterrupted(machine);
            machine.progress.hasWritten = true;
        }
    }

    /** The elements of an array that the call puts in place of the caller's would go unchecked. */
    void refuseIfClaimed(Machine machine, Outside replaced) {
        if (workspace.environment().leadsToClaimed(replaced)) {
            throw Obstacle.REPLACED_OUTPUT.at(machine.line(), replaced.name()).refusal();
        }
    }

    boolean isClaimed(Machine machine, Ref object) {
        return machine.heap.header(object).origin() instanceof Outside origin
                && workspace.environment().isClaimed(origin);
    }

    private boolean hasJoinedTheState(Machine machine, Ref object) {
        return machine.heap
                .reachable(Stream.concat(
                                machine.roots.values().stream()
                                        .filter(root -> root instanceof Ref ref && outlasts(machine, ref)),
                                workspace.precision().statics.all().stream())
                        .toList())
                .contains(object);
    }

    /** Other code may have written any value there. */
    void forget(Machine machine, Ref object, Slot slot, Reason reason) {
        Type type = machine.heap.header(object).typeOf(slot);
        machine.symbolicSteps++;
        store(machine, object, slot, type, machine.path.unknown(nameOf(slot), type, reason));
    }

    /** Unmodelled code may keep this reference, and use it at any later time. */
    void giveAway(Machine machine, Value value, Reason reason) {
        if (value instanceof Ref object) {
            Header header = machine.heap.header(object);
            boolean isInert = machine.heap.cells(object).isEmpty()
                    && header.lambda().isEmpty()
                    && !header.isOutside()
                    && workspace.program().isJdk(header.type());
            if (workspace.effects().give(header, reason) && !isInert) {
                workspace.effects().updateIfCheap();
            }
        } else if (value instanceof Opaque opaque
                && (opaque.type().getSort() == Type.ARRAY
                        || !JdkTable.isLeaf(opaque.type().getInternalName()))) {
            workspace.footprint().writeBlindly(Optional.empty(), reason);
        }
    }

    /** Whether the object was there when the path started, and isn't one that a caller lends for one call. */
    boolean outlasts(Machine machine, Ref object) {
        return machine.progress.isOld(object)
                && !(machine.heap.header(object).origin() instanceof Outside origin
                        && !workspace.precision().kept.has(origin));
    }

    /** Something that is read from an object which isn't followed. */
    static Value unknown(Machine machine, Value object, String suffix, Type type) {
        machine.symbolicSteps++;
        Optional<Reason> known = object instanceof Opaque opaque ? opaque.reason() : Optional.empty();
        return machine.path.unknown(
                "(unknown object)" + suffix,
                type,
                known.orElseGet(
                        () -> Obstacle.UNKNOWN_OBJECT.at(machine.line(), "`" + suffix + "`" + machine.where())));
    }

    static String nameOf(Slot slot) {
        return slot instanceof Member member ? member.field().name() : "(array)" + slot.suffix();
    }
}
