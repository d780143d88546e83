package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.confirm.ConcreteRun.Stop;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.interpret.Interpreter;
import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import soot.jimple.IfStmt;

/**
 * Follows one side of a test whose outcome isn't known, such as whether a logger is on, to where the sides meet again. If
 * both come there with the same state, a concrete run may take either.
 */
final class Detour implements Script, Interpreter.Observer {
    /** Unknown tests within one another. Each doubles the work. */
    private static final int MAX_NESTING = 3;

    private final Explorer explorer;
    private final Machine machine;
    private final int depth;
    private final int join;
    private final int nesting;
    private boolean hasEnded;

    private Detour(Explorer explorer, Machine start, int target, int join, int nesting) {
        this.explorer = explorer;
        this.join = join;
        this.nesting = nesting;
        depth = start.frames.size();
        machine = start.copy();
        machine.path = new Path(explorer.workspace().terms(), this);
        machine.top().jump(target);
    }

    /** Whether it makes no difference which way the machine's current statement goes. */
    static boolean isHarmless(Explorer explorer, Machine machine) {
        return isHarmless(explorer, machine, 0);
    }

    private static boolean isHarmless(Explorer explorer, Machine start, int nesting) {
        if (nesting == MAX_NESTING
                || start.frames.isEmpty()
                || !(start.top().code.statement(start.top().position) instanceof IfStmt jump)) {
            return false;
        }
        Frame frame = start.top();
        OptionalInt join = frame.code.join(frame.position);
        if (join.isEmpty()) {
            return false;
        }
        Detour one = new Detour(explorer, start, frame.position + 1, join.getAsInt(), nesting);
        Detour other = new Detour(explorer, start, frame.code.position(jump.getTarget()), join.getAsInt(), nesting);
        return one.leavesTheHeapOf(start) && other.leavesTheHeapOf(start) && one.agreesWith(other, start);
    }

    private boolean leavesTheHeapOf(Machine start) {
        explorer.interpreter().run(machine, this, explorer.workspace().budget());
        return (hasEnded || !machine.frames.isEmpty())
                && machine.throwing == null
                && machine.path.accesses().isEmpty()
                && machine.heap
                        .objects()
                        .filter(object -> object.id() <= start.heap.allocated())
                        .allMatch(object -> machine.heap.sharesCells(start.heap, object));
    }

    private boolean agreesWith(Detour other, Machine start) {
        if (hasEnded || other.hasEnded) {
            return hasEnded == other.hasEnded;
        }
        Frame mine = machine.top();
        Frame theirs = other.machine.top();
        return mine.site().equals(theirs.site())
                && IntStream.range(0, mine.registers.length)
                        .filter(register -> mine.code.isNeededAt(mine.position, register))
                        .allMatch(register -> Objects.equals(mine.registers[register], theirs.registers[register])
                                && !(mine.registers[register] instanceof Value.Ref object
                                        && object.id() > start.heap.allocated()));
    }

    @Override
    public boolean wants(Machine at) {
        return at.frames.size() > depth || (at.frames.size() == depth && at.top().position != join);
    }

    @Override
    public void returned(Machine at, Method method, Optional<Value> result) {
        hasEnded = result.isEmpty();
    }

    @Override
    public void threw(Machine at, Method method, Value exception) {}

    /** A replay counts the visits to a loop head. */
    @Override
    public void reached(Machine at, Loop loop) {
        if (at.frames.size() == 1) {
            throw new Stop();
        }
    }

    @Override
    public Constant value(String name, NumberType type, Enclosure range) {
        throw new Stop();
    }

    @Override
    public boolean frees(String name, Value held) {
        return false;
    }

    @Override
    public boolean admits(Premise premise) {
        return false;
    }

    @Override
    public boolean outcome(Test test, int line) {
        if (!isHarmless(explorer, machine, nesting + 1)) {
            throw new Stop();
        }
        return true;
    }

    @Override
    public void fail(Risk risk) {
        throw new Stop();
    }

    @Override
    public void risksRejection() {
        throw new Stop();
    }
}
