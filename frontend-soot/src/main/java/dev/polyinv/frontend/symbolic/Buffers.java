package dev.polyinv.frontend.symbolic;

import com.google.common.collect.Lists;
import dev.polyinv.frontend.symbolic.Origin.Outside;
import dev.polyinv.frontend.symbolic.Path.Access;
import dev.polyinv.frontend.symbolic.Term.Constant;
import java.util.Optional;
import java.util.OptionalInt;
import org.objectweb.asm.Type;

/**
 * Arrays from outside that the code walks over. Each element that is read is a new input, unless this path has used it
 * already. Whether an earlier path may have written it is checked later, on the whole graph.
 */
final class Buffers {
    private final Context context;

    Buffers(Context context) {
        this.context = context;
    }

    /** The index, if the array is only ever used at constant ones. */
    Optional<Integer> locate(Machine machine, Value.Ref object, Outside array, Term index) {
        context.exceptions.riskIndex(machine, object, index, array.name() + " is too short");
        context.notes.outside.add(array);
        if (index instanceof Constant constant && !context.lessons.buffers.has(array)) {
            return Optional.of((int) constant.value());
        }
        context.lessons.buffers.learn(array);
        machine.symbolicSteps++;
        return Optional.empty();
    }

    Value read(Machine machine, Outside buffer, Term index, Type type) {
        context.lessons.read.learn(buffer);
        for (Access earlier : Lists.reverse(machine.path.accesses())) {
            if (earlier.buffer().equals(buffer) && !buffer.isMany()) {
                OptionalInt distance =
                        Linear.of(earlier.index()).minus(Linear.of(index)).asConstant();
                if (distance.equals(OptionalInt.of(0))) {
                    return earlier.value();
                } else if (distance.isEmpty() && earlier.writes()) {
                    return overwritten(machine, buffer, type);
                }
            }
        }
        Value value = context.lessons.overwritten.has(buffer)
                ? overwritten(machine, buffer, type)
                : context.supplies.supply(machine, buffer.then("[]"), type);
        machine.path.add(new Access(buffer, index, value, false));
        return value;
    }

    void write(Machine machine, Outside buffer, Term index, Value value) {
        context.notes.writesOutside = true;
        machine.path.add(new Access(buffer, index, value, true));
    }

    private Value overwritten(Machine machine, Outside buffer, Type type) {
        Gap gap = context.aliases
                .writtenAsAnother(buffer)
                .orElseGet(() -> new Gap(
                        "buffer read after it is written",
                        machine.line(),
                        "an element of `" + buffer.name() + "` may be read after the code has written it",
                        "Keep the earlier value in a local, or write to another array."));
        return machine.path.unknown(buffer.name() + "[]", type, gap);
    }
}
