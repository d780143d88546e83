package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.heap.Holdings;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.interpret.ContainerModels.Like;
import dev.polyinv.frontend.interpret.ContainerModels.Outcome;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Slot.Part;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.EnumTerm;
import dev.polyinv.frontend.value.Value.Null;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.frontend.value.Value.Text;
import java.util.List;
import java.util.Optional;
import org.objectweb.asm.Type;

/** The methods of a map whose keys are constants. Each key has a cell while it has a value, which is never null. */
final class MapModels {
    private static final String MAP = "java/util/Map";

    private final Workspace workspace;
    private final Store store;
    private final Holdings holdings;

    MapModels(Workspace workspace, Store store) {
        this.workspace = workspace;
        this.store = store;
        holdings = store.holdings();
    }

    Outcome apply(Machine machine, Ref map, String signature, List<Value> arguments) {
        Header header = machine.heap.header(map);
        if (workspace.precision().tooLong.has(header)) {
            return Outcome.UNFIT;
        } else if (isPlainConstructor(machine, signature, arguments)) {
            holdings.resize(machine, map, Term.of(0));
            return Outcome.DONE;
        }
        if (!holdings.isFollowed(machine, map)
                || !(holdings.number(machine, map, Part.SIZE) instanceof Constant size)) {
            return Outcome.UNFIT;
        } else if (arguments.isEmpty()) {
            return whole(machine, map, signature, size);
        }
        Optional<Part> key = cell(machine, arguments.get(0));
        if (key.isEmpty()) {
            return Outcome.UNFIT;
        }
        Value old = machine.heap.get(map, key.get()).isPresent() ? holdings.get(machine, map, key.get()) : new Null();
        boolean isPresent = !(old instanceof Null);
        return switch (signature) {
            case "get(L)" -> Outcome.of(old);
            case "getOrDefault(LL)" -> Outcome.of(isPresent ? old : arguments.get(1));
            case "containsKey(L)" -> Outcome.of(isPresent);
            case "put(LL)", "putIfAbsent(LL)" -> {
                if (!isObject(machine, arguments.get(1))
                        || isWithinFunction(machine)
                        || size.value() >= Limits.ARRAY_LENGTH) {
                    yield Outcome.UNFIT;
                } else if (header.type().endsWith("EnumMap")) {
                    store.exceptions()
                            .riskIfHandled(machine, "java/lang/ClassCastException", "a key is of another enum");
                }
                if (!isPresent) {
                    holdings.resize(machine, map, Term.of((int) size.value() + 1));
                }
                if (!isPresent || signature.equals("put(LL)")) {
                    holdings.set(machine, map, key.get(), arguments.get(1));
                }
                yield Outcome.of(old);
            }
            case "remove(L)" -> {
                if (isWithinFunction(machine)) {
                    yield Outcome.UNFIT;
                } else if (isPresent) {
                    holdings.resize(machine, map, Term.of((int) size.value() - 1));
                    machine.heap.remove(map, key.get());
                }
                yield Outcome.of(old);
            }
            case "merge(LLL)", "compute(LL)", "computeIfAbsent(LL)", "computeIfPresent(LL)" ->
                isWithinFunction(machine) ? Outcome.UNFIT : new Like(MAP);
            default -> Outcome.UNFIT;
        };
    }

    private Outcome whole(Machine machine, Ref map, String signature, Constant size) {
        if (signature.equals("size()")) {
            return Outcome.of(size);
        } else if (signature.equals("isEmpty()")) {
            return Outcome.of(size.value() == 0);
        } else if (!signature.equals("clear()") || isWithinFunction(machine)) {
            return Outcome.UNFIT;
        }
        holdings.resize(machine, map, Term.of(0));
        List.copyOf(machine.heap.cells(map).keySet()).stream()
                .filter(slot -> slot.suffix().startsWith("["))
                .forEach(slot -> machine.heap.remove(map, slot));
        return Outcome.DONE;
    }

    private static boolean isPlainConstructor(Machine machine, String signature, List<Value> arguments) {
        return switch (signature) {
            case "<init>()" -> true;
            case "<init>(I)" -> machine.path.ranges().isNatural(machine.term(arguments.get(0)));
            case "<init>(Ljava/lang/Class;)" -> true;
            default -> false;
        };
    }

    /** The cell of a string, an enum constant, an Integer or a Long. Keys have the same cell only if they are equal. */
    private Optional<Part> cell(Machine machine, Value key) {
        Optional<EnumTerm> constant = store.statics().asEnum(store.statics().settle(machine, key));
        Optional<String> name = Optional.empty();
        if (key instanceof Text text) {
            name = Optional.of('"' + text.value() + '"');
        } else if (constant.isPresent() && constant.get().ordinal() instanceof Constant ordinal) {
            Field field = store.statics().enumConstants(constant.get().type()).get((int) ordinal.value());
            name = Optional.of(field.owner().replace('/', '.') + "." + field.name());
        } else if (store.memory().unbox(machine, key).orElse(null) instanceof Constant number) {
            name = store.memory()
                    .boxField(machine, key)
                    .map(Field::type)
                    .filter(type -> type.equals(Type.INT_TYPE) || type.equals(Type.LONG_TYPE))
                    .map(type -> number.whole() + (type.equals(Type.LONG_TYPE) ? "L" : ""));
        }
        return name.map(text -> Holdings.reference("[" + text + "]"));
    }

    private static boolean isObject(Machine machine, Value value) {
        return value instanceof Ref object
                ? !machine.heap.header(object).isOutside()
                : value instanceof Text || value instanceof EnumTerm;
    }

    /** Each class fails in its own way if the function of {@code merge} or {@code compute} changes the map. */
    private static boolean isWithinFunction(Machine machine) {
        return machine.frames.subList(0, machine.frames.size() - 1).stream()
                .anyMatch(frame -> frame.code.method().owner().equals(MAP));
    }
}
