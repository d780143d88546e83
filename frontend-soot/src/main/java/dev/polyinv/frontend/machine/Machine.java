package dev.polyinv.frontend.machine;

import com.google.common.collect.Lists;
import dev.polyinv.frontend.code.Code;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ordering;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import soot.Local;
import soot.jimple.AssignStmt;

/**
 * The state of one run. At a test that could go either way it takes one side, and leaves a copy that runs the same
 * statement again and takes the other. A statement must therefore make all its decisions before it changes anything.
 */
public final class Machine {
    /** The name of the receiver among the roots. */
    public static final String RECEIVER = "this";

    /** The root that holds the latest value of {@code System.nanoTime()}. */
    public static final String CLOCK = "(latest nanoTime)";

    /** Two times of at most this size have a difference that is a long. In nanoseconds it is 73 years. */
    public static final long LATEST_TIME = 1L << 61;

    /** The outermost first. */
    public final List<Frame> frames = new ArrayList<>();

    public final Heap heap;

    /** Values that outlast the frames, by name: the receiver, and the arguments as they were passed. */
    public final Map<String, Value> roots = new LinkedHashMap<>();

    /** The copies that the current statement has left. */
    public final List<Machine> forks = new ArrayList<>();

    /** For a safety claim, the results that must be finite, unless a later one on this path takes that over. */
    public final Map<Term, Obligation> overflows = new LinkedHashMap<>();

    public Path path;
    public CallProgress progress;

    /** An exception to throw in place of the current statement. */
    public @Nullable Value throwing;

    /** The class whose static initialiser this runs, if it runs one. */
    public @Nullable String initialises;

    /** Whether this is one of several ways that the run could have gone. */
    public boolean hasForked;

    /** Grows whenever something isn't a constant. */
    public int symbolicSteps;

    public int longestArray;

    /** The {@code assert} that this run is there to evaluate. Another run has passed over it, so this one ends with it. */
    public @Nullable AssertStatement assertion;

    public Machine(Heap heap, Path path, CallProgress progress) {
        this.heap = heap;
        this.path = path;
        this.progress = progress;
    }

    public Machine copy() {
        Machine copy = new Machine(heap.copy(), new Path(path), new CallProgress(progress));
        frames.forEach(frame -> copy.frames.add(new Frame(frame)));
        copy.roots.putAll(roots);
        copy.throwing = throwing;
        copy.initialises = initialises;
        copy.hasForked = hasForked;
        copy.symbolicSteps = symbolicSteps;
        copy.longestArray = longestArray;
        copy.assertion = assertion;
        copy.overflows.putAll(overflows);
        return copy;
    }

    /** Leaves a copy that goes another way. */
    public Machine fork() {
        hasForked = true;
        Machine other = copy();
        forks.add(other);
        return other;
    }

    /** Whether this is a single run on given inputs, which never forks. */
    public boolean isConcrete() {
        return path.script().isPresent();
    }

    public Optional<Ref> receiver() {
        return roots.get(RECEIVER) instanceof Ref receiver ? Optional.of(receiver) : Optional.empty();
    }

    public Frame top() {
        return frames.get(frames.size() - 1);
    }

    public Method outermost() {
        return frames.get(0).code.method();
    }

    /** The arguments start with the receiver, if there is one. */
    public void call(Code code, List<Value> arguments) {
        frames.add(new Frame(code, frames.isEmpty() ? null : top().site(), arguments));
    }

    /** Hands a call's result to the statement that made it. Soot calls only for a local, or for nothing. */
    public void complete(Optional<Value> result) {
        Frame frame = top();
        if (frame.code.statement(frame.position) instanceof AssignStmt assignment) {
            frame.registers[((Local) assignment.getLeftOp()).getNumber()] = boxed(frame, result.orElseThrow());
        }
        frame.advance();
    }

    private Value boxed(Frame frame, Value result) {
        Field field = frame.boxesResult;
        if (field == null) {
            return result;
        }
        Ref box = heap.allocate(new Header(field.owner(), frame.site()));
        heap.set(box, new Slot.Member(field), result);
        return box;
    }

    /** The innermost known line in the class of the outermost frame, since reports name that class's file. */
    public int line() {
        for (Frame frame : Lists.reverse(frames)) {
            if (frame.code.method().owner().equals(outermost().owner())) {
                return frame.code.line(frame.position);
            }
        }
        return 0;
    }

    /** Names the current method for a message, unless it is the outermost. */
    public String where() {
        return frames.size() > 1 ? " in " + top().code.method() : "";
    }

    /** Tells the script of a concrete run what the current statement does. */
    public void notice(Script.Hazard hazard) {
        path.script().ifPresent(script -> script.notice(hazard, line()));
    }

    public Term apply(Operation operation, NumberType type, Term... operands) {
        if (isConcrete()
                && !areConstants(operands)
                && !path.script().orElseThrow().isTracing()) {
            // A long run would otherwise build ever larger terms over what it doesn't know.
            return path.input("(unknown)", type, Source.UNMODELLED, Enclosure.any(type), 0);
        }
        Term result = path.apply(operation, type, List.of(operands), line(), keepsRounding());
        symbolicSteps += result instanceof Constant ? 0 : 1;
        return result;
    }

    /** Whether an exact run may differ from this one in what the current statement computes from constants. */
    public boolean keepsRounding() {
        return !frames.isEmpty() && path.isExactIn(outermost());
    }

    private static boolean areConstants(Term... terms) {
        for (Term term : terms) {
            if (!(term instanceof Constant)) {
                return false;
            }
        }
        return true;
    }

    /** The term behind any number.  */
    public Term term(Value value) {
        if (value instanceof Ordering ordering) {
            int sign = holds("<", ordering) ? -1 : 1;
            return Term.of(sign > 0 && holds("==", ordering) ? 0 : sign);
        }
        return path.simplify((Term) value);
    }

    /** Java's cast. */
    public Term cast(Term term, NumberType type) {
        return apply(Operation.cast(term.type(), type), type, term);
    }

    /** Whether a term is a number in a range. */
    public boolean lies(Term term, Interval range) {
        Enclosure known = path.ranges().of(term);
        return !known.mayBeNaN() && range.contains(known.range());
    }

    /** Compares an ordering with zero. Where NaN would pass, that is the negation of a comparison that NaN fails. */
    public boolean holds(String symbol, Ordering order) {
        Term a = order.left();
        Term b = order.right();
        boolean nanIsLess = order.ifUnordered() < 0;
        return switch (symbol) {
            case "==" -> decide(new Test(Comparison.EQUAL, a, b));
            case "!=" -> !holds("==", order);
            case "<" -> nanIsLess ? !holds(">=", order) : decide(new Test(Comparison.LESS, a, b));
            case "<=" -> nanIsLess ? !holds(">", order) : decide(new Test(Comparison.LESS_OR_EQUAL, a, b));
            default -> holds(symbol.replace('>', '<'), new Ordering(b, a, -order.ifUnordered()));
        };
    }

    public boolean decide(Comparison comparison, Term left, Term right) {
        return decide(new Test(comparison, path.simplify(left), path.simplify(right)));
    }

    public boolean decide(Test test) {
        Optional<Boolean> known = path.outcome(test);
        if (known.isPresent()) {
            return known.get();
        }
        symbolicSteps++;
        boolean holds =
                path.script().map(script -> script.outcome(test, line())).orElse(true);
        if (!isConcrete()) {
            fork().path.take(test, false, line());
        }
        path.take(test, holds, line());
        return holds;
    }

    /** Goes both ways at a condition that isn't modelled. A statement may do this once. */
    public boolean guess(String condition) {
        Test test = Test.isZero(unknownFlag(condition));
        path.forget(condition);
        boolean holds = !decide(test);
        unknownFlag(condition);
        return holds;
    }

    /** Takes a condition that isn't modelled to be true, and gives the name that it has on this path. */
    public String suppose(String condition) {
        Input flag = unknownFlag(condition);
        path.take(Test.isZero(flag), false, line());
        return flag.name();
    }

    private Input unknownFlag(String condition) {
        return path.unknown(
                condition, NumberType.INT, Path.between(0, 1), Obstacle.UNKNOWN_CONDITION.at(line(), condition));
    }

    /** Goes one way for each value of an int from 0 up to a count, and one more way if it may be none of them. */
    public Optional<Integer> choose(Term term, int count) {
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
