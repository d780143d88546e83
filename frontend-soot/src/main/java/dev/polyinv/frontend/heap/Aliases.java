package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Supposition;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Path.Access;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.NumberType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Covers the runs in which two objects of the heap are really one, as {@link Callers} has found possible. A write to
 * one forks the path, and the copy makes each write to the other too. If nothing that matters reads it there, the copy
 * has the same effect as the original, and slicing drops it.
 */
public final class Aliases {
    private final Workspace workspace;
    private final Statics statics;
    private final Cells cells;
    private final Callers callers;
    private final Map<Outside, Reason> writtenAsAnother = new HashMap<>();

    Aliases(Workspace workspace, Statics statics, Cells cells, Callers callers) {
        this.statics = statics;
        this.cells = cells;
        this.callers = callers;
        this.workspace = workspace;
    }

    /** A field or an element is about to be written. */
    void write(Machine machine, Ref object, Slot slot, Type type, Value value) {
        for (Ref other :
                slot instanceof Slot.Peak || slot instanceof Slot.Part ? List.<Ref>of() : decide(machine, object)) {
            noteWrite(machine, other, slot);
            if (slot instanceof Slot.Element element && !isBuffer(machine, other)) {
                noteIfClaimed(machine, other, Term.of(element.index()), value);
            }
            if (slot instanceof Slot.Element element
                    && machine.heap.get(other, slot).isEmpty()) {
                if (isBuffer(machine, other)
                        || machine.heap.get(other, new Slot.Peak()).isPresent()) {
                    writeAt(machine, object, other, Term.of(element.index()), value);
                }
            } else if (machine.heap.get(other, slot).isPresent()) {
                cells.store(machine, other, slot, type, value);
            }
        }
    }

    /** An array is about to be written at a changing index. */
    void writeAt(Machine machine, Ref array, Term index, Value value) {
        decide(machine, array).forEach(other -> writeAt(machine, array, other, index, value));
    }

    /** Unmodelled code may write the object now. */
    void escape(Machine machine, Ref object) {
        Header header = machine.heap.header(object);
        // A reference that is declared too widely to reach a field is taken for the listener or the key that it seems.
        boolean reachesFields = header.isArray()
                || !(workspace.program().isJdk(header.type())
                        || workspace.program().has(header.type(), Opcodes.ACC_INTERFACE));
        if (reachesFields || header.isOutside()) {
            candidates(machine, object).stream()
                    .filter(other -> reachesFields
                            || machine.heap.header(other).container().isPresent())
                    .forEach(other -> spoil(machine, object, other));
        }
    }

    /** Unmodelled code may keep the object, and so has whatever part of the state it is. */
    void giveAway(Machine machine, Ref object) {
        if (machine.heap.header(object).isArray()) {
            candidates(machine, object).stream()
                    .filter(other -> !machine.heap.header(other).isOutside())
                    .forEach(other -> cells.giveAway(
                            machine, other, reason(machine, nameOf(machine, object), nameOf(machine, other))));
        }
        escape(machine, object);
    }

    /** The objects that are this one on this path. It forks, so it must come before the statement changes anything. */
    public List<Ref> decide(Machine machine, Ref object) {
        List<Ref> candidates = candidates(machine, object);
        if (candidates.size() > Limits.ALIASES) {
            candidates.forEach(other -> spoil(machine, object, other));
            return List.of();
        }
        for (Ref other : candidates) {
            Set<Ref> pair = Set.of(object, other);
            if (!machine.path.sameness.containsKey(pair)) {
                Machine same = machine.fork();
                same.path.sameness.put(pair, true);
                String a = nameOf(machine, object);
                String b = nameOf(machine, other);
                workspace
                        .notes()
                        .suppositions
                        .putIfAbsent(
                                same.suppose(a + " == " + b), new Supposition.Aliasing(withoutRow(a), withoutRow(b)));
                machine.path.sameness.put(pair, false);
            }
        }
        return candidates.stream()
                .filter(other -> !areApart(machine, object, other))
                .toList();
    }

    /** The code has compared two references and found them different, which stays so through its loops. */
    public void tellApart(Machine machine, Ref a, Ref b) {
        Ref holder = machine.heap.header(a).isOutside()
                        && (a.id() > b.id() || !machine.heap.header(b).isOutside())
                ? a
                : b;
        Ref other = holder.equals(a) ? b : a;
        if (workspace.precision().aliases.has(List.of(originOf(machine, a), originOf(machine, b)))) {
            machine.heap.set(holder, Slot.Hidden.apartFrom(nameOf(machine, other)), other);
        }
    }

    /** Why a buffer may hold what the code has written, if that was under another name. */
    Optional<Reason> writtenAsAnother(Outside buffer) {
        return Optional.ofNullable(writtenAsAnother.get(buffer));
    }

    /** The objects that may be this one, and in which a write would show. A row that may be it is given up. */
    private List<Ref> candidates(Machine machine, Ref object) {
        Origin origin = originOf(machine, object);
        if (machine.isConcrete() || !workspace.precision().aliased.has(origin)) {
            return List.of();
        }
        for (Header row : workspace.precision().rows.all()) {
            if (workspace.precision().aliases.has(List.of(origin, row.origin()))) {
                workspace
                        .effects()
                        .lose(row, reason(machine, nameOf(machine, object), ((Outside) row.origin()).name()));
            }
        }
        return statics.objects(machine)
                .filter(other -> !other.equals(object)
                        && workspace.precision().aliases.has(List.of(origin, originOf(machine, other)))
                        && !workspace.effects().isLost(machine.heap.header(other))
                        && !areApart(machine, object, other)
                        && wouldShowWrite(machine, other))
                .toList();
    }

    private void noteIfClaimed(Machine machine, Ref array, Term index, Value value) {
        if (cells.isClaimed(machine, array)) {
            cells.beforeWrite(machine, array);
            machine.path.add(new Access((Outside) originOf(machine, array), array, index, value, true));
        }
    }

    private boolean wouldShowWrite(Machine machine, Ref object) {
        if (cells.isClaimed(machine, object)) {
            return true;
        } else if (originOf(machine, object) instanceof Outside origin
                && !workspace.precision().read.has(origin)) {
            return false;
        }
        return isBuffer(machine, object)
                || machine.heap.cells(object).keySet().stream().anyMatch(slot -> !slot.isFinal());
    }

    private boolean areApart(Machine machine, Ref a, Ref b) {
        return !machine.path.sameness.getOrDefault(Set.of(a, b), true)
                || isKnownApart(machine, a, b)
                || isKnownApart(machine, b, a);
    }

    /** By a test in the code, or since the code has made the other object after it was given the first. */
    private boolean isKnownApart(Machine machine, Ref given, Ref other) {
        return originOf(machine, given) instanceof Outside origin
                && (machine.heap
                                .get(given, Slot.Hidden.apartFrom(nameOf(machine, other)))
                                .equals(Optional.of(other))
                        || (!origin.isMany()
                                && originOf(machine, other) instanceof Origin.Site
                                && !machine.progress.isOld(other)
                                && other.id() > given.id()));
    }

    private void writeAt(Machine machine, Ref array, Ref other, Term index, Value value) {
        if (isBuffer(machine, other) && originOf(machine, other) instanceof Outside buffer) {
            writtenAsAnother.putIfAbsent(buffer, reason(machine, nameOf(machine, array), buffer.name()));
            cells.beforeWrite(machine, other);
            machine.path.add(new Access(buffer, other, index, value, true));
        } else {
            spoil(machine, array, other);
        }
    }

    /** Nothing is known any more of what the other object holds. */
    private void spoil(Machine machine, Ref object, Ref other) {
        Header header = machine.heap.header(other);
        Reason reason = reason(machine, nameOf(machine, object), nameOf(machine, other));
        if (!holdsNumbers(header)) {
            workspace.effects().lose(header, reason);
            cells.giveAway(machine, other, reason);
            return;
        }
        Type type = header.elementType();
        if (isBuffer(machine, other) || cells.isClaimed(machine, other)) {
            Term anywhere = machine.path.unknown("(index)", NumberType.INT, Path.rangeOf(Type.INT_TYPE), reason);
            Value anything = machine.path.unknown("(alias)[]", type, reason);
            if (isBuffer(machine, other)) {
                writeAt(machine, object, other, anywhere, anything);
            } else {
                noteIfClaimed(machine, other, anywhere, anything);
            }
        }
        for (Slot slot : List.copyOf(machine.heap.cells(other).keySet())) {
            if (!slot.isFinal()) {
                noteWrite(machine, other, slot);
                cells.forget(machine, other, slot, reason);
            }
        }
    }

    /** The next call of a loop method finds what this one has written under another name. */
    private void noteWrite(Machine machine, Ref other, Slot slot) {
        if (workspace.form() == Usage.LOOP && cells.outlasts(machine, other)) {
            Storage storage = Storage.of(machine.heap.header(other), slot);
            workspace.notes().written.add(storage);
            if (workspace.client().calls().get(0).mayReturn()) {
                workspace.effects().noteEarlierWrite(storage);
            }
        }
    }

    private static Reason reason(Machine machine, String written, String other) {
        return Obstacle.ALIASING.at(machine.line(), written, other, withoutRow(written), withoutRow(other));
    }

    private static String withoutRow(String name) {
        return name.replaceFirst("\\[].*", "");
    }

    private String nameOf(Machine machine, Ref object) {
        Header header = machine.heap.header(object);
        return callers.nameOf(header.origin())
                .orElse(
                        header.origin() instanceof Outside outside
                                ? outside.name()
                                : Program.simpleName(header.type()));
    }

    private boolean isBuffer(Machine machine, Ref object) {
        return originOf(machine, object) instanceof Outside origin
                && workspace.precision().buffers.has(origin);
    }

    private static boolean holdsNumbers(Header header) {
        return header.isArray() && header.elementType().getSort() < Type.ARRAY;
    }

    private static Origin originOf(Machine machine, Ref object) {
        return machine.heap.header(object).origin();
    }
}
