package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.machine.Heap;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Linear;
import dev.polyinv.frontend.value.Origin.Outside;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Ranges;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Slot.Element;
import dev.polyinv.frontend.value.Slot.Hidden;
import dev.polyinv.frontend.value.Slot.Part;
import dev.polyinv.frontend.value.Slot.Peak;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Optional;
import org.objectweb.asm.Type;

/**
 * Arrays. At a constant index an element is a cell like any other. At a changing index, an array from outside is a
 * {@linkplain Buffers buffer}, a small array has one case for each index, a large table gives any value between its
 * extremes, and a long delay line is {@linkplain Hulls summed up}.
 */
public final class Elements {
    private static final Slot ANY_ELEMENT = new Element(0);
    private static final String NEGATIVE_LENGTH = "java/lang/NegativeArraySizeException";

    public static final String WRONG_ELEMENT = "java/lang/ArrayStoreException";

    private final Workspace workspace;
    private final Exceptions exceptions;
    private final Cells cells;
    private final Aliases aliases;
    private final Memory memory;
    private final Buffers buffers;
    private final Hulls hulls;
    private final Bounds bounds;

    Elements(Workspace workspace, Exceptions exceptions, Cells cells, Aliases aliases, Memory memory, Buffers buffers) {
        this.workspace = workspace;
        this.exceptions = exceptions;
        this.cells = cells;
        this.aliases = aliases;
        this.memory = memory;
        this.buffers = buffers;
        hulls = new Hulls(memory);
        bounds = new Bounds(workspace.hazards(), memory);
    }

    public Bounds bounds() {
        return bounds;
    }

    /** The lengths are those of the outermost dimensions. */
    public Ref create(Machine machine, Type type, List<Term> lengths) {
        for (Term each : lengths) {
            if (each instanceof Constant constant && constant.value() < 0) {
                throw exceptions.raise(machine, NEGATIVE_LENGTH);
            } else if (!machine.path.ranges().isNatural(each)) {
                exceptions.risk(machine, NEGATIVE_LENGTH, "a length is negative");
            }
        }
        Term length = lengths.get(0);
        Header header = new Header(type.getDescriptor(), machine.top().site());
        Ref array = Memory.allocate(machine, header);
        Type element = header.elementType();
        machine.heap.set(array, Hidden.LENGTH, length);
        if (!(length instanceof Constant constant)
                || constant.value() > (machine.isConcrete() ? Limits.CONCRETE_ARRAY_LENGTH : Limits.ARRAY_LENGTH)
                || (!machine.isConcrete()
                        && workspace.precision().summarised.has(header)
                        && !workspace.precision().indexed.has(header))) {
            Hulls.clear(machine, array, element);
            return array;
        }
        workspace.budget().spend(machine, machine.isConcrete() ? constant.whole() / 2 : 0);
        List<Term> inner = lengths.subList(1, lengths.size());
        for (int index = 0; index < constant.value(); index++) {
            workspace.set(
                    machine,
                    array,
                    new Element(index),
                    inner.isEmpty() ? Scalars.zero(element) : create(machine, element, inner));
        }
        return array;
    }

    public Term length(Machine machine, Value array) {
        return machine.path.simplify((Term) memory.read(machine, array, Hidden.LENGTH, Type.INT_TYPE));
    }

    /** An element is wanted, so a small array that is only written so far gets a case for each index after all. */
    public void followIfSmall(Machine machine, Ref array) {
        if (isSummary(machine, array)
                && isSmall(machine, array)
                && !Heap.isShared(array)
                && workspace.precision().indexed.learn(machine.heap.header(array))) {
            throw new Precision.Restart();
        }
    }

    public Value read(Machine machine, Value reference, Term index) {
        Optional<Ref> found = array(machine, reference);
        if (found.isEmpty()) {
            return Cells.unknown(
                    machine,
                    reference,
                    "[]",
                    Type.getType(((Opaque) reference).type().getDescriptor().substring(1)));
        }
        Ref array = found.get();
        Header header = machine.heap.header(array);
        Type type = header.elementType();
        Optional<Reason> lost = cells.rely(machine, array, ANY_ELEMENT);
        if (cells.outlasts(machine, array)) {
            workspace.notes().read.add(Storage.of(header, ANY_ELEMENT));
        }
        followIfSmall(machine, array);
        Optional<Integer> known = locate(machine, array, index, lost.isEmpty());
        if (known.isPresent()) {
            return memory.read(machine, array, new Element(known.get()), type);
        } else if (lost.isPresent()) {
            return machine.path.unknown("(array)[]", type, lost.get());
        } else if (header.origin() instanceof Outside buffer) {
            return buffers.read(machine, array, buffer, index, type);
        }
        return isSummary(machine, array)
                ? summed(machine, array, index, type)
                : anyElement(machine, array, index, type);
    }

    public void write(Machine machine, Value reference, Term index, Value value) {
        Optional<Ref> found = array(machine, reference);
        if (found.isEmpty()) {
            memory.writeBlindly(machine, ANY_ELEMENT, value);
            return;
        }
        Ref array = found.get();
        Header header = machine.heap.header(array);
        Type type = header.elementType();
        requireStorable(machine, header, value);
        // A static array is made only once, so it can't be made again as a summary.
        boolean byCases = workspace.precision().indexed.has(header) || Heap.isShared(array);
        Optional<Integer> known = locate(
                machine, array, index, cells.rely(machine, array, ANY_ELEMENT).isEmpty() && byCases);
        if (known.isPresent()) {
            memory.write(machine, array, new Element(known.get()), type, value);
            if (header.origin() instanceof Outside origin) {
                machine.path.add(new Path.Access(origin, array, index, value, true));
            }
            return;
        }
        // The element that is replaced leaves the sum.
        Optional<Term> replaced = machine.heap.get(array, Part.SUM).isPresent() && !isLost(machine, array)
                ? Optional.of(machine.term(summed(machine, array, index, type)))
                : Optional.empty();
        memory.noteWrite(machine, array, ANY_ELEMENT);
        aliases.writeAt(machine, array, index, value);
        memory.escape(machine, value, changingIndex(machine));
        if (header.origin() instanceof Outside buffer) {
            cells.refuseIfClaimed(machine, buffer.then("[]"));
            cells.beforeWrite(machine, array);
            buffers.write(machine, array, buffer, index, value);
        } else if (isSummary(machine, array) && type.getSort() < Type.ARRAY) {
            replaced.ifPresent(old -> hulls.remove(machine, array, old));
            hulls.add(machine, array, type, machine.term(value));
            noteOpen(machine, array, index, machine.term(value));
        } else if (!isSummary(machine, array)) {
            if (!Heap.isShared(array) && workspace.precision().summarised.learn(header)) {
                throw new Precision.Restart();
            }
            memory.escape(machine, array, changingIndex(machine));
        }
    }

    /** An array from outside may be of a narrower class than it is declared as. */
    private void requireStorable(Machine machine, Header array, Value value) {
        Type element = array.elementType();
        if (element.getSort() >= Type.ARRAY && (array.isOutside() || !element.equals(Opaque.ANY.type()))) {
            Optional<Boolean> fits = Types.fits(workspace, machine, value, element.getInternalName());
            if (fits.equals(Optional.of(false))) {
                throw exceptions.raise(machine, WRONG_ELEMENT);
            } else if (fits.isEmpty() || array.isOutside()) {
                exceptions.riskIfHandled(machine, WRONG_ELEMENT, "an element has the wrong class");
            }
        }
    }

    /** Throws, or may throw, as a use of an element would, and does nothing else. */
    public void requireIndex(Machine machine, Value reference, int index) {
        Optional<Ref> array = array(machine, reference);
        if (array.isPresent()) {
            requireInside(machine, array.get(), Term.of(index));
            if (!(length(machine, array.get()) instanceof Constant)) {
                exceptions.riskIndex(machine, array.get(), Term.of(index), "an array is too short");
            }
        }
    }

    /** The length of an array from outside is asked for only in a concrete run, where it costs no input. */
    private void requireInside(Machine machine, Ref array, Term index) {
        boolean isOutside = machine.heap.header(array).isOutside();
        if (index instanceof Constant at
                && (at.value() < 0
                        || ((!isOutside || machine.isConcrete())
                                && length(machine, array) instanceof Constant size
                                && at.value() >= size.value()))) {
            if (!isOutside) {
                machine.notice(Script.Hazard.INDEX);
            }
            throw exceptions.raise(machine, Exceptions.OUT_OF_BOUNDS);
        }
    }

    /** Empty for an array that unmodelled code has made. */
    private Optional<Ref> array(Machine machine, Value reference) {
        Optional<Ref> found = memory.dereference(machine, reference);
        if (found.isEmpty()
                && reference instanceof Value.Opaque opaque
                && opaque.type().getSort() == Type.ARRAY) {
            exceptions.risk(machine, Exceptions.OUT_OF_BOUNDS, "an index is out of bounds");
        } else if (found.filter(array -> machine.heap.header(array).isArray()).isEmpty()) {
            throw Obstacle.UNTYPED_ARRAY.at(machine.line(), machine.where()).refusal();
        }
        return found;
    }

    /** The index as a constant, if need be by cases. Empty if the array isn't followed element by element. */
    private Optional<Integer> locate(Machine machine, Ref array, Term index, boolean byCases) {
        requireInside(machine, array, index);
        if (machine.heap.header(array).origin() instanceof Outside origin) {
            return buffers.locate(machine, array, origin, index);
        }
        Term length = length(machine, array);
        if (length instanceof Constant size
                && !isSummary(machine, array)
                && (index instanceof Constant || (byCases && isSmall(machine, array)))) {
            machine.longestArray = Math.max(machine.longestArray, (int) size.value());
            Optional<Integer> inside = index instanceof Constant constant
                    ? Optional.of((int) constant.value())
                    : byCases(machine, index, (int) size.value());
            return Optional.of(inside.orElseThrow(() -> exceptions.raise(machine, Exceptions.OUT_OF_BOUNDS)));
        }
        if (length instanceof Constant size && index instanceof Constant && size.value() <= Limits.SUMMED_LENGTH) {
            machine.longestArray = Math.max(machine.longestArray, (int) size.value());
        }
        exceptions.riskIndex(machine, array, index, "an index is out of bounds");
        machine.symbolicSteps++;
        return Optional.empty();
    }

    /** An index as a constant, by cases. Empty where it is out of bounds. */
    Optional<Integer> byCases(Machine machine, Term index, int length) {
        learnOfCells(index, workspace.precision().modes);
        return machine.choose(index, length);
    }

    private static void learnOfCells(Term index, Precision.Topic<String> topic) {
        boolean learned = false;
        for (Term part : Term.closure(List.of(index))) {
            if (part instanceof Term.State cell && cell.type() == NumberType.INT) {
                learned |= topic.learn(cell.name());
            }
        }
        if (learned) {
            throw new Precision.Restart();
        }
    }

    /** An element of a delay line. Of whole numbers, a second use at one index means the same one, as a running sum needs. */
    private Value summed(Machine machine, Ref array, Term index, Type type) {
        if (type.getSort() >= Type.ARRAY) {
            return machine.path.unknown("(array)[]", type, changingIndex(machine));
        }
        Path.OpenElement open = machine.path.openElements.get(array);
        if (open != null
                && machine.progress.reentry == null
                && open.index().equals(Linear.of(index))
                && machine.heap.get(array, Part.SUM).equals(Optional.of(open.sum()))) {
            return open.value();
        }
        Term element = hulls.any(machine, array, type, length(machine, array));
        noteOpen(machine, array, index, element);
        return element;
    }

    private static void noteOpen(Machine machine, Ref array, Term index, Term value) {
        machine.heap
                .get(array, Part.SUM)
                .ifPresent(sum ->
                        machine.path.openElements.put(array, new Path.OpenElement(Linear.of(index), value, sum)));
    }

    private boolean isLost(Machine machine, Ref array) {
        return cells.rely(machine, array, ANY_ELEMENT).isPresent();
    }

    /** A look-up in a large table gives one of the entries that its index can reach. */
    private Value anyElement(Machine machine, Ref array, Term index, Type type) {
        Reason reason = changingIndex(machine);
        if (type.getSort() >= Type.ARRAY) {
            memory.escape(machine, array, reason);
            return machine.path.unknown("(array)[]", type, reason);
        }
        if (Path.numberType(type).isWhole()
                && !machine.isConcrete()
                && length(machine, array) instanceof Constant size
                && size.value() <= Limits.WALKED_LENGTH) {
            // A table of sizes or delays is often walked up and down within a part of its entries.
            learnOfCells(index, workspace.precision().walkers);
        }
        Interval reach = machine.path.ranges().of(index).range();
        Enclosure hull = List.copyOf(machine.heap.cells(array).keySet()).stream()
                .filter(slot -> slot instanceof Element element && reach.contains(element.index()))
                .map(slot -> machine.path.ranges().of((Term) memory.read(machine, array, slot, type)))
                .reduce(Ranges::hull)
                .orElse(Path.rangeOf(type));
        return machine.path.unknown("(array)[]", Path.numberType(type), hull, reason);
    }

    private static boolean isSummary(Machine machine, Ref array) {
        return machine.heap.get(array, new Peak()).isPresent();
    }

    private boolean isSmall(Machine machine, Ref array) {
        return length(machine, array) instanceof Constant length && length.value() <= Limits.MODES;
    }

    private static Reason changingIndex(Machine machine) {
        return Obstacle.CHANGING_INDEX.at(machine.line(), machine.where());
    }
}
