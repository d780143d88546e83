package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.symbolic.Heap.Header;
import dev.polyinv.frontend.symbolic.Origin.Outside;
import dev.polyinv.frontend.symbolic.Value.Ref;
import dev.polyinv.model.Enclosure;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Finds the objects that a caller can get hold of, and so which of them an argument may be. */
public final class Callers {
    /** An object, or else all the rows that are reached through it. */
    private record Candidate(Header header, Ref object, boolean isRow) {}

    private final Context context;
    private final Map<Origin, String> names = new HashMap<>();

    Callers(Context context) {
        this.context = context;
    }

    /** An assumption says that these two share nothing. */
    public void assumeApart(Machine machine, Ref a, Ref b) {
        Set<Ref> behindA = machine.heap.reachable(List.of(a), object -> !object.equals(b));
        Set<Ref> behindB = machine.heap.reachable(List.of(b), object -> !behindA.contains(object));
        behindA.forEach(one -> behindB.forEach(other -> machine.path.sameness.put(Set.of(one, other), false)));
    }

    /** Learns what the objects that a method has just been given may be. Their assumptions are in force. */
    public void enter(Machine machine, Method method) {
        List<Candidate> outside = fromOutside(machine);
        List<Candidate> given = outside.stream()
                .filter(each -> !machine.exposure.isOld(each.object)
                        && ((Outside) each.header.origin()).method().equals(method))
                .toList();
        if (!given.isEmpty()) {
            List<Candidate> reached = new ArrayList<>(outside);
            withinReach(machine, method, outside, given).forEach(object -> reached.add(candidate(machine, object)));
            given.forEach(one -> reached.forEach(other -> pair(machine, one, other)));
        }
    }

    /** A call has returned, and its caller has these values: the result and the arguments. */
    public void leave(Machine machine, Method method, Collection<Value> values) {
        Set<Ref> held = machine.heap.reachable(
                values, object -> !(machine.heap.header(object).origin() instanceof Origin.Singleton));
        held.removeIf(object -> machine.heap.header(object).isOutside()
                || context.statics.asEnum(machine, object).isPresent());
        if (held.isEmpty()) {
            return;
        }
        List<Value> roots = new ArrayList<>(context.lessons.statics.all());
        receiver(machine).ifPresent(roots::add);
        Set<Ref> state = machine.heap.reachable(roots);
        for (Ref object : held) {
            Origin origin = machine.heap.header(object).origin();
            if (state.contains(object) || Heap.isShared(object)) {
                context.lessons.handedOut.learn(origin);
                if (context.environment.isClassInvariant()) {
                    context.lessons.lose(
                            origin,
                            new Gap(
                                    "state that is handed out",
                                    method.line(),
                                    method + " hands out a part of the state, which its caller may then write",
                                    "Hand out a copy, or state the property of one step method."));
                }
            }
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
                context.lessons.rows.all().stream()
                        .filter(row -> row.origin() instanceof Outside each
                                && each.method().equals(origin.method())
                                && each.name().startsWith(origin.name() + "[]"))
                        .forEach(row -> found.add(new Candidate(row, object, true)));
            }
        }
        return found;
    }

    /** The code's own objects that a caller may have. An object under construction is out of reach. */
    private Set<Ref> withinReach(Machine machine, Method method, List<Candidate> outside, List<Candidate> given) {
        Set<Ref> reached = new LinkedHashSet<>(
                machine.heap.reachable(outside.stream().map(Candidate::object).toList()));
        List<Map.Entry<Field, Ref>> fields = new ArrayList<>(context.lessons.staticReferences.all());
        receiver(machine).filter(object -> !method.isConstructor()).ifPresent(receiver -> {
            reached.add(receiver);
            names.put(machine.heap.header(receiver).origin(), Supplies.RECEIVER);
            machine.heap.cells(receiver).forEach((slot, value) -> {
                if (slot instanceof Slot.Member member && value instanceof Ref object) {
                    fields.add(Map.entry(member.field(), object));
                }
            });
        });
        for (Map.Entry<Field, Ref> field : fields) {
            for (Ref object : machine.heap.reachable(List.of(field.getValue()))) {
                Header header = machine.heap.header(object);
                if (!(header.origin() instanceof Outside origin
                        && origin.method().equals(method))) {
                    names.putIfAbsent(
                            header.origin(),
                            field.getKey().isStatic()
                                    ? field.getKey().toString()
                                    : "this." + field.getKey().name());
                }
                if (given.stream().anyMatch(one -> fit(one.header, header))
                        && (context.lessons.handedOut.has(header.origin())
                                || context.environment.isWithinReach(field.getKey()))) {
                    reached.add(object);
                }
            }
        }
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
            context.lessons.aliases.learn(pair);
            context.lessons.aliased.learn(pair.get(0));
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
        return context.lessons.lost(machine.heap.header(a).origin()).isEmpty()
                && context.lessons.lost(machine.heap.header(b).origin()).isEmpty()
                && machine.heap.cells(a).entrySet().stream()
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
        return fit(given.type(), other.type(), !other.isOutside());
    }

    private boolean fit(String declared, String other, boolean isExact) {
        Program program = context.program;
        if (declared.startsWith("[") && other.startsWith("[")) {
            Type a = Elements.elementType(declared);
            Type b = Elements.elementType(other);
            return a.equals(b)
                    || (a.getSort() >= Type.ARRAY
                            && b.getSort() >= Type.ARRAY
                            && fit(a.getInternalName(), b.getInternalName(), isExact));
        }
        return program.ancestry(other).contains(declared)
                || (!isExact
                        && (program.ancestry(declared).contains(other)
                                || program.has(declared, Opcodes.ACC_INTERFACE)
                                || program.has(other, Opcodes.ACC_INTERFACE)));
    }

    private static Candidate candidate(Machine machine, Ref object) {
        return new Candidate(machine.heap.header(object), object, false);
    }

    private static Optional<Ref> receiver(Machine machine) {
        return Optional.ofNullable(machine.roots().get(Supplies.RECEIVER))
                .filter(Ref.class::isInstance)
                .map(Ref.class::cast);
    }
}
