package dev.polyinv.frontend.heap;

import com.google.common.base.Suppliers;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.machine.Heap;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.Enclosure;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Finds the objects that a caller can get hold of, and so which of them an argument may be. */
public final class Callers {
    /** An object, or else all the rows that are reached through it. */
    private record Candidate(Header header, Ref object, boolean isRow) {}

    private final Workspace workspace;
    private final Statics statics;
    private final Map<Origin, String> names = new HashMap<>();

    Callers(Workspace workspace, Statics statics) {
        this.statics = statics;
        this.workspace = workspace;
    }

    /** An assumption says that these two share nothing. */
    public void assumeApart(Machine machine, Ref a, Ref b) {
        Set<Ref> behindA = machine.heap.reachable(List.of(a), object -> !object.equals(b));
        Set<Ref> behindB = machine.heap.reachable(List.of(b), object -> !behindA.contains(object));
        behindA.forEach(one -> behindB.forEach(other -> machine.path.sameness.put(Set.of(one, other), false)));
    }

    /** Learns what the objects that a method has just been given may be. Their assumptions are in force. */
    public void enter(Machine machine, Method method) {
        List<Candidate> outside = machine.isConcrete() ? List.of() : fromOutside(machine);
        List<Candidate> given = outside.stream()
                .filter(each -> !machine.progress.isOld(each.object)
                        && ((Outside) each.header.origin()).method().equals(method))
                .toList();
        if (!given.isEmpty()) {
            List<Candidate> reached = new ArrayList<>(outside);
            withinReach(machine, method, outside).forEach(object -> reached.add(candidate(machine, object)));
            given.forEach(one -> reached.forEach(other -> pair(machine, one, other)));
        }
    }

    /** A call has ended, and its caller has these values: the result or the exception, and the arguments. */
    public void leave(Machine machine, Method method, Collection<Value> values) {
        // The caller looks into its own objects and into new arrays. What it can do with anything else is for the
        // effects analysis.
        List<Value> roots = new ArrayList<>(workspace.precision().statics.all());
        machine.receiver().ifPresent(roots::add);
        Supplier<Set<Ref>> state = Suppliers.memoize(() -> machine.heap.reachable(roots));
        Predicate<Ref> isState = object -> Heap.isShared(object) || state.get().contains(object);
        Predicate<Ref> isOpen = object -> machine.heap.header(object).isOutside()
                || (machine.heap.header(object).isArray() && !isState.test(object));
        List<Value> held = new ArrayList<>(values);
        machine.heap
                .reachable(values, isOpen)
                .forEach(object -> held.addAll(machine.heap.cells(object).values()));
        for (Value value : held) {
            if (value instanceof Ref object
                    && !isOpen.test(object)
                    && !machine.receiver().equals(Optional.of(object))) {
                Set<Ref> behind = machine.heap.reachable(List.of(object));
                Header header = machine.heap.header(object);
                if (behind.stream().anyMatch(isState)) {
                    workspace.footprint().handOut(header, method);
                } else {
                    workspace.footprint().leaveWithCaller(header);
                }
            }
        }
    }

    /** The input that stands for an assumed result may be what the method really returns, and so may all that they lead to. */
    public void mayBeTheSame(Machine machine, Value standIn, Value real) {
        for (Ref one : machine.isConcrete() ? Set.<Ref>of() : machine.heap.reachable(List.of(standIn))) {
            machine.heap
                    .reachable(List.of(real))
                    .forEach(other -> pair(machine, candidate(machine, one), candidate(machine, other)));
        }
    }

    /** Code that isn't followed has returned this, so it may be any object that such code can get hold of. */
    public void mayBeAnyKnown(Machine machine, Value result) {
        if (result instanceof Ref standIn) {
            Set<Ref> own = machine.heap.reachable(List.of(standIn));
            statics.objects(machine)
                    .filter(object -> !own.contains(object))
                    .filter(object -> {
                        Header header = machine.heap.header(object);
                        return header.origin() instanceof Outside origin
                                ? !origin.name().contains("()")
                                : workspace.effects().isWithinReach(header)
                                        || workspace
                                                .effects()
                                                .unseenWrite(header)
                                                .isPresent();
                    })
                    .toList()
                    .forEach(object -> mayBeTheSame(machine, standIn, object));
        }
    }

    /** As an assumption would write it, for an object of the state. */
    Optional<String> nameOf(Origin origin) {
        return Optional.ofNullable(names.get(origin));
    }

    private List<Candidate> fromOutside(Machine machine) {
        List<Candidate> found = new ArrayList<>();
        for (Ref object : machine.heap.objects().toList()) {
            if (machine.heap.header(object).origin() instanceof Outside origin
                    && !origin.name().contains("()")) {
                found.add(candidate(machine, object));
                workspace.precision().rows.all().stream()
                        .filter(row -> row.origin() instanceof Outside each
                                && each.method().equals(origin.method())
                                && each.name().startsWith(origin.name() + "[]"))
                        .forEach(row -> found.add(new Candidate(row, object, true)));
            }
        }
        return found;
    }

    /** The code's own objects that a caller may have. An object under construction is out of reach. */
    private Set<Ref> withinReach(Machine machine, Method method, List<Candidate> outside) {
        Set<Ref> reached = new LinkedHashSet<>(
                machine.heap.reachable(outside.stream().map(Candidate::object).toList()));
        Map<Ref, String> starts = new LinkedHashMap<>();
        workspace.precision().reachedStatics.all().forEach(object -> starts.put(object, statics.nameOf(object)));
        machine.receiver().filter(object -> !method.isConstructor()).ifPresent(receiver -> {
            reached.add(receiver);
            names.put(machine.heap.header(receiver).origin(), Machine.RECEIVER);
            machine.heap.cells(receiver).forEach((slot, value) -> {
                if (value instanceof Ref object) {
                    starts.putIfAbsent(object, Machine.RECEIVER + slot.suffix());
                }
            });
        });
        starts.forEach((start, name) -> machine.heap.reachable(List.of(start)).forEach(object -> {
            Header header = machine.heap.header(object);
            if (!(header.origin() instanceof Outside origin && origin.method().equals(method))) {
                names.putIfAbsent(header.origin(), name);
            }
            if (workspace.effects().isWithinReach(header)) {
                reached.add(object);
            }
        }));
        reached.removeIf(object -> machine.heap.header(object).isOutside());
        return reached;
    }

    /** If two objects are one, so are those that they refer to, however private. */
    private void pair(Machine machine, Candidate given, Candidate other) {
        boolean objects = !given.isRow && !other.isRow;
        if (given.equals(other)
                || !fit(given.header, other.header)
                || (!given.object.equals(other.object)
                        && machine.path.sameness.containsKey(Set.of(given.object, other.object)))
                || (objects && differ(machine, given.object, other.object))) {
            return;
        }
        for (List<Origin> pair : List.of(
                List.of(given.header.origin(), other.header.origin()),
                List.of(other.header.origin(), given.header.origin()))) {
            workspace.precision().aliases.learn(pair);
            workspace.precision().aliased.learn(pair.get(0));
        }
        if (!other.isRow) {
            for (Candidate inner : fromOutside(machine)) {
                machine.heap.cells(other.object).forEach((slot, value) -> {
                    if (value instanceof Ref object && isBehind(inner, given, slot)) {
                        pair(machine, inner, candidate(machine, object));
                    }
                });
            }
        }
    }

    private static boolean isBehind(Candidate inner, Candidate outer, Slot slot) {
        Outside origin = (Outside) outer.header.origin();
        return inner.header.origin().equals(origin.then(slot.suffix()))
                || (slot instanceof Slot.Element && inner.header.origin().equals(origin.then("[]")));
    }

    /** Whether some cell is known to have different values in the two. */
    private boolean differ(Machine machine, Ref a, Ref b) {
        return machine.heap.cells(a).entrySet().stream()
                .filter(cell -> Stream.of(a, b)
                        .allMatch(each -> workspace
                                .lost(machine.heap.header(each), cell.getKey())
                                .isEmpty()))
                .anyMatch(cell -> cell.getValue() instanceof Term x
                        && machine.heap.get(b, cell.getKey()).orElse(null) instanceof Term y
                        && areDisjoint(
                                machine.path.ranges().of(x),
                                machine.path.ranges().of(y)));
    }

    private static boolean areDisjoint(Enclosure a, Enclosure b) {
        return !(a.mayBeNaN() && b.mayBeNaN()) && a.range().intersect(b.range()).isEmpty();
    }

    /** Whether one object can have both types. The first is only a declared one. */
    private boolean fit(Header given, Header other) {
        return fit(given.type(), other.type(), Types.isExact(workspace.program(), other));
    }

    private boolean fit(String declared, String other, boolean isExact) {
        Program program = workspace.program();
        if (declared.startsWith("[") && other.startsWith("[")) {
            Type a = Type.getType(declared.substring(1));
            Type b = Type.getType(other.substring(1));
            return a.equals(b)
                    || (a.getSort() >= Type.ARRAY
                            && b.getSort() >= Type.ARRAY
                            && fit(a.getInternalName(), b.getInternalName(), isExact));
        }
        return program.isSubtype(other, declared)
                || (!isExact
                        && (program.isSubtype(declared, other)
                                || program.has(declared, Opcodes.ACC_INTERFACE)
                                || program.has(other, Opcodes.ACC_INTERFACE)));
    }

    private static Candidate candidate(Machine machine, Ref object) {
        return new Candidate(machine.heap.header(object), object, false);
    }
}
