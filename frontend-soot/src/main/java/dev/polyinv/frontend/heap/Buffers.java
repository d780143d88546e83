package dev.polyinv.frontend.heap;

import com.google.common.collect.Lists;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Linear;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Path.Access;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.Optional;
import java.util.OptionalInt;
import org.objectweb.asm.Type;

/**
 * Arrays from outside that the code walks over. Each element that is read is a new input, unless this path has used it
 * already. Whether an earlier path may have written it is checked later, on the whole graph.
 */
final class Buffers {
    private final Workspace workspace;
    private final Exceptions exceptions;
    private final Supplies supplies;
    private final Aliases aliases;

    Buffers(Workspace workspace, Exceptions exceptions, Supplies supplies, Aliases aliases) {
        this.exceptions = exceptions;
        this.supplies = supplies;
        this.aliases = aliases;
        this.workspace = workspace;
    }

    /** The index, if the array is only ever used at constant ones. */
    Optional<Integer> locate(Machine machine, Value.Ref object, Outside array, Term index) {
        exceptions.riskIndex(machine, object, index, array.name() + " is too short");
        workspace.notes().outside.add(array);
        if (index instanceof Constant constant
                && (machine.isConcrete() || !workspace.precision().buffers.has(array))) {
            return Optional.of((int) constant.value());
        }
        workspace.precision().buffers.learn(array);
        machine.symbolicSteps++;
        return Optional.empty();
    }

    Value read(Machine machine, Ref array, Outside buffer, Term index, Type type) {
        workspace.precision().read.learn(buffer);
        if (machine.keepsRounding()) {
            workspace.notes().riskyIndices.putIfAbsent(index, machine.line());
        }
        for (Access earlier : Lists.reverse(machine.path.accesses())) {
            if (earlier.buffer().equals(buffer) && !buffer.isMany()) {
                OptionalInt distance =
                        Linear.of(earlier.index()).minus(Linear.of(index)).asConstant();
                boolean isSame = distance.equals(OptionalInt.of(0));
                if (isSame && earlier.array().equals(array)) {
                    return earlier.value();
                } else if ((isSame || distance.isEmpty()) && earlier.writes()) {
                    return overwritten(machine, buffer, type);
                }
            }
        }
        Value value = workspace.precision().overwritten.has(buffer)
                ? overwritten(machine, buffer, type)
                : supplies.supply(machine, buffer.then("[]"), type);
        if (value instanceof Ref row) {
            workspace
                    .footprint()
                    .link(new Storage(machine.heap.header(array), Optional.empty()), machine.heap.header(row));
        }
        machine.path.add(new Access(buffer, array, index, value, false));
        return value;
    }

    void write(Machine machine, Ref array, Outside buffer, Term index, Value value) {
        workspace.notes().writesOutside = true;
        machine.path.add(new Access(buffer, array, index, value, true));
    }

    private Value overwritten(Machine machine, Outside buffer, Type type) {
        Reason reason = aliases.writtenAsAnother(buffer)
                .orElseGet(() -> Obstacle.OVERWRITTEN_BUFFER.at(machine.line(), buffer.name()));
        return machine.path.unknown(buffer.name() + "[]", type, reason);
    }
}
