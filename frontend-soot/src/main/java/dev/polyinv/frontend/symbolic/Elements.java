package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.symbolic.Heap.Header;
import dev.polyinv.frontend.symbolic.Origin.Outside;
import dev.polyinv.frontend.symbolic.Path.Access;
import dev.polyinv.frontend.symbolic.Slot.Element;
import dev.polyinv.frontend.symbolic.Slot.Hidden;
import dev.polyinv.frontend.symbolic.Term.Constant;
import dev.polyinv.frontend.symbolic.Value.Ref;
import dev.polyinv.model.Enclosure;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.objectweb.asm.Type;

/**
 * Arrays. At a constant index an element is a cell like any other. At a changing index, an array from outside is a buffer
 * of inputs, a small array has one case for each index, and a large one gives any value between its extremes.
 */
final class Elements {
    private static final String CHANGING_INDEX = "array written at a changing index";

    private final Context context;

    Elements(Context context) {
        this.context = context;
    }

    /** The lengths are those of the outermost dimensions. */
    Ref create(Machine machine, Type type, List<Term> lengths) {
        Term length = lengths.get(0);
        if (length instanceof Constant constant && constant.value() < 0) {
            throw context.exceptions.raise(machine, "java/lang/NegativeArraySizeException");
        } else if (machine.path.ranges().of(length).range().lo() < 0) {
            context.exceptions.risk(machine, "java/lang/NegativeArraySizeException", "a length is negative");
        }
        Origin origin = machine.top().site();
        Ref array = context.memory.allocate(machine, new Header(type.getDescriptor(), origin));
        machine.heap.set(array, Hidden.LENGTH, length);
        if (!(length instanceof Constant constant) || constant.value() > Limits.ARRAY_LENGTH) {
            context.lessons.lose(
                    origin,
                    new Gap(
                            "large array",
                            machine.line(),
                            "the length of an array" + machine.where() + " is not a constant of at most "
                                    + Limits.ARRAY_LENGTH,
                            "Fix the length with an assumption such as `n == 4`, or write a driver."));
            return array;
        }
        Type element = elementType(type.getDescriptor());
        for (int index = 0; index < constant.value(); index++) {
            machine.heap.set(
                    array,
                    new Element(index),
                    lengths.size() > 1
                            ? create(machine, element, lengths.subList(1, lengths.size()))
                            : Memory.zero(element));
        }
        return array;
    }

    Term length(Machine machine, Value array) {
        return machine.path.simplify((Term) context.memory.read(machine, array, Hidden.LENGTH, Type.INT_TYPE));
    }

    Value read(Machine machine, Value reference, Term index) {
        Optional<Ref> found = context.memory.dereference(machine, reference);
        if (found.isEmpty() || !machine.heap.header(found.get()).isArray()) {
            context.exceptions.risk(machine, Exceptions.OUT_OF_BOUNDS, "an index is out of bounds");
            if (reference instanceof Value.Opaque opaque && opaque.type().getSort() == Type.ARRAY) {
                return context.memory.unknownObject(
                        machine, "[]", elementType(opaque.type().getDescriptor()));
            }
            throw new Refusal(
                    "array of unknown type",
                    machine.line(),
                    "an array" + machine.where() + " is declared as an Object",
                    "Declare it as an array.");
        }
        Ref array = found.get();
        Header header = machine.heap.header(array);
        Type type = elementType(header.type());
        Optional<Gap> lost = context.lessons.lost(header.origin());
        if (lost.filter(gap -> gap.construct().equals(CHANGING_INDEX)).isPresent() && isSmall(machine, array)) {
            context.lessons.recover(header.origin());
        }
        OptionalInt known = locate(machine, array, index, lost.isEmpty());
        if (known.isPresent()) {
            return context.memory.read(machine, array, new Element(known.getAsInt()), type);
        } else if (lost.isPresent()) {
            return machine.path.unknown("(array)[]", type, lost.get());
        }
        return header.origin() instanceof Outside buffer
                ? readBuffer(machine, buffer, index, type)
                : anyElement(machine, array, type);
    }

    void write(Machine machine, Value reference, Term index, Value value) {
        Optional<Ref> found = context.memory.dereference(machine, reference);
        if (found.isEmpty() || !machine.heap.header(found.get()).isArray()) {
            context.exceptions.risk(machine, Exceptions.OUT_OF_BOUNDS, "an index is out of bounds");
            found.ifPresent(object -> context.memory.escape(machine, object, changingIndex(machine)));
            context.memory.writeToUnknown(machine, value);
            return;
        }
        Ref array = found.get();
        Header header = machine.heap.header(array);
        boolean byCases = context.lessons.indexed.has(header.origin())
                && context.lessons.lost(header.origin()).isEmpty();
        OptionalInt known = locate(machine, array, index, byCases);
        if (known.isPresent()) {
            context.memory.write(machine, array, new Element(known.getAsInt()), elementType(header.type()), value);
            return;
        }
        context.memory.escape(machine, value, changingIndex(machine));
        if (header.origin() instanceof Outside buffer) {
            context.notes.writesOutside = true;
            machine.path.add(new Access(buffer, index, value, true));
        } else {
            context.memory.escape(machine, array, changingIndex(machine));
        }
    }

    /** The index as a constant, if need be by cases. Empty if the array isn't followed element by element. */
    private OptionalInt locate(Machine machine, Ref array, Term index, boolean byCases) {
        if (machine.heap.header(array).origin() instanceof Outside origin) {
            return locateOutside(machine, origin, index);
        }
        Term length = length(machine, array);
        if (length instanceof Constant size && (index instanceof Constant || (byCases && isSmall(machine, array)))) {
            machine.longestArray = Math.max(machine.longestArray, Math.min((int) size.value(), Limits.ARRAY_LENGTH));
            Optional<Integer> inside = index instanceof Constant constant
                    ? Optional.of((int) constant.value()).filter(at -> at >= 0 && at < size.value())
                    : byCases(machine, index, (int) size.value());
            return OptionalInt.of(
                    inside.orElseThrow(() -> context.exceptions.raise(machine, Exceptions.OUT_OF_BOUNDS)));
        }
        Interval range = machine.path.ranges().of(index).range();
        if (range.lo() < 0
                || range.hi() >= machine.path.ranges().of(length).range().lo()) {
            context.exceptions.risk(machine, Exceptions.OUT_OF_BOUNDS, "an index is out of bounds");
        }
        machine.symbolicSteps++;
        return OptionalInt.empty();
    }

    private OptionalInt locateOutside(Machine machine, Outside origin, Term index) {
        String step = index instanceof Constant constant ? "[" + (int) constant.value() + "]" : "[]";
        if (!context.environment.describes(origin.then(step))) {
            context.exceptions.risk(machine, Exceptions.OUT_OF_BOUNDS, origin.name() + " is too short");
        }
        context.notes.outside.add(origin);
        if (index instanceof Constant constant && !context.lessons.buffers.has(origin)) {
            return OptionalInt.of((int) constant.value());
        }
        context.lessons.buffers.learn(origin);
        machine.symbolicSteps++;
        return OptionalInt.empty();
    }

    private Optional<Integer> byCases(Machine machine, Term index, int length) {
        boolean learned = false;
        for (Term part : Term.closure(List.of(index))) {
            if (part instanceof Term.State cell && cell.type() == index.type()) {
                learned |= context.lessons.modes.learn(cell.name());
            }
        }
        if (learned) {
            throw new Lessons.Restart();
        }
        return machine.choose(index, length);
    }

    private Value readBuffer(Machine machine, Outside buffer, Term index, Type type) {
        Gap overwritten = new Gap(
                "buffer read after it is written",
                machine.line(),
                "an element of `" + buffer.name() + "` may be read after the code has written it",
                "Keep the earlier value in a local, or write to another array.");
        List<Access> earlier = machine.path.accesses();
        for (int k = earlier.size() - 1; k >= 0; k--) {
            Access access = earlier.get(k);
            if (access.buffer().equals(buffer) && !buffer.isMany()) {
                OptionalInt distance =
                        Linear.of(access.index()).minus(Linear.of(index)).asConstant();
                if (distance.equals(OptionalInt.of(0))) {
                    return access.value();
                } else if (distance.isEmpty() && access.writes()) {
                    return machine.path.unknown(buffer.name() + "[]", type, overwritten);
                }
            }
        }
        Value value = context.lessons.overwritten.has(buffer)
                ? machine.path.unknown(buffer.name() + "[]", type, overwritten)
                : context.supplies.supply(machine, buffer.then("[]"), type);
        machine.path.add(new Access(buffer, index, value, false));
        return value;
    }

    /** A look-up in a large table. */
    private Value anyElement(Machine machine, Ref array, Type type) {
        Gap gap = new Gap(
                "large array at a changing index",
                machine.line(),
                "an array of more than " + Limits.MODES + " elements is read at a changing index" + machine.where(),
                Gap.CLAMP);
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

    private boolean isSmall(Machine machine, Ref array) {
        return length(machine, array) instanceof Constant length && length.value() <= Limits.MODES;
    }

    private static Gap changingIndex(Machine machine) {
        return new Gap(
                CHANGING_INDEX,
                machine.line(),
                "an array is written at a changing index" + machine.where() + ", and has more than " + Limits.MODES
                        + " elements or holds other arrays of the state",
                "Use a shorter array, or shift its elements in a loop with a constant count.");
    }

    static Type elementType(String arrayDescriptor) {
        return Type.getType(arrayDescriptor.substring(1));
    }
}
