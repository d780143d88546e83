package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.code.Code;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import soot.Local;

/** One active call. */
public final class Frame {
    /** What has decided, in the current turn of a loop, that it goes on. Each outweighs those before it. */
    public enum Evidence {
        NONE,
        CONSTANTS,
        DATA,
        COUNTER
    }

    /** How far a loop has been unrolled. The steps are the machine's symbolic steps when the current turn began. */
    public record Turn(int turns, int symbolicTurns, int steps, Evidence evidence) {}

    public final Code code;
    public final @Nullable Site caller;
    public final @Nullable Value[] registers;

    /** The progress of each loop that is being unrolled, by its head. */
    public final Map<Integer, Turn> unrolled = new HashMap<>();

    public int position;
    public int previous = -1;

    /** The exception that a handler is about to take. */
    public @Nullable Value caught;

    /** What the caller gets, whatever the body returns, if an assumption describes the result. */
    public @Nullable Assumed assumed;

    /** The field of the box that the result of the current statement's call goes into, if it needs one. */
    public @Nullable Field boxesResult;

    /** The arguments start with the receiver, if there is one. */
    public Frame(Code code, @Nullable Site caller, List<Value> arguments) {
        this.code = code;
        this.caller = caller;
        registers = new Value[code.registers()];
        Type[] types = Type.getArgumentTypes(code.method().descriptor());
        int receivers = arguments.size() - types.length;
        int slot = 0;
        for (int k = 0; k < arguments.size(); k++) {
            registers[code.register(slot).orElseThrow()] = arguments.get(k);
            slot += k < receivers ? 1 : types[k - receivers].getSize();
        }
    }

    public Frame(Frame other) {
        code = other.code;
        caller = other.caller;
        registers = other.registers.clone();
        unrolled.putAll(other.unrolled);
        position = other.position;
        previous = other.previous;
        caught = other.caught;
        assumed = other.assumed;
        boxesResult = other.boxesResult;
    }

    public Site site() {
        return new Site(caller, code, position);
    }

    public Optional<Value> slot(int slot) {
        return code.register(slot).map(register -> registers[register]);
    }

    public Value get(Local local) {
        Value value = registers[local.getNumber()];
        if (value == null) {
            throw Obstacle.MALFORMED
                    .at(code.line(position), code.method(), "it reads a local that has no value")
                    .refusal();
        }
        return value;
    }

    public void jump(int target) {
        boxesResult = null;
        previous = position;
        position = target;
    }

    public void advance() {
        jump(position + 1);
    }

    /** A call whose result is an input, although its body runs. */
    public record Assumed(Call call, Value result) {}
}
