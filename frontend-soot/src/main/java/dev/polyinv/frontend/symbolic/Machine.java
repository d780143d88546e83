package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Code;
import dev.polyinv.frontend.symbolic.Term.Constant;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The state of one run. At a test that could go either way it takes one side, and leaves a copy that runs the same
 * statement again and takes the other. A statement must therefore make all its decisions before it changes anything.
 */
public final class Machine {
    final List<Frame> frames = new ArrayList<>();
    final Heap heap;
    final Path path;
    final Exposure exposure;

    /** Values that outlast the frames, by name: the receiver, and the arguments as they were passed. */
    private final Map<String, Value> roots = new LinkedHashMap<>();

    /** The copies that the current statement has left. */
    final List<Machine> forks = new ArrayList<>();

    /** An exception to throw in place of the current statement. */
    @Nullable
    Value throwing;

    /** Grows whenever something isn't a constant. */
    int symbolicSteps;

    int longestArray;

    Machine(Heap heap, Path path, Exposure exposure) {
        this.heap = heap;
        this.path = path;
        this.exposure = exposure;
    }

    public Machine copy() {
        Machine copy = new Machine(heap.copy(), new Path(path), new Exposure(exposure));
        frames.forEach(frame -> copy.frames.add(new Frame(frame)));
        copy.roots.putAll(roots);
        copy.throwing = throwing;
        copy.symbolicSteps = symbolicSteps;
        copy.longestArray = longestArray;
        return copy;
    }

    public Heap heap() {
        return heap;
    }

    public Path path() {
        return path;
    }

    public Map<String, Value> roots() {
        return roots;
    }

    /** The outermost first. */
    public List<Frame> frames() {
        return frames;
    }

    public Frame top() {
        return frames.get(frames.size() - 1);
    }

    /** The arguments start with the receiver, if there is one. */
    public void call(Code code, List<Value> arguments) {
        frames.add(new Frame(code, frames.isEmpty() ? null : top().site(), arguments));
    }

    /** The innermost known line in the class of the outermost frame, since reports name that class's file. */
    public int line() {
        for (int depth = frames.size() - 1; depth >= 0; depth--) {
            Frame frame = frames.get(depth);
            if (frame.code.method().owner().equals(frames.get(0).code.method().owner())) {
                return frame.code.line(frame.position);
            }
        }
        return 0;
    }

    /** Names the current method for a message, unless it is the outermost. */
    String where() {
        return frames.size() > 1 ? " in " + top().code.method() : "";
    }

    Term apply(Operation operation, NumberType type, Term... operands) {
        Term result = path.apply(operation, type, List.of(operands), line());
        symbolicSteps += result instanceof Constant ? 0 : 1;
        return result;
    }

    boolean decide(Comparison comparison, Term left, Term right) {
        return decide(new Test(comparison, path.simplify(left), path.simplify(right)));
    }

    boolean decide(Test test) {
        Optional<Boolean> known = path.outcome(test);
        if (known.isEmpty()) {
            symbolicSteps++;
            Machine other = copy();
            other.path.take(test, false, line());
            forks.add(other);
            path.take(test, true, line());
        }
        return known.orElse(true);
    }

    /** Goes both ways at a condition that isn't modelled. A statement may do this once. */
    boolean guess(String condition) {
        Test test = Test.isZero(unknownFlag(condition));
        path.forget(condition);
        boolean holds = !decide(test);
        unknownFlag(condition);
        return holds;
    }

    /** Takes a condition that isn't modelled to be true, and gives the name that it has on this path. */
    String suppose(String condition) {
        Term.Input flag = unknownFlag(condition);
        path.take(Test.isZero(flag), false, line());
        return flag.name();
    }

    private Term.Input unknownFlag(String condition) {
        Gap gap = new Gap("unmodelled condition", line(), "`" + condition + "` is not modelled", Gap.CLAMP);
        return path.unknown(condition, NumberType.INT, Path.between(0, 1), gap);
    }

    /** Goes one way for each value of an int from 0 up to a count, and one more way if it may be none of them. */
    Optional<Integer> choose(Term term, int count) {
        for (int value = 0; value < count; value++) {
            if (decide(Comparison.EQUAL, term, Term.of(value))) {
                return Optional.of(value);
            }
        }
        return Optional.empty();
    }

    /** Copies of this machine, in each of which an int of a small range has one of its values. */
    public List<Machine> cases(Term term) {
        Interval range = path.ranges().of(term).range();
        List<Machine> cases = new ArrayList<>();
        for (long value = (long) range.lo(); value <= range.hi(); value++) {
            Test test = new Test(Comparison.EQUAL, term, Term.of((int) value));
            if (path.outcome(test).orElse(true)) {
                Machine one = copy();
                one.path.take(test, true, line());
                cases.add(one);
            }
        }
        return cases;
    }
}
