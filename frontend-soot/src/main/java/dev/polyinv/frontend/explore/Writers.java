package dev.polyinv.frontend.explore;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.FieldUses;
import dev.polyinv.frontend.code.FieldUses.Use;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.symbolic.Context;
import dev.polyinv.frontend.symbolic.Heap;
import dev.polyinv.frontend.symbolic.Machine;
import dev.polyinv.frontend.symbolic.Notes;
import dev.polyinv.frontend.symbolic.Origin.Outside;
import dev.polyinv.frontend.symbolic.Slot;
import dev.polyinv.frontend.symbolic.Value;
import dev.polyinv.frontend.symbolic.Value.Ref;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Knows which methods may write a field, besides those that a plan calls. */
final class Writers {

    private final Plan plan;
    private final FieldUses uses;
    private final Map<List<Object>, Boolean> changeable = new HashMap<>();
    private final Map<Field, List<Method>> others = new HashMap<>();

    private final Map<Field, Boolean> withinReach = new HashMap<>();

    Writers(Plan plan, FieldUses uses) {
        this.plan = plan;
        this.uses = uses;
    }

    List<Method> others(Field field) {
        return others.computeIfAbsent(
                field, key -> uses.entriesThat(FieldUses.WRITES, field, plan.type(), Set.copyOf(plan.calls())));
    }

    List<Method> leakers(Field field) {
        return uses.entriesThat(Set.of(Use.LEAKS, Use.MOVES), field, plan.type(), Set.of());
    }

    /** Whether any class can read the field, or code that is at hand gives away or passes in what it refers to. */
    boolean isWithinReach(Program program, Field field) {
        return withinReach.computeIfAbsent(
                field,
                key -> isGivenAway(program, field)
                        || (uses.methodsNear(field.owner()).stream()
                                        .anyMatch(
                                                method -> uses.of(method, field).contains(Use.MOVES))
                                && program.fieldsOf(field.owner()).stream()
                                        .anyMatch(other -> other.isReference() && isGivenAway(program, other))));
    }

    private boolean isGivenAway(Program program, Field field) {
        if (field.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)) {
            return true;
        }
        Stream<Method> neighbours = field.has(Opcodes.ACC_PRIVATE)
                ? Stream.empty()
                : program.inPackageOf(field.owner()).stream().flatMap(type -> program.methodsOf(type).stream());
        return Stream.concat(uses.methodsNear(field.owner(), plan.type()).stream(), neighbours)
                .filter(method -> uses.mentions(method, field))
                .anyMatch(method -> (uses.of(method, field).contains(Use.LEAKS) && !method.isInitializer())
                        || uses.closure(method, Set.of()).stream().skip(1).anyMatch(plan.calls()::contains));
    }

    /** Refuses where code that is at hand writes the state in a way that no path has followed. */
    void requireCovered(Program program, Notes notes) {
        for (Field field : notes.fields) {
            if (field.has(Opcodes.ACC_SYNTHETIC)
                    || program.isJdk(field.owner())
                    || (field.isFinal() && !field.isReference())) {
                continue;
            }
            if (plan.form() == Plan.Form.CLASS) {
                Stream.concat(
                                others(field).stream().filter(method -> !notes.inlined.contains(method)),
                                strangers(field))
                        .findFirst()
                        .ifPresent(method -> {
                            throw new Refusal(
                                    "state written from outside its object",
                                    method.line(),
                                    method + " writes `" + field
                                            + "`, and not as a method of the object that it belongs to",
                                    "Make that a method of the object, or state the property of one step method.");
                        });
            }

            if (!field.isFlag()) {
                notes.callbacks.forEach(
                        (call, line) -> refuseCallback(call, line, field, writerBehind(program, call, field)));
                notes.inheritedCalls.forEach((call, line) -> refuseCallback(
                        call,
                        line,
                        field,
                        others(field).stream()
                                .filter(method -> overridesTheJdk(program, method))
                                .findFirst()));
            }
        }
    }

    private static void refuseCallback(Reference call, int line, Field field, Optional<Method> writer) {
        if (writer.isPresent()) {
            throw new Refusal(
                    "callback that may write the state",
                    line,
                    "`" + call + "` may lead to " + writer.get() + ", which writes `" + field + "`",
                    "Make the target of the call certain, or keep the state in a local or a private instance field.");
        }
    }

    private static boolean overridesTheJdk(Program program, Method method) {
        return program.ancestry(method.owner()).stream()
                .filter(type -> program.isJdk(type) && !type.equals("java/lang/Object"))
                .anyMatch(type -> program.resolve(type, method.name(), method.descriptor())
                        .isPresent());
    }

    /** The methods that write the field of an object that they are given, or have made. */
    private Stream<Method> strangers(Field field) {
        return uses.methodsNear(field.owner(), plan.type()).stream()
                .filter(method -> uses.of(method, field).contains(Use.OF_ANOTHER))
                .filter(method -> !Collections.disjoint(uses.of(method, field), FieldUses.WRITES))
                .filter(method ->
                        method.owner().equals(field.owner()) && !method.name().startsWith("access$"));
    }

    /** Any code can call the setter of a static field. To write another, a known implementation has to be the callee. */
    private Optional<Method> writerBehind(Program program, Reference callback, Field field) {
        List<Method> writers = others(field);
        if (writers.isEmpty() && field.has(Opcodes.ACC_PRIVATE)) {
            return Optional.empty();
        } else if (field.isStatic() && !writers.isEmpty()) {
            return Optional.of(writers.get(0));
        }
        Set<Method> covered = Set.copyOf(plan.calls());
        return Stream.concat(Stream.of(callback.owner()), program.subtypes(callback.owner()).stream())
                .filter(type -> !program.isJdk(type))
                .flatMap(type -> program.resolve(type, callback.name(), callback.descriptor()).stream())
                .filter(method -> !covered.contains(method))
                .filter(method -> uses.closure(method, covered).stream()
                        .anyMatch(callee -> !callee.isInitializer()
                                && !Collections.disjoint(uses.of(callee, field), FieldUses.WRITES)))
                .findFirst();
    }

    boolean keepsItsValue(Slot slot) {
        return slot.isFinal()
                || (slot instanceof Slot.Member member
                        && uses.entriesThat(Set.of(Use.ASSIGNS), member.field(), plan.type(), Set.of())
                                .isEmpty());
    }

    /** Whether earlier calls may have written a field, or what is behind it. One that never returns wasn't earlier. */
    boolean mayHaveChanged(Field field, boolean contents) {
        Set<Method> endless =
                plan.calls().stream().filter(method -> !method.mayReturn()).collect(Collectors.toSet());
        Set<Use> wanted = Set.of(contents ? Use.CHANGES_CONTENTS : Use.ASSIGNS);
        return !field.has(Opcodes.ACC_SYNTHETIC)
                && changeable.computeIfAbsent(
                        List.of(field, contents),
                        key -> !uses.entriesThat(wanted, field, plan.type(), endless)
                                .isEmpty());
    }

    /** Frees all in a newly constructed receiver that calls since then may have changed. */
    void forgetChangeable(Context context, Machine machine, Ref receiver) {
        forget(context, machine, receiver, "", new HashSet<>(List.of(receiver)));
    }

    private void forget(Context context, Machine machine, Ref object, String name, Set<Ref> seen) {
        Heap.Header header = machine.heap().header(object);
        for (Map.Entry<Slot, Value> cell :
                List.copyOf(machine.heap().cells(object).entrySet())) {
            Slot slot = cell.getKey();
            String path = name.isEmpty() ? slot.suffix().substring(1) : name + slot.suffix();
            Field field = slot instanceof Slot.Member member ? member.field() : null;
            // Within an object that is changed through a field, any code may write what isn't private.
            boolean assigned = !slot.isFinal()
                    && (field == null
                            || mayHaveChanged(field, false)
                            || (!name.isEmpty() && !field.has(Opcodes.ACC_PRIVATE)));
            if (assigned) {
                Type type = field != null
                        ? field.type()
                        : Type.getType(header.type().substring(1));
                machine.heap()
                        .set(
                                object,
                                slot,
                                context.supplies()
                                        .supply(
                                                machine,
                                                new Outside(plan.calls().get(0), path),
                                                type));
            } else if (cell.getValue() instanceof Ref next
                    && !Heap.isShared(next)
                    && (field == null
                            || mayHaveChanged(field, true)
                            || (!name.isEmpty() && !field.has(Opcodes.ACC_PRIVATE)))
                    && seen.add(next)) {
                forget(context, machine, next, path, seen);
            }
        }
    }
}
