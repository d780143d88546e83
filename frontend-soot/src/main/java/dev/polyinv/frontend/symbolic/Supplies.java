package dev.polyinv.frontend.symbolic;

import com.google.common.base.CharMatcher;
import dev.polyinv.frontend.symbolic.Origin.Outside;
import dev.polyinv.frontend.symbolic.Term.Source;
import dev.polyinv.frontend.symbolic.Value.Ref;
import dev.polyinv.model.NumberType;
import java.util.Optional;
import org.objectweb.asm.Type;

/** Makes the values that come from outside: arguments, and what is reached through them. */
public final class Supplies {
    public static final String RECEIVER = "this";

    private final Context context;

    Supplies(Context context) {
        this.context = context;
    }

    /** Any value of a type. An object gets all its fields that the code uses at once, so that they stay the same. */
    public Value supply(Machine machine, Outside origin, Type type) {
        String name = origin.name().startsWith(RECEIVER + ".")
                ? origin.name().substring(RECEIVER.length() + 1)
                : origin.name();
        int line = machine.frames.isEmpty() ? origin.method().line() : machine.line();
        machine.symbolicSteps++;
        if (type.getSort() < Type.ARRAY) {
            Value value = name.endsWith(Slot.Hidden.LENGTH.suffix()) && type.equals(Type.INT_TYPE)
                    ? natural(machine, name, Integer.MAX_VALUE, line)
                    : machine.path.input(
                            name, type, name.endsWith(Slot.Hidden.IS_NULL.suffix()) ? Source.FLAG : Source.GIVEN, line);
            context.environment.assumeOf(machine, origin, type, value);
            return value;
        }
        int constants = context.statics.enumConstants(type.getInternalName()).size();
        if (constants > 0) {
            context.notes.others.add("`" + name + "` is not null.");
            return new Value.EnumTerm(type.getInternalName(), natural(machine, name, constants - 1, line));
        } else if (CharMatcher.anyOf(".[").countIn(name) >= Limits.PATH_DEPTH) {
            return new Value.Opaque(type, true);
        }
        Ref object = machine.heap.allocate(new Heap.Header(type.getInternalName(), origin));
        if (origin.isMany() && !name.contains("()")) {
            context.lessons.rows.learn(machine.heap.header(object));
        }
        context.lessons.used(origin).forEach((slot, slotType) -> {
            if (!(slot instanceof Slot.Element && context.lessons.buffers.has(origin))) {
                machine.heap.set(object, slot, supply(machine, origin.then(slot.suffix()), slotType));
            }
        });
        return object;
    }

    private static Term natural(Machine machine, String name, int largest, int line) {
        return machine.path.input(name, NumberType.INT, Source.GIVEN, Path.between(0, largest), line, Optional.empty());
    }
}
