package dev.polyinv.frontend.heap;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.machine.CallProgress;
import dev.polyinv.frontend.machine.Heap;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Slot.Member;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.EnumTerm;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Static fields and enum constants. Each initialiser runs once, into a heap that all paths share. When it runs on the JVM
 * isn't known, so it reads as unknown whatever could depend on that. A shared object becomes part of the state only once
 * something writes it.
 */
public final class Statics {
    /** Runs the initialiser that a machine has started, and gives the machines that return. */
    public interface Runner {
        List<Machine> run(Machine start);
    }

    /** The static field through which a shared object was first reached, and the name that it has by that way. */
    private record Home(Field field, String name) {}

    private final Heap heap = new Heap(null);
    private final Workspace workspace;
    private final Runner runner;
    private final Map<String, Ref> holders = new HashMap<>();
    private final Map<Ref, Home> homes = new HashMap<>();
    private final Map<String, Initialisation> running = new HashMap<>();

    Statics(Workspace workspace, Runner runner) {
        this.workspace = workspace;
        this.runner = runner;
    }

    /** A machine with no objects of its own, and no frames. */
    public Machine blank(Path path) {
        return new Machine(new Heap(heap), path, new CallProgress(0, false));
    }

    /** The objects of a machine, and the shared ones. */
    Stream<Ref> objects(Machine machine) {
        return Stream.concat(machine.heap.objects(), heap.objects()).distinct();
    }

    /** The object that holds the static fields of a class, which is initialised if it wasn't. */
    public Ref holder(String type) {
        Ref holder = holders.get(type);
        if (holder == null) {
            holder = heap.allocate(new Header(type, new Origin.Singleton(type, true)));
            holders.put(type, holder);
            Initialisation initialisation = new Initialisation(workspace, heap, holder);
            running.put(type, initialisation);
            initialisation.run(blank(new Path(workspace.terms())), runner);
            running.remove(type);
            findHomes(holder);
        }
        return holder;
    }

    /** Such as {@code Filter.TAPS}, or the name of its class for a holder. */
    public String nameOf(Ref shared) {
        Home home = homes.get(shared);
        return home != null ? home.name : Program.simpleName(heap.header(shared).type());
    }

    /** In the order of their ordinals. Empty if the type is no enum. */
    public List<Field> enumConstants(String type) {
        return workspace.program().fieldsOf(type).stream()
                .filter(field -> field.has(Opcodes.ACC_ENUM))
                .toList();
    }

    /** The same value by its ordinal, if it is a constant of an enum. */
    public Optional<EnumTerm> asEnum(Value value) {
        if (value instanceof Ref ref && Heap.isShared(ref)) {
            return Optional.ofNullable(homes.get(ref))
                    .map(Home::field)
                    .filter(field -> field.has(Opcodes.ACC_ENUM))
                    .filter(field ->
                            heap.get(holder(field.owner()), new Member(field)).equals(Optional.of(ref)))
                    .map(field -> new EnumTerm(
                            field.owner(), Term.of(enumConstants(field.owner()).indexOf(field))));
        }
        return value instanceof EnumTerm term ? Optional.of(term) : Optional.empty();
    }

    /** Turns an enum's ordinal into its constant, by cases. Other values stay as they are. */
    public Value settle(Machine machine, Value value) {
        if (!(value instanceof EnumTerm term)) {
            return value;
        }
        List<Field> constants = enumConstants(term.type());
        Field constant = constants.get(
                machine.choose(term.ordinal(), constants.size() - 1).orElse(constants.size() - 1));
        return read(machine, holder(term.type()), new Member(constant), constant.type());
    }

    Value read(Machine machine, Ref object, Slot slot, Type type) {
        Optional<Value> cell = machine.heap.get(object, slot);
        Storage storage = Storage.of(heap.header(object), slot);
        String initialised = machine.initialises;
        if (initialised != null && object.equals(holders.get(initialised)) && cell.isPresent()) {
            requireNonNull(running.get(initialised)).noteRead(machine, slot, cell.get());
            return cell.get();
        }
        Optional<Reason> doubt =
                initialised == null ? Optional.empty() : dependsOnTime(initialised, object, slot, storage);
        if (doubt.isPresent()) {
            return unknown(machine, object, slot, type, doubt.get());
        } else if (initialised == null) {
            if (!slot.isFinal()
                    && (workspace.effects().mayHaveChanged(storage)
                            || workspace.effects().betweenCalls().containsKey(storage))
                    && !machine.isConcrete()
                    && workspace.precision().statics.learn(object)) {
                throw new Precision.Restart();
            } else if ((storage.object().holdsStatics() || asEnum(object).isPresent())
                    && cell.orElse(null) instanceof Ref target
                    && Heap.isShared(target)
                    && asEnum(target).isEmpty()) {
                workspace.precision().reachedStatics.learn(target);
            }
        }
        boolean isState = initialised == null && workspace.precision().statics.has(object);
        return cell.map(value ->
                        isState ? value : slot.isFinal() ? once(machine, object, slot, value) : fresh(machine, value))
                .orElseGet(() -> unknown(
                        machine,
                        object,
                        slot,
                        type,
                        Obstacle.STATIC_NOT_CONSTANT.at(machine.line(), nameOf(object) + slot.suffix())));
    }

    /** An unknown constant is the same at each use on a path, so that a setting doubles the paths only once. */
    private Value once(Machine machine, Ref object, Slot slot, Value initial) {
        if (!(initial instanceof Input)) {
            return fresh(machine, initial);
        }
        String key = "(constant " + object.id() + " " + slot + ")";
        Value value = machine.path.recall(key).stream().findFirst().orElseGet(() -> fresh(machine, initial));
        machine.symbolicSteps++;
        machine.path.remember(key, value);
        return value;
    }

    /** A number that an initialiser has left unknown becomes an input of the path that reads it. */
    public Value fresh(Machine machine, Value initial) {
        if (Scalars.term(initial).orElse(null) instanceof Input unknown
                && unknown.reason().isPresent()) {
            machine.symbolicSteps++;
            return Scalars.withTerm(
                    initial,
                    machine.path.unknown(
                            unknown.name(),
                            unknown.type(),
                            unknown.range(),
                            unknown.reason().get()));
        }
        return initial;
    }

    /** Makes a shared object part of the state, or gives it up if another class's initialiser is the writer. */
    void beforeWrite(Machine machine, Ref object, Slot slot, Value value) {
        String initialised = machine.initialises;
        if (initialised == null) {
            workspace.precision().statics.learn(object);
        } else if (object.equals(holders.get(initialised))) {
            requireNonNull(running.get(initialised)).noteWrite(machine, slot, value);
        } else {
            workspace
                    .effects()
                    .lose(
                            heap.header(object),
                            Obstacle.INITIALISER_WRITES.at(
                                    0, Program.simpleName(initialised), "`" + nameOf(object) + slot.suffix() + "`"));
        }
    }

    /** Why an initialiser may find something else in the state of another class than that class's initialiser left. */
    private Optional<Reason> dependsOnTime(String initialised, Ref object, Slot slot, Storage storage) {
        Home home = homes.get(object);
        String owner = home != null ? home.field.owner() : storage.object().type();
        if (storage.field()
                .filter(Field::isStatic)
                .filter(Field::isFinal)
                .flatMap(workspace.program()::constantOf)
                .isPresent()) {
            return Optional.empty();
        } else if (running.containsKey(owner) || workspace.effects().mayInitialise(owner, initialised)) {
            return Optional.of(
                    Obstacle.INITIALISER_CYCLE.at(0, Program.simpleName(initialised), Program.simpleName(owner)));
        }
        storage.field()
                .filter(Field::isStatic)
                .ifPresent(field -> workspace.footprint().name(field, false));
        return !slot.isFinal() && workspace.effects().isEverWritten(storage)
                ? Optional.of(Obstacle.INITIALISER_READS.at(
                        0, Program.simpleName(initialised), nameOf(object) + slot.suffix()))
                : Optional.empty();
    }

    private Value unknown(Machine machine, Ref object, Slot slot, Type type, Reason reason) {
        machine.symbolicSteps++;
        return machine.path.unknown(nameOf(object) + slot.suffix(), type, reason);
    }

    private void findHomes(Ref holder) {
        Deque<Ref> pending = new ArrayDeque<>(List.of(holder));
        while (!pending.isEmpty()) {
            Ref object = pending.removeFirst();
            heap.cells(object).forEach((slot, value) -> {
                if (value instanceof Ref next && !homes.containsKey(next)) {
                    Field field =
                            object.equals(holder) ? ((Member) slot).field() : requireNonNull(homes.get(object)).field;
                    homes.put(next, new Home(field, nameOf(object) + slot.suffix()));
                    pending.addLast(next);
                    if (object.equals(holder) && field.has(Opcodes.ACC_ENUM)) {
                        workspace.footprint().addEnumConstant(heap.header(next));
                    }
                }
            });
        }
    }
}
