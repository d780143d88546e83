package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Code;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.symbolic.Origin.Site;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import soot.Local;

/** One active call. */
public final class Frame {
    final Code code;
    final @Nullable Site caller;
    final @Nullable Value[] registers;

    /** The progress of each loop that is being unrolled, by its head. */
    final Map<Integer, Unrolling.Progress> unrolled = new HashMap<>();

    int position;
    int previous = -1;

    /** The exception that a handler is about to take. */
    @Nullable
    Value caught;

    /** What the caller gets, whatever the body returns, if an assumption describes the result. */
    @Nullable
    Value assumedResult;

    /** The arguments start with the receiver, if there is one. */
    Frame(Code code, @Nullable Site caller, List<Value> arguments) {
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

    Frame(Frame other) {
        code = other.code;
        caller = other.caller;
        registers = other.registers.clone();
        unrolled.putAll(other.unrolled);
        position = other.position;
        previous = other.previous;
        caught = other.caught;
        assumedResult = other.assumedResult;
    }

    public Code code() {
        return code;
    }

    public int position() {
        return position;
    }

    public Site site() {
        return new Site(caller, code, position);
    }

    public Optional<Value> slot(int slot) {
        return code.register(slot).map(register -> registers[register]);
    }

    Value get(Local local) {
        Value value = registers[local.getNumber()];
        if (value == null) {
            throw new Refusal(
                    "malformed bytecode",
                    code.line(position),
                    code.method() + " reads a local that has no value",
                    "Compile the class again.");
        }
        return value;
    }

    void jump(int target) {
        previous = position;
        position = target;
    }

    void advance() {
        jump(position + 1);
    }
}
