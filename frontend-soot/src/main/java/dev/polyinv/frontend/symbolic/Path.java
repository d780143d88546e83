package dev.polyinv.frontend.symbolic;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.frontend.symbolic.Term.Constant;
import dev.polyinv.frontend.symbolic.Term.Input;
import dev.polyinv.frontend.symbolic.Term.Source;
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
import org.objectweb.asm.Type;

/** The numeric history of a run since it last rested: its tests, its assumptions and its use of buffers. */
public final class Path {
    /** A read or a write of an array from outside, at an index that isn't a constant. */
    public record Access(Origin.Outside buffer, Term index, Value value, boolean writes) {}

    private static final Enclosure ANY_LONG = Enclosure.of(Interval.symmetric(0x1p63));

    private final Terms terms;
    private final Ranges ranges;
    private final Map<Test, Test.Outcome> tests = new LinkedHashMap<>();
    private final List<Premise> premises = new ArrayList<>();
    private final List<Access> accesses = new ArrayList<>();
    private final Map<String, Integer> inputsNamed = new HashMap<>();
    private final SetMultimap<String, Value> remembered = LinkedHashMultimap.create();
    private final Map<Term, Term> numbersByBits = new HashMap<>();

    /** The objects from outside that this path has used, and that therefore aren't null. */
    final Set<Value.Ref> notNull = new HashSet<>();

    /** The indices that this path has used, and that therefore are in bounds. */
    final SetMultimap<Value.Ref, Linear> validIndices = LinkedHashMultimap.create();

    /** Whether two objects that may be one are so on this path. */
    final Map<Set<Value.Ref>, Boolean> sameness = new HashMap<>();

    public Path(Terms terms) {
        this.terms = terms;
        ranges = new Ranges();
    }

    Path(Path other) {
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

    /** Notes that an unmodelled integer holds the bits of a floating-point number. */
    void noteBits(Term bits, Term number) {
        numbersByBits.put(bits, number);
    }

    Optional<Term> numberOf(Value bits) {
        return Scalars.term(bits).map(numbersByBits::get);
    }

    void add(Access access) {
        accesses.add(access);
    }

    /** False if the premise can't hold on this path. */
    public boolean assume(Premise premise) {
        premises.add(premise);
        // In a == b && b == 1, the second settles the first.
        return ranges.narrow(premise)
                && (premise.terms().size() != 1
                        || !(simplify(premise.terms().get(0)) instanceof Constant)
                        || premises.stream()
                                .filter(earlier -> earlier.terms().size() > 1)
                                .allMatch(ranges::narrow));
    }

    /** The outcome of a test, if this path leaves only one. */
    Optional<Boolean> outcome(Test test) {
        if (test.left() instanceof Constant left && test.right() instanceof Constant right && test.exact()) {
            return Optional.of(test.comparison().test(left.value(), right.value()));
        }
        Optional<Boolean> taken = Optional.ofNullable(tests.get(test)).map(Test.Outcome::holds);
        return test.exact() ? taken.or(() -> ranges.outcome(test)) : taken;
    }

    void take(Test test, boolean holds, int line) {
        tests.put(test, new Test.Outcome(holds, line));
        if (test.exact()) {
            ranges.learn(test, holds);
        }
    }

    Term apply(Operation operation, NumberType type, List<Term> operands, int line) {
        Term result = terms.apply(
                operation, type, operands.stream().map(this::simplify).toList(), line);
        if (result instanceof Term.Op op) {
            List<Enclosure> arguments = op.operands().stream().map(ranges::of).toList();
            ranges.narrow(op, Rounding.enclose(op.operation(), op.type(), arguments, Arithmetic.JVM));
        }
        return result;
    }

    /** The constant that a term must be on this path, or else the term. A zero is known only if an input is assumed so. */
    public Term simplify(Term term) {
        if (term instanceof Constant) {
            return term;
        }
        Enclosure known = ranges.of(term);
        boolean settled = !known.mayBeNaN()
                && known.range().isPoint()
                && (term.type() == NumberType.INT || (term instanceof Input && isUntested(term)));
        return settled ? terms.settle(term.type(), known.range().lo()) : term;
    }

    public boolean isUntested(Term term) {
        return tests.keySet().stream()
                .noneMatch(test -> test.left().equals(term) || test.right().equals(term));
    }

    /** A new input of a primitive type. */
    public Value input(String name, Type type, Source source, int line) {
        Source exact = source == Source.GIVEN && type.getSort() == Type.LONG ? Source.GIVEN_LONG : source;
        return wrap(type, input(name, numberType(type), exact, rangeOf(type), line, Optional.empty()));
    }

    /** Any value of a Java type, in place of one that isn't modelled. */
    Value unknown(String name, Type type, Gap gap) {
        return type.getSort() >= Type.ARRAY
                ? new Value.Opaque(type, true, Optional.of(gap))
                : wrap(type, unknown(name, numberType(type), rangeOf(type), gap));
    }

    Input unknown(String name, NumberType type, Enclosure range, Gap gap) {
        return input(name, type, Source.UNMODELLED, range, gap.line(), Optional.of(gap));
    }

    Input input(String name, NumberType type, Source source, Enclosure range, int line, Optional<Gap> gap) {
        int count = inputsNamed.merge(name, 1, Integer::sum);
        return new Input(count == 1 ? name : name + "#" + count, type, source, range, line, gap);
    }

    /** Takes back the latest input of a name, so that a statement that is run again makes the same one. */
    void forget(String name) {
        inputsNamed.merge(name, -1, Integer::sum);
    }

    private static Value wrap(Type type, Term term) {
        return type.getSort() == Type.LONG ? new Value.LongTerm(term) : term;
    }

    static NumberType numberType(Type type) {
        return switch (type.getSort()) {
            case Type.DOUBLE, Type.LONG -> NumberType.DOUBLE;
            case Type.FLOAT -> NumberType.FLOAT;
            default -> NumberType.INT;
        };
    }

    static Enclosure rangeOf(Type type) {
        return switch (type.getSort()) {
            case Type.BOOLEAN -> between(0, 1);
            case Type.BYTE -> between(Byte.MIN_VALUE, Byte.MAX_VALUE);
            case Type.SHORT -> between(Short.MIN_VALUE, Short.MAX_VALUE);
            case Type.CHAR -> between(0, Character.MAX_VALUE);
            case Type.LONG -> ANY_LONG;
            default -> Enclosure.any(numberType(type));
        };
    }

    static Enclosure between(double lo, double hi) {
        return new Enclosure(new Interval(lo, hi), false);
    }
}
