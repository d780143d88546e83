package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.symbolic.Heap.Header;
import dev.polyinv.frontend.symbolic.Origin.Outside;
import dev.polyinv.frontend.symbolic.Slot.Element;
import dev.polyinv.frontend.symbolic.Slot.Hidden;
import dev.polyinv.frontend.symbolic.Slot.Peak;
import dev.polyinv.frontend.symbolic.Term.Constant;
import dev.polyinv.frontend.symbolic.Value.Ref;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Quantity;
import java.util.List;
import java.util.Optional;
import org.objectweb.asm.Type;

/**
 * Arrays. At a constant index an element is a cell like any other. At a changing index, an array from outside is a
 * {@linkplain Buffers buffer}, a small array has one case for each index, a large table gives any value between its
 * extremes, and a long delay line gives any value that is no larger than the largest ever written.
 */
public final class Elements {
    private static final String NEGATIVE_LENGTH = "java/lang/NegativeArraySizeException";

    private static final String WRONG_ELEMENT = "java/lang/ArrayStoreException";

    private final Context context;
    private final Buffers buffers;

    Elements(Context context) {
        this.context = context;
        buffers = new Buffers(context);
    }

    static Type elementType(String arrayDescriptor) {
        return Type.getType(arrayDescriptor.substring(1));
    }

    /** The lengths are those of the outermost dimensions. */
    Ref create(Machine machine, Type type, List<Term> lengths) {
        for (Term each : lengths) {
            if (each instanceof Constant constant && constant.value() < 0) {
                throw context.exceptions.raise(machine, NEGATIVE_LENGTH);
            } else if (!machine.path.ranges().isNatural(each)) {
                context.exceptions.risk(machine, NEGATIVE_LENGTH, "a length is negative");
            }
        }
        Term length = lengths.get(0);
        Header header = new Header(type.getDescriptor(), machine.top().site());
        Ref array = context.memory.allocate(machine, header);
        Type element = elementType(header.type());
        machine.heap.set(array, Hidden.LENGTH, length);
        if (!(length instanceof Constant constant)
                || constant.value() > Limits.ARRAY_LENGTH
                || (context.lessons.summarised.has(header) && !context.lessons.indexed.has(header))) {
            machine.heap.set(array, new Peak(), Memory.zero(element));
            return array;
        }
        List<Term> inner = lengths.subList(1, lengths.size());
        for (int index = 0; index < constant.value(); index++) {
            machine.heap.set(
                    array,
                    new Element(index),
                    inner.isEmpty() ? Memory.zero(element) : create(machine, element, inner));
        }
        return array;
    }

    Term length(Machine machine, Value array) {
        return machine.path.simplify((Term) context.memory.read(machine, array, Hidden.LENGTH, Type.INT_TYPE));
    }

    /** An element is wanted, so a small array that is only written so far gets a case for each index after all. */
    public void followIfSmall(Machine machine, Ref array) {
        if (isSummary(machine, array)
                && isSmall(machine, array)
                && !Heap.isShared(array)
                && context.lessons.indexed.learn(machine.heap.header(array))) {
            throw new Lessons.Restart();
        }
    }

    Value read(Machine machine, Value reference, Term index) {
        Optional<Ref> found = array(machine, reference);
        if (found.isEmpty()) {
            return context.memory.unknownObject(
                    machine,
                    reference,
                    "[]",
                    elementType(((Value.Opaque) reference).type().getDescriptor()));
        }
        Ref array = found.get();
        Header header = machine.heap.header(array);
        Type type = elementType(header.type());
        Optional<Gap> lost = context.lessons.lost(header.origin());
        followIfSmall(machine, array);
        Optional<Integer> known = locate(machine, array, index, lost.isEmpty());
        if (known.isPresent()) {
            return context.memory.read(machine, array, new Element(known.get()), type);
        } else if (lost.isPresent()) {
            return machine.path.unknown("(array)[]", type, lost.get());
        } else if (header.origin() instanceof Outside buffer) {
            return buffers.read(machine, buffer, index, type);
        }
        return isSummary(machine, array) ? belowPeak(machine, array, type) : anyElement(machine, array, type);
    }

    void write(Machine machine, Value reference, Term index, Value value) {
        Optional<Ref> found = array(machine, reference);
        if (found.isEmpty()) {
            context.memory.writeToUnknown(machine, value);
            return;
        }
        Ref array = found.get();
        Header header = machine.heap.header(array);
        Type type = elementType(header.type());
        requireStorable(machine, type, value);
        // A static array is made only once, so it can't be made again as a summary.
        boolean byCases = context.lessons.indexed.has(header) || Heap.isShared(array);
        Optional<Integer> known = locate(
                machine,
                array,
                index,
                byCases && context.lessons.lost(header.origin()).isEmpty());
        if (known.isPresent()) {
            context.memory.write(machine, array, new Element(known.get()), type, value);
            return;
        }
        context.aliases.writeAt(machine, array, index, value);
        context.memory.escape(machine, value, changingIndex(machine));
        if (header.origin() instanceof Outside buffer) {
            buffers.write(machine, buffer, index, value);
        } else if (isSummary(machine, array) && isFloating(type)) {
            Term peak = (Term) context.memory.read(machine, array, new Peak(), type);
            Term size = machine.apply(Operation.ABS, peak.type(), Numbers.term(machine, value));
            context.memory.write(
                    machine, array, new Peak(), type, machine.apply(Operation.MAX, peak.type(), peak, size));
        } else if (!isSummary(machine, array)) {
            if (!Heap.isShared(array) && context.lessons.summarised.learn(header)) {
                throw new Lessons.Restart();
            }
            context.memory.escape(machine, array, changingIndex(machine));
        }
    }

    private void requireStorable(Machine machine, Type element, Value value) {
        if (element.getSort() >= Type.ARRAY && !element.equals(Value.Opaque.ANY.type())) {
            Optional<Boolean> fits = context.conditions.isInstanceIfNotNull(machine, value, element.getInternalName());
            if (fits.isEmpty()) {
                context.exceptions.riskIfHandled(machine, WRONG_ELEMENT, "an element has the wrong class");
            } else if (!fits.get()) {
                throw context.exceptions.raise(machine, WRONG_ELEMENT);
            }
        }
    }

    /** Empty for an array that unmodelled code has made. */
    private Optional<Ref> array(Machine machine, Value reference) {
        Optional<Ref> found = context.memory.dereference(machine, reference);
        if (found.isEmpty()
                && reference instanceof Value.Opaque opaque
                && opaque.type().getSort() == Type.ARRAY) {
            context.exceptions.risk(machine, Exceptions.OUT_OF_BOUNDS, "an index is out of bounds");
        } else if (found.filter(array -> machine.heap.header(array).isArray()).isEmpty()) {
            throw new Refusal(
                    "array of unknown type",
                    machine.line(),
                    "an array" + machine.where() + " is declared as an Object",
                    "Declare it as an array.");
        }
        return found;
    }

    /** The index as a constant, if need be by cases. Empty if the array isn't followed element by element. */
    private Optional<Integer> locate(Machine machine, Ref array, Term index, boolean byCases) {
        if (machine.heap.header(array).origin() instanceof Outside origin) {
            return buffers.locate(machine, array, origin, index);
        }
        Term length = length(machine, array);
        if (length instanceof Constant size
                && !isSummary(machine, array)
                && (index instanceof Constant || (byCases && isSmall(machine, array)))) {
            machine.longestArray = Math.max(machine.longestArray, (int) size.value());
            Optional<Integer> inside = index instanceof Constant constant
                    ? Optional.of((int) constant.value()).filter(at -> at >= 0 && at < size.value())
                    : byCases(machine, index, (int) size.value());
            return Optional.of(inside.orElseThrow(() -> context.exceptions.raise(machine, Exceptions.OUT_OF_BOUNDS)));
        }
        if (length instanceof Constant size && index instanceof Constant && size.value() <= Limits.SUMMED_LENGTH) {
            machine.longestArray = Math.max(machine.longestArray, (int) size.value());
        }
        context.exceptions.riskIndex(machine, array, index, "an index is out of bounds");
        machine.symbolicSteps++;
        return Optional.empty();
    }

    private Optional<Integer> byCases(Machine machine, Term index, int length) {
        boolean learned = false;
        for (Term part : Term.closure(List.of(index))) {
            if (part instanceof Term.State cell && cell.type() == NumberType.INT) {
                learned |= context.lessons.modes.learn(cell.name());
            }
        }
        if (learned) {
            throw new Lessons.Restart();
        }
        return machine.choose(index, length);
    }

    /** A peak that isn't finite says nothing, and a proof has to show that there is none. */
    private Value belowPeak(Machine machine, Ref array, Type type) {
        if (!isFloating(type)) {
            return machine.path.unknown("(array)[]", type, changingIndex(machine));
        }
        Term peak = machine.path.simplify((Term) context.memory.read(machine, array, new Peak(), type));
        Constant largest = new Constant(peak.type(), peak.type().floor(Double.MAX_VALUE));
        boolean finite = machine.decide(Comparison.LESS_OR_EQUAL, peak, largest);
        Term element = machine.path.input(
                "(array)[]", peak.type(), Term.Source.UNMODELLED, Enclosure.ANY, machine.line(), Optional.empty());
        if (finite) {
            Quantity excess = Quantity.of(Polynomial.variable(0)).abs().minus(Quantity.of(Polynomial.variable(1)));
            machine.path.assume(new Premise(excess.atMostZero(false), List.of(element, peak)));
        }
        return element;
    }

    /** A look-up in a large table. */
    private Value anyElement(Machine machine, Ref array, Type type) {
        Gap gap = changingIndex(machine);
        if (type.getSort() >= Type.ARRAY || type.getSort() == Type.LONG) {
            context.memory.escape(machine, array, gap);
            return machine.path.unknown("(array)[]", type, gap);
        }
        Enclosure hull = List.copyOf(machine.heap.cells(array).keySet()).stream()
                .filter(Element.class::isInstance)
                .map(slot -> machine.path.ranges().of((Term) context.memory.read(machine, array, slot, type)))
                .reduce((a, b) -> new Enclosure(a.range().hull(b.range()), a.mayBeNaN() || b.mayBeNaN()))
                .orElse(Path.rangeOf(type));
        return machine.path.unknown("(array)[]", Path.numberType(type), hull, gap);
    }

    private static boolean isSummary(Machine machine, Ref array) {
        return machine.heap.get(array, new Peak()).isPresent();
    }

    private static boolean isFloating(Type type) {
        return type.getSort() == Type.DOUBLE || type.getSort() == Type.FLOAT;
    }

    private boolean isSmall(Machine machine, Ref array) {
        return length(machine, array) instanceof Constant length && length.value() <= Limits.MODES;
    }

    private static Gap changingIndex(Machine machine) {
        return new Gap(
                "large array at a changing index",
                machine.line(),
                "an array" + machine.where()
                        + " is used at a changing index, and its length is not a constant of at most " + Limits.MODES,
                "Use a shorter array, or fix its length with an assumption such as `n == 4`.");
    }
}
