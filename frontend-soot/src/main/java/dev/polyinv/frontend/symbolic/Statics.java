package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.symbolic.Slot.Member;
import dev.polyinv.frontend.symbolic.Term.Constant;
import dev.polyinv.frontend.symbolic.Value.EnumTerm;
import dev.polyinv.frontend.symbolic.Value.Ref;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Static fields and enum constants. Each initialiser runs once, into a heap that all paths share, as if before the
 * program starts. That is right as long as initialisers and the program leave each other's mutable state alone, which is
 * checked. A shared object becomes part of the state only once the program writes it.
 */
public final class Statics {
    /** The static field through which a shared object was first reached, and the name that it has by that way. */
    public record Home(Field field, String name) {}

    final Heap heap = new Heap(null);
    final Budget budget = new Budget(Limits.INITIALISER_STATEMENTS);

    private final Context context;
    private final Map<String, Ref> holders = new HashMap<>();
    private final Map<String, Gap> failures = new HashMap<>();
    private final Map<Ref, Home> homes = new HashMap<>();
    private final Deque<String> initialising = new ArrayDeque<>();
    private final Set<Ref> finished = new HashSet<>();
    private final Set<Ref> readByOtherInitialisers = new HashSet<>();

    Statics(Context context) {
        this.context = context;
    }

    /** The object that holds the static fields of a class, which is initialised if it wasn't. */
    public Ref holder(String type) {
        Ref holder = holders.get(type);
        if (holder == null) {
            holder = heap.allocate(new Heap.Header(type, new Origin.Singleton(type, true)));
            holders.put(type, holder);
            initialise(type, holder);
        }
        return holder;
    }

    /** Empty for a holder. */
    public Optional<Home> home(Ref shared) {
        return Optional.ofNullable(homes.get(shared));
    }

    /** In the order of their ordinals. Empty if the type is no enum. */
    public List<Field> enumConstants(String type) {
        return context.program.fieldsOf(type).stream()
                .filter(field -> field.has(Opcodes.ACC_ENUM))
                .toList();
    }

    /** The same value by its ordinal, if it is a constant of an enum. */
    public Optional<EnumTerm> asEnum(Machine machine, Value value) {
        if (value instanceof Ref ref && Heap.isShared(ref)) {
            return home(ref)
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
    Value settle(Machine machine, Value value) {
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
        boolean isState = context.lessons.statics.has(object);
        if (machine.heap == heap) {
            if (finished.contains(object) && !slot.isFinal()) {
                readByOtherInitialisers.add(object);
                requireNoConflict(machine, object);
            }
        } else if (!isState && mayHaveChanged(object, slot)) {
            beforeWrite(machine, object);
        }
        if (machine.heap != heap
                && slot instanceof Member member
                && member.field().isStatic()
                && !member.field().has(Opcodes.ACC_ENUM | Opcodes.ACC_SYNTHETIC)
                && cell.orElse(null) instanceof Ref target
                && Heap.isShared(target)) {
            context.lessons.staticReferences.learn(Map.entry(member.field(), target));
        }
        Optional<Value> known = cell.filter(value -> isState || machine.heap == heap || isSettled(value));
        Gap failure = failures.get(home(object)
                .map(home -> home.field().owner())
                .orElse(heap.header(object).type()));
        if (known.isPresent() && (failure == null || isFinalNumber(slot, type, known.get()))) {
            return known.get();
        }
        String name = nameOf(object, slot);
        machine.symbolicSteps++;
        return machine.path.unknown(name, type, failure != null ? failure : notConstant(machine, name));
    }

    /** Makes a shared object part of the state, or gives it up if another class's initialiser is the writer. */
    void beforeWrite(Machine machine, Ref object) {
        if (machine.heap != heap) {
            context.lessons.statics.learn(object);
            requireNoConflict(machine, object);
        } else if (finished.contains(object)) {
            context.lessons.lose(
                    heap.header(object).origin(),
                    new Gap(
                            "static initialiser",
                            0,
                            "the static initialiser of " + Program.simpleName(initialising.getFirst())
                                    + " writes the state of another class, at a time that isn't known",
                            "Set that state in a constructor or a driver."));
        }
    }

    /** Gives the shared objects that are part of the state their first values. */
    public void start(Machine machine, Method subject) {
        for (Ref object : List.copyOf(context.lessons.statics.all())) {
            for (Map.Entry<Slot, Value> cell : List.copyOf(heap.cells(object).entrySet())) {
                Slot slot = cell.getKey();
                if (slot instanceof Slot.Hidden) {
                    continue;
                }
                Type type = slot instanceof Member member
                        ? member.field().type()
                        : Elements.elementType(heap.header(object).type());
                String name = nameOf(object, slot);
                if (mayHaveChanged(object, slot)
                        && (type.getSort() < Type.ARRAY || home(object).isEmpty())) {
                    machine.heap.set(
                            object, slot, context.supplies.supply(machine, new Origin.Outside(subject, name), type));
                } else if (!isSettled(cell.getValue())) {
                    machine.heap.set(object, slot, machine.path.unknown(name, type, notConstant(machine, name)));
                }
            }
        }
    }

    private boolean mayHaveChanged(Ref object, Slot slot) {
        Optional<Home> home = home(object);
        return !slot.isFinal()
                && (home.isPresent()
                        ? context.environment.mayHaveChanged(home.get().field(), true)
                        : slot instanceof Member member && context.environment.mayHaveChanged(member.field(), false));
    }

    private void requireNoConflict(Machine machine, Ref object) {
        if (readByOtherInitialisers.contains(object) && context.lessons.statics.has(object)) {
            throw new Refusal(
                    "static initialiser",
                    machine.line(),
                    "a static initialiser reads state of "
                            + Program.simpleName(heap.header(object).type())
                            + " that the code changes, so its value depends on when it runs",
                    "Pass the value to a constructor.");
        }
    }

    private void initialise(String type, Ref holder) {
        Program program = context.program;
        boolean interpreted =
                !program.isJdk(type) || Library.isInitialised(type) || program.has(type, Opcodes.ACC_ENUM);
        for (Field field : program.fieldsOf(type)) {
            Optional<Value> constant = program.constantOf(field).map(Interpreter::constant);
            if (field.isStatic() && (interpreted || constant.isPresent())) {
                heap.set(holder, new Member(field), constant.orElse(Memory.zero(field.type())));
            }
        }
        if (interpreted) {
            program.type(type)
                    .map(node -> node.superName)
                    .filter(parent -> !program.isJdk(parent))
                    .ifPresent(this::holder);
            initialising.push(type);
            program.methodsOf(type).stream()
                    .filter(method -> method.name().equals("<clinit>"))
                    .forEach(this::run);
            initialising.pop();
        }
        finished.add(holder);
        findHomes(holder);
    }

    private void run(Method initialiser) {
        Gap failure = new Gap(
                "static initialiser",
                0,
                "the static initialiser of " + Program.simpleName(initialiser.owner())
                        + " can't be evaluated from constants within " + Limits.INITIALISER_STATEMENTS
                        + " statements, and " + Limits.CONSTANT_TURNS + " turns of one loop",
                "Compute its tables from constants, or pass them to a constructor.");
        Machine machine = new Machine(heap, new Path(context.terms), new Exposure(Integer.MIN_VALUE, false));
        try {
            machine.call(context.program.code(initialiser), List.of());
            context.interpreter.run(machine, new Interpreter.Observer() {
                @Override
                public void returned(Machine done, Method method, Optional<Value> result) {}

                @Override
                public void threw(Machine done, Method method, boolean mayHaveWritten) {
                    throw failure.refusal();
                }

                @Override
                public void reached(Machine stuck, Loop loop) {
                    throw failure.refusal();
                }

                @Override
                public boolean wants(Machine next) {
                    // A fork has a heap of its own.
                    if (next.heap != heap) {
                        throw failure.refusal();
                    }
                    return true;
                }
            });
        } catch (Refusal | Lessons.Restart | Environment.Impossible e) {
            failures.put(initialiser.owner(), failure);
        }
    }

    private void findHomes(Ref holder) {
        Deque<Ref> pending = new ArrayDeque<>(List.of(holder));
        while (!pending.isEmpty()) {
            Ref object = pending.removeFirst();
            heap.cells(object).forEach((slot, value) -> {
                if (value instanceof Ref next && finished.add(next)) {
                    Field field = home(object).map(Home::field).orElseGet(() -> ((Member) slot).field());
                    homes.put(next, new Home(field, nameOf(object, slot)));
                    pending.addLast(next);
                }
            });
        }
    }

    private String nameOf(Ref object, Slot slot) {
        return home(object)
                        .map(Home::name)
                        .orElse(Program.simpleName(heap.header(object).type()))
                + slot.suffix();
    }

    /** A number that a failed initialiser had assigned for good. A zero may be one that it never got to. */
    private static boolean isFinalNumber(Slot slot, Type type, Value value) {
        return slot.isFinal() && type.getSort() < Type.ARRAY && !value.equals(Memory.zero(type));
    }

    private static boolean isSettled(Value value) {
        return value instanceof Constant || !(value instanceof Term || value instanceof Value.LongTerm);
    }

    private static Gap notConstant(Machine machine, String name) {
        return new Gap(
                "static field from unmodelled code",
                machine.line(),
                "`" + name + "` is set by code that isn't modelled",
                "Give it a range with an assumption, or clamp it.");
    }
}
