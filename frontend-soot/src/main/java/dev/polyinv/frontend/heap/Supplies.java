package dev.polyinv.frontend.heap;

import com.google.common.base.CharMatcher;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.machine.Environment;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Slot.Hidden;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.NumberType;
import org.objectweb.asm.Type;

/** Makes the values that come from outside: arguments, and what is reached through them. */
public final class Supplies {

    private final Workspace workspace;
    private final Statics statics;

    Supplies(Workspace workspace, Statics statics) {
        this.statics = statics;
        this.workspace = workspace;
    }

    /** Any value of a type. An object gets all its fields that the code uses at once, so that they stay the same. */
    public Value supply(Machine machine, Outside origin, Type type) {
        String name = nameOf(origin);
        int line = lineOf(machine, origin);
        machine.symbolicSteps++;
        if (type.getSort() < Type.ARRAY) {
            Value value = machine.path.input(name, type, Source.GIVEN, line);
            workspace.environment().assumeOf(machine, origin, type, value);
            return value;
        }
        int constants = statics.enumConstants(type.getInternalName()).size();
        if (constants > 0) {
            workspace.notes().enums.add(name);
            return new Value.EnumTerm(type.getInternalName(), natural(machine, name, constants - 1, line));
        } else if (CharMatcher.anyOf(".[").countIn(name) >= Limits.PATH_DEPTH) {
            return new Value.Opaque(type, true);
        }
        return object(machine, origin, type);
    }

    /** What an object from outside holds in one place. */
    Value supply(Machine machine, Outside object, Slot slot, Type type) {
        Outside origin = object.then(
                slot instanceof Slot.Member hidden && isHidden(hidden.field())
                        ? slot.suffix() + "("
                                + Program.simpleName(hidden.field().owner()) + ")"
                        : slot.suffix());
        if (machine.isConcrete()
                && slot instanceof Slot.Member member
                && type.getSort() < Type.ARRAY
                && !object.name().matches(Machine.RECEIVER + "\\b.*")
                && !workspace.environment().describes(origin)
                && !workspace
                        .environment()
                        .describes(new Outside(origin.method(), origin.name().replaceAll("\\[\\d+]", "[]")))
                && !workspace.summaries().flows().isChosenByItsMaker(member.field())) {
            // No caller is known to be able to make such an object.
            throw new Environment.Impossible();
        } else if (!(slot instanceof Hidden)) {
            return supply(machine, origin, type);
        }
        machine.symbolicSteps++;
        Value value = slot.equals(Hidden.LENGTH)
                ? length(machine, object, origin)
                : machine.path.input(nameOf(origin), type, Source.FLAG, lineOf(machine, origin));
        workspace.environment().assumeOf(machine, origin, type, value);
        return value;
    }

    /** An element that an assumption names exists. */
    private Term length(Machine machine, Outside array, Outside origin) {
        int least = 0;
        while (machine.isConcrete() && workspace.environment().namesElementFrom(array, least)) {
            least++;
        }
        return machine.path.input(
                nameOf(origin),
                NumberType.INT,
                Source.GIVEN,
                Path.between(least, Integer.MAX_VALUE),
                lineOf(machine, origin));
    }

    /** A field that a subclass declares again needs a name of its own. */
    private boolean isHidden(Field field) {
        Program program = workspace.program();
        return !program.isJdk(field.owner())
                && program.subtypes(field.owner()).stream()
                        .flatMap(type -> program.field(type, field.name()).stream())
                        .anyMatch(other -> !other.equals(field));
    }

    public Ref object(Machine machine, Outside origin, Type type) {
        Ref object = machine.heap.allocate(new Header(type.getInternalName(), origin));
        if (origin.isMany() && !origin.name().contains("()")) {
            workspace.precision().rows.learn(machine.heap.header(object));
        }
        workspace.precision().used(origin).forEach((slot, slotType) -> {
            if (!(slot instanceof Slot.Element && workspace.precision().buffers.has(origin))) {
                workspace.set(machine, object, slot, supply(machine, origin, slot, slotType));
            }
        });
        return object;
    }

    /** A field keeps its qualifier where a variable has its name. */
    private static String nameOf(Outside origin) {
        if (!origin.name().startsWith(Machine.RECEIVER + ".")) {
            return origin.name();
        }
        String field = origin.name().substring(Machine.RECEIVER.length() + 1);
        return origin.method().declares(field.split("[.\\[]", 2)[0]) ? origin.name() : field;
    }

    private static int lineOf(Machine machine, Outside origin) {
        return machine.frames.isEmpty() ? origin.method().line() : machine.line();
    }

    private static Term natural(Machine machine, String name, int largest, int line) {
        return machine.path.input(name, NumberType.INT, Source.GIVEN, Path.between(0, largest), line);
    }
}
