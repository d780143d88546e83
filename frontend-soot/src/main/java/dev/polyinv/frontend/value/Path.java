package dev.polyinv.frontend.value;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.primitives.Ints;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The numeric history of a run since it last rested: its tests, its assumptions and its use of buffers. */
public final class Path {
    /** A write to an array from outside, or a read at an index that isn't a constant. An earlier call's array has the same origin. */
    public record Access(Origin.Outside buffer, Value.Ref array, Term index, Value value, boolean writes) {}

    /** The element of a delay line that was used last. It stands while the array's sum is this very term. */
    public record OpenElement(Linear index, Term value, Value sum) {}

    private final Terms terms;
    private final @Nullable Script script;
    private final Ranges ranges;
    private final List<Input> inputs = new ArrayList<>();
    private final Map<Test, Test.Outcome> tests = new LinkedHashMap<>();
    private final List<Premise> premises = new ArrayList<>();
    private final List<Access> accesses = new ArrayList<>();
    private final Map<String, Integer> inputsNamed = new HashMap<>();
    private final SetMultimap<String, Value> remembered = LinkedHashMultimap.create();
    private final Map<Term, Term> numbersByBits = new HashMap<>();

    /** The objects from outside that this path has used, and that therefore aren't null. */
    public final Set<Value.Ref> notNull = new HashSet<>();

    /** The indices that this path has used, and that therefore are in bounds. */
    public final SetMultimap<Value.Ref, Linear> validIndices = LinkedHashMultimap.create();

    /** Whether two objects that may be one are so on this path. */
    public final Map<Set<Value.Ref>, Boolean> sameness = new HashMap<>();

    public final Map<Value.Ref, OpenElement> openElements = new HashMap<>();

    public Path(Terms terms) {
        this(terms, null);
    }

    /** With a script, the path is that of a concrete run. */
    public Path(Terms terms, @Nullable Script script) {
        this.script = script;
        this.terms = terms;
        ranges = new Ranges(terms.coversExactRuns());
    }

    public Path(Path other) {
        script = other.script;
        inputs.addAll(other.inputs);
        terms = other.terms;
        ranges = new Ranges(other.ranges);
        tests.putAll(other.tests);
        premises.addAll(other.premises);
        accesses.addAll(other.accesses);
        inputsNamed.putAll(other.inputsNamed);
        remembered.putAll(other.remembered);
        numbersByBits.putAll(other.numbersByBits);
        notNull.addAll(other.notNull);
        validIndices.putAll(other.validIndices);
        sameness.putAll(other.sameness);
        openElements.putAll(other.openElements);
    }

    public Optional<Script> script() {
        return Optional.ofNullable(script);
    }

    /** The inputs that a caller or the world can set. */
    public List<Input> inputs() {
        return Collections.unmodifiableList(inputs);
    }

    /** From now on, names no input as another path has. */
    public void avoidNames(Path other) {
        other.inputsNamed.forEach((name, count) -> inputsNamed.merge(name, count, Math::max));
    }

    public Ranges ranges() {
        return ranges;
    }

    public Map<Test, Test.Outcome> tests() {
        return Collections.unmodifiableMap(tests);
    }

    public List<Premise> premises() {
        return Collections.unmodifiableList(premises);
    }

    public List<Access> accesses() {
        return Collections.unmodifiableList(accesses);
    }

    /** Keeps an input under the name by which assumptions know it, for those that relate it to a later one. */
    public void remember(String name, Value input) {
        remembered.put(name, input);
    }

    public Set<Value> recall(String name) {
        return Collections.unmodifiableSet(remembered.get(name));
    }

    /** A new unmodelled integer, which holds the bits of a floating-point number. */
    public Term bitsOf(Term number, Reason reason) {
        NumberType type = number.type() == NumberType.DOUBLE ? NumberType.LONG : NumberType.INT;
        Term bits = unknown("(bits)", type, Enclosure.any(type), reason);
        numbersByBits.put(bits, number);
        return bits;
    }

    public Optional<Term> numberOf(Value bits) {
        return Scalars.term(bits).map(numbersByBits::get);
    }

    public void add(Access access) {
        accesses.add(access);
    }

    /** False if the premise can't hold on this path. */
    public boolean assume(Premise premise) {
        premises.add(premise);
        if (!bindsEachRun(premise)) {
            return true;
        }
        // In a == b && b == 1, the second settles the first.
        return ranges.narrow(premise)
                && (premise.terms().size() != 1
                        || !(simplify(premise.terms().get(0)) instanceof Constant)
                        || premises.stream()
                                .filter(earlier -> earlier.terms().size() > 1 && bindsEachRun(earlier))
                                .allMatch(ranges::narrow));
    }

    /** An assumption is about the JVM's values, of which an exact run shares only the inputs. */
    private boolean bindsEachRun(Premise premise) {
        return !coversExactRuns()
                || premise.condition().variables().stream()
                        .map(premise.terms()::get)
                        .allMatch(Ranges::isGiven);
    }

    /** Whether all that this path knows must also hold of a run with exact arithmetic. */
    public boolean coversExactRuns() {
        return terms.coversExactRuns();
    }

    /** The outcome of a test, if this path leaves only one. */
    public Optional<Boolean> outcome(Test test) {
        if (test.left() instanceof Constant left && test.right() instanceof Constant right) {
            return Optional.of(
                    (left.type().isWhole() && right.type().isWhole())
                            ? test.comparison().test(left.whole(), right.whole())
                            : test.comparison().test(left.value(), right.value()));
        }
        return Optional.ofNullable(tests.get(test)).map(Test.Outcome::holds).or(() -> ranges.outcome(test));
    }

    public void take(Test test, boolean holds, int line) {
        tests.put(test, new Test.Outcome(holds, line));
        ranges.learn(test, holds);
    }

    /** Whether an exact run doesn't round within a call of this method from outside. */
    public boolean isExactIn(Method outermost) {
        return terms.isExactIn(outermost);
    }

    /** With {@code keepsRounding}, an operation on constants stays, unless it loses nothing. */
    public Term apply(Operation operation, NumberType type, List<Term> operands, int line, boolean keepsRounding) {
        List<Term> simple = Iterables.all(operands, Constant.class::isInstance)
                ? operands
                : operands.stream().map(this::simplify).toList();
        Term result = terms.apply(operation, type, simple, line, keepsRounding);
        if (result instanceof Term.Op op) {
            List<Enclosure> arguments = op.operands().stream().map(ranges::of).toList();
            Enclosure rounded = Rounding.enclose(op.operation(), op.type(), arguments, Arithmetic.JVM);
            ranges.narrow(
                    op,
                    terms.coversExactRuns()
                            ? Ranges.hull(
                                    rounded, Rounding.enclose(op.operation(), op.type(), arguments, Arithmetic.REAL))
                            : rounded);
        }
        return result;
    }

    /** The constant that a term must be on this path, or else the term. A floating-point zero may have either sign. */
    public Term simplify(Term term) {
        if (term instanceof Constant) {
            return term;
        }
        Enclosure known = ranges.of(term);
        boolean settled = !known.mayBeNaN()
                && known.range().isPoint()
                && (term.type().isWhole()
                        || (term instanceof Input && !known.range().contains(0) && isUntested(term)));
        return settled ? new Term.Constant(term.type(), known.range().lo()) : term;
    }

    public boolean isUntested(Term term) {
        return tests.keySet().stream()
                .noneMatch(test -> test.left().equals(term) || test.right().equals(term));
    }

    /** A new input of a primitive type. */
    public Value input(String name, Type type, Source source, int line) {
        return input(name, numberType(type), source, rangeOf(type), line);
    }

    /** Any value of a Java type, in place of one that isn't modelled. */
    public Value unknown(String name, Type type, Reason reason) {
        return type.getSort() >= Type.ARRAY
                ? new Value.Opaque(type, true, Optional.of(reason))
                : unknown(name, numberType(type), rangeOf(type), reason);
    }

    public Input unknown(String name, NumberType type, Enclosure range, Reason reason) {
        return new Input(next(name), type, Source.UNMODELLED, range, reason.line(), Optional.of(reason));
    }

    /** A new input that needs no excuse. In a concrete run, one that can be set has its value at once. */
    public Term input(String name, NumberType type, Source source, Enclosure range, int line) {
        Input input = new Input(next(name), type, source, range, line, Optional.empty());
        if (source == Source.UNMODELLED || source == Source.MERGED) {
            return input;
        } else if (script != null) {
            return script.value(input.name(), type, range);
        }
        inputs.add(input);
        return input;
    }

    /** Whether this path has an input of this name. */
    public boolean hasNamed(String numbered) {
        int mark = numbered.lastIndexOf('#');
        Integer number = mark < 0 ? null : Ints.tryParse(numbered.substring(mark + 1));
        return inputsNamed.getOrDefault(number == null ? numbered : numbered.substring(0, mark), 0)
                >= (number == null ? 1 : number);
    }

    private String next(String name) {
        int count = inputsNamed.merge(name, 1, Integer::sum);
        return count == 1 ? name : name + "#" + count;
    }

    /** Takes back the latest input of a name, so that a statement that is run again makes the same one. */
    public void forget(String name) {
        inputsNamed.merge(name, -1, Integer::sum);
    }

    public static NumberType numberType(Type type) {
        return switch (type.getSort()) {
            case Type.DOUBLE -> NumberType.DOUBLE;
            case Type.LONG -> NumberType.LONG;
            case Type.FLOAT -> NumberType.FLOAT;
            default -> NumberType.INT;
        };
    }

    public static Enclosure rangeOf(Type type) {
        return switch (type.getSort()) {
            case Type.BOOLEAN -> between(0, 1);
            case Type.BYTE -> between(Byte.MIN_VALUE, Byte.MAX_VALUE);
            case Type.SHORT -> between(Short.MIN_VALUE, Short.MAX_VALUE);
            case Type.CHAR -> between(0, Character.MAX_VALUE);

            default -> Enclosure.any(numberType(type));
        };
    }

    public static Enclosure between(double lo, double hi) {
        return new Enclosure(new Interval(lo, hi), false);
    }

    /** Takes back a test. What is known of its sides may rest on it, and stays only for inputs, as a hint at the values that pass it. */
    public void retract(Test test) {
        tests.remove(test);
        ranges.forget(Term.closure(List.of(test.left(), test.right())));
    }
}
