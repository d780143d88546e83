package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Slot.Part;
import dev.polyinv.frontend.value.Slot.Peak;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Quantity;
import java.util.List;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/**
 * Sums up numbers that are too many to follow one by one, in cells of their array or collection: the least and the
 * greatest that it has ever held, the largest in size if they are floating-point, and else the sum of those that it holds now.
 */
final class Hulls {
    /** A true sum of at most this size is the long that stands for it. */
    private static final double EXACT_SUMS = 0x1p62;

    private static final String ELEMENT = "(array)[]";

    private final Memory memory;

    Hulls(Memory memory) {
        this.memory = memory;
    }

    /** The cells of a new array, which is all zeros. */
    static void clear(Machine machine, Ref array, Type type) {
        machine.heap.set(array, new Peak(), Scalars.zero(type));
        if (type.getSort() < Type.ARRAY) {
            machine.heap.set(array, Part.least(type), Scalars.zero(type));
            machine.heap.set(array, Part.greatest(type), Scalars.zero(type));
            if (Path.numberType(type).isWhole()) {
                machine.heap.set(array, Part.SUM, Term.of(0L));
            }
        }
    }

    /** The cells of a collection that gets its first element. */
    void start(Machine machine, Ref holder, Type type, Term first) {
        memory.write(machine, holder, Part.least(type), type, first);
        memory.write(machine, holder, Part.greatest(type), type, first);
        if (first.type().isWhole()) {
            setSum(machine, holder, machine.cast(first, NumberType.LONG));
        } else {
            memory.write(
                    machine,
                    holder,
                    new Peak(),
                    Type.DOUBLE_TYPE,
                    machine.cast(machine.apply(Operation.ABS, first.type(), first), NumberType.DOUBLE));
        }
    }

    /** Takes in another element. */
    void add(Machine machine, Ref holder, Type type, Term value) {

        merge(machine, holder, Part.least(type), Operation.MIN, value);
        merge(machine, holder, Part.greatest(type), Operation.MAX, value);
        if (value.type().isWhole()) {
            merge(machine, holder, Part.SUM, Operation.ADD, value);
        } else {
            merge(machine, holder, new Peak(), Operation.MAX, machine.apply(Operation.ABS, value.type(), value));
        }
    }

    /** Takes out what {@link #any} has given. */
    void remove(Machine machine, Ref holder, Term value) {
        if (value.type().isWhole()) {
            merge(machine, holder, Part.SUM, Operation.SUBTRACT, value);
        }
    }

    void removeAll(Machine machine, Ref holder) {
        if (machine.heap.get(holder, Part.SUM).isPresent()) {
            setSum(machine, holder, Term.of(0L));
        }
    }

    /** One of so many elements, of which there is at least one. It may fork. */
    Term any(Machine machine, Ref holder, Type type, Term count) {
        Term least = read(machine, holder, Part.least(type));
        Term greatest = read(machine, holder, Part.greatest(type));
        Interval hull = machine.path
                .ranges()
                .of(least)
                .range()
                .hull(machine.path.ranges().of(greatest).range());
        return least.type().isWhole()
                ? anyWhole(machine, holder, known(least, hull.lo()), known(greatest, hull.hi()), hull, count)
                : anyFloating(machine, holder, least.type(), hull);
    }

    /** A limit that is known here stands in for an extreme, which saves the system a variable. */
    private static Term known(Term extreme, double limit) {
        return Math.abs(limit) < extreme.type().range().hi() ? Term.whole(extreme.type(), (long) limit) : extreme;
    }

    /** A peak that isn't finite says nothing, and a proof has to show that there is none. */
    private Term anyFloating(Machine machine, Ref holder, NumberType type, Interval hull) {
        Term peak = read(machine, holder, new Peak());
        Constant largest = new Constant(peak.type(), peak.type().floor(Double.MAX_VALUE));
        boolean finite = machine.decide(Comparison.LESS_OR_EQUAL, peak, largest);
        Term element = machine.path.input(ELEMENT, type, Source.UNMODELLED, Enclosure.ANY, machine.line());
        if (finite) {
            Polynomial x = Polynomial.variable(0);
            Quantity excess = Quantity.of(x).abs().minus(Quantity.of(Polynomial.variable(1)));
            machine.path.assume(new Premise(excess.atMostZero(false), List.of(element, peak)));
            // The extremes are used only as far as they are known here, so that the system needs one variable.
            if (Double.isFinite(hull.lo()) && hull.lo() > -hull.hi()) {
                machine.path.assume(new Premise(atMost(Polynomial.constant(hull.lo()), x), List.of(element)));
            } else if (Double.isFinite(hull.hi()) && hull.hi() < -hull.lo()) {
                machine.path.assume(new Premise(atMost(x, Polynomial.constant(hull.hi())), List.of(element)));
            }
        }
        return element;
    }

    /** It lies between the extremes, and so does each of the others, which make up the rest of the sum. */
    private Term anyWhole(Machine machine, Ref holder, Term least, Term greatest, Interval hull, Term count) {
        NumberType type = least.type();
        long limit = (long) (EXACT_SUMS
                / Math.max(1, machine.path.ranges().of(count).range().hi()));
        boolean isExact = type == NumberType.INT
                || (machine.decide(Comparison.LESS, Term.of(-limit), least)
                        && machine.decide(Comparison.LESS, greatest, Term.of(limit)));
        Term element = machine.path.input(ELEMENT, type, Source.UNMODELLED, new Enclosure(hull, false), machine.line());
        assumeBetween(machine, element, Term.of(2), least, greatest);
        if (isExact) {
            Term sum = read(machine, holder, Part.SUM);
            Term rest = machine.apply(Operation.SUBTRACT, NumberType.LONG, sum, machine.cast(element, NumberType.LONG));
            assumeBetween(machine, rest, count, least, greatest);
        }
        return element;
    }

    /** Assumes {@code (count - 1) least <= total <= (count - 1) greatest}. */
    private static void assumeBetween(Machine machine, Term total, Term count, Term least, Term greatest) {
        List<Term> terms = Stream.of(total, count, least, greatest)
                .filter(term -> !(term instanceof Constant))
                .distinct()
                .toList();
        Polynomial others = polynomial(count, terms).minus(Polynomial.constant(1));
        Polynomial sum = polynomial(total, terms);
        if (!terms.isEmpty()) {
            machine.path.assume(new Premise(
                    atMost(others.times(polynomial(least, terms)), sum)
                            .and(atMost(sum, others.times(polynomial(greatest, terms)))),
                    terms));
        }
    }

    private static Polynomial polynomial(Term term, List<Term> variables) {
        return term instanceof Constant constant
                ? Polynomial.constant(constant.exactly())
                : Polynomial.variable(variables.indexOf(term));
    }

    private static Condition atMost(Polynomial left, Polynomial right) {
        return Quantity.of(left.minus(right)).atMostZero(false);
    }

    private void merge(Machine machine, Ref holder, Slot slot, Operation operation, Term value) {
        Term old = read(machine, holder, slot);
        memory.write(
                machine,
                holder,
                slot,
                machine.heap.header(holder).typeOf(slot),
                machine.apply(operation, old.type(), old, machine.cast(value, old.type())));
    }

    private void setSum(Machine machine, Ref holder, Term sum) {
        memory.write(machine, holder, Part.SUM, Type.LONG_TYPE, sum);
    }

    private Term read(Machine machine, Ref holder, Slot slot) {
        return machine.term(
                memory.read(machine, holder, slot, machine.heap.header(holder).typeOf(slot)));
    }
}
