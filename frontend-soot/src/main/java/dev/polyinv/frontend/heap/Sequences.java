package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.jdk.JdkTable;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Slot.Part;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Null;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.frontend.value.Value.Text;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Lists and queues. A short one has a cell for each element, and so a location for each size. A long one, or one that
 * the code only adds to, has a size and, if it holds boxes of one class, the {@linkplain Hulls hull} of their numbers.
 */
public final class Sequences {
    /** Only a summary has this: null before its first element, and then the class of all its boxes, or {@link #MIXED}. */
    private static final Part BOXES = Holdings.reference("[] class");

    private static final Text MIXED = new Text("");

    private final Workspace workspace;
    private final Memory memory;
    private final Elements elements;
    private final Holdings holdings;
    private final Hulls hulls;

    Sequences(Workspace workspace, Memory memory, Elements elements, Holdings holdings) {
        this.workspace = workspace;
        this.memory = memory;
        this.elements = elements;
        this.holdings = holdings;
        hulls = new Hulls(memory);
    }

    /** Makes a new object an empty sequence. */
    public void start(Machine machine, Ref sequence) {
        holdings.resize(machine, sequence, Term.of(0));
        if (wantsSummary(machine, sequence)) {
            summarise(machine, sequence, List.of());
        }
    }

    /** Whether the cells of a sequence say what it holds. */
    public boolean isFollowed(Machine machine, Ref sequence) {
        return holdings.isFollowed(machine, sequence)
                && (isSummary(machine, sequence)
                        ? !(holdings.get(machine, sequence, BOXES) instanceof Opaque)
                        : size(machine, sequence) instanceof Constant);
    }

    public Term size(Machine machine, Ref sequence) {
        Term size = holdings.number(machine, sequence, Part.SIZE);
        machine.path.ranges().narrow(size, Path.between(0, Integer.MAX_VALUE));
        if (size instanceof Constant count && !isSummary(machine, sequence)) {
            machine.longestArray = Math.max(machine.longestArray, (int) count.value());
        }
        return size;
    }

    /** All the elements, if each has a cell. */
    public Optional<List<Value>> all(Machine machine, Ref sequence) {
        followIfShort(machine, sequence);
        return isSummary(machine, sequence) ? Optional.empty() : Optional.of(items(machine, sequence));
    }

    /** The element at an index that is in bounds. Empty if there is no telling which it is. */
    public Optional<Value> get(Machine machine, Ref sequence, Term index) {
        followIfShort(machine, sequence);
        if (isSummary(machine, sequence)) {
            return Optional.of(element(machine, sequence, anyNumber(machine, sequence)));
        }
        return locate(machine, sequence, index).map(at -> holdings.get(machine, sequence, item(at)));
    }

    /** Takes out the element at an index that is in bounds. Empty, with nothing changed, if it can't be followed. */
    public Optional<Value> remove(Machine machine, Ref sequence, Term index) {
        followIfShort(machine, sequence);
        if (isSummary(machine, sequence)) {
            Optional<Term> number = anyNumber(machine, sequence);
            holdings.resize(
                    machine,
                    sequence,
                    machine.apply(Operation.SUBTRACT, NumberType.INT, size(machine, sequence), Term.of(1)));
            number.ifPresent(value -> hulls.remove(machine, sequence, value));
            return Optional.of(element(machine, sequence, number));
        }
        return locate(machine, sequence, index).map(at -> {
            int last = count(machine, sequence) - 1;
            Value removed = holdings.get(machine, sequence, item(at));
            holdings.resize(machine, sequence, Term.of(last));
            IntStream.range(at, last).forEach(k -> move(machine, sequence, k + 1, k));
            machine.heap.remove(sequence, item(last));
            return removed;
        });
    }

    /** Replaces the element at an index that is in bounds, and gives the old one. */
    public Optional<Value> set(Machine machine, Ref sequence, Term index, Value element) {
        followIfShort(machine, sequence);
        if (isSummary(machine, sequence)) {
            Optional<Term> number = anyNumber(machine, sequence);
            Value old = element(machine, sequence, number);
            number.ifPresent(value -> hulls.remove(machine, sequence, value));
            absorb(machine, sequence, element);
            return Optional.of(old);
        }
        return locate(machine, sequence, index).map(at -> {
            Value old = holdings.get(machine, sequence, item(at));
            holdings.set(machine, sequence, item(at), element);
            return old;
        });
    }

    /** Adds an element at an index from zero up to the size. False, with nothing changed, if it can't be followed. */
    public boolean insert(Machine machine, Ref sequence, Term index, Value element) {
        refine(machine, sequence, element);
        if (!isSummary(machine, sequence) && wantsSummary(machine, sequence)) {
            summarise(machine, sequence, items(machine, sequence));
        }
        if (isSummary(machine, sequence)) {
            // The JVM runs out of memory before a size wraps around.
            holdings.resize(
                    machine,
                    sequence,
                    machine.apply(Operation.SATURATED_ADD, NumberType.INT, size(machine, sequence), Term.of(1)));
            absorb(machine, sequence, element);
            return true;
        }
        int count = count(machine, sequence);
        if (!(index instanceof Constant at) || (count >= Limits.ARRAY_LENGTH && !machine.isConcrete())) {
            return false;
        }
        holdings.resize(machine, sequence, Term.of(count + 1));
        for (int k = count; k > at.value(); k--) {
            move(machine, sequence, k - 1, k);
        }
        holdings.set(machine, sequence, item((int) at.value()), element);
        return true;
    }

    public void clear(Machine machine, Ref sequence) {
        int cells = isSummary(machine, sequence) ? 0 : count(machine, sequence);
        holdings.resize(machine, sequence, Term.of(0));
        hulls.removeAll(machine, sequence);
        IntStream.range(0, cells).forEach(k -> machine.heap.remove(sequence, item(k)));
    }

    /** A sequence that grows from step to step starts as a summary, unless that would give up the objects in it. */
    private void refine(Machine machine, Ref sequence, Value element) {
        Header header = machine.heap.header(sequence);
        Precision precision = workspace.precision();
        if (machine.isConcrete() || machine.initialises != null) {
            return;
        }
        int known = precision.size();
        if (machine.progress.isOld(sequence)) {
            precision.summarised.learn(header);
            if (!isSummary(machine, sequence) && count(machine, sequence) > Limits.MODES) {
                precision.tooLong.learn(header);
            }
        }
        if (precision.summarised.has(header) && !isLeaf(machine, element)) {
            precision.indexed.learn(header);
        }
        if (precision.size() > known) {
            throw new Precision.Restart();
        }
    }

    /** An element is wanted, so a sequence that was only added to so far gets cells after all, or else a hull. */
    private void followIfShort(Machine machine, Ref sequence) {
        if (isSummary(machine, sequence) && workspace.precision().indexed.learn(machine.heap.header(sequence))) {
            throw new Precision.Restart();
        }
    }

    private boolean wantsSummary(Machine machine, Ref sequence) {
        Header header = machine.heap.header(sequence);
        Precision precision = workspace.precision();
        return !machine.isConcrete()
                && precision.summarised.has(header)
                && (precision.tooLong.has(header) || !precision.indexed.has(header));
    }

    private void summarise(Machine machine, Ref sequence, List<Value> items) {
        boolean isRead = workspace.precision().indexed.has(machine.heap.header(sequence));
        holdings.set(machine, sequence, BOXES, isRead ? new Null() : MIXED);
        IntStream.range(0, items.size()).forEach(k -> machine.heap.remove(sequence, item(k)));
        items.forEach(element -> absorb(machine, sequence, element));
    }

    /** An element goes into a summary. If it is no number there, any later read may give it to anyone. */
    private void absorb(Machine machine, Ref sequence, Value element) {
        Value boxes = holdings.get(machine, sequence, BOXES);
        Optional<Field> field = memory.boxField(machine, element);
        if (field.isPresent() && boxes instanceof Null) {
            holdings.set(machine, sequence, BOXES, new Text(field.get().owner()));
            hulls.start(
                    machine,
                    sequence,
                    field.get().type(),
                    memory.unbox(machine, element).orElseThrow());
        } else if (field.isPresent() && boxes.equals(new Text(field.get().owner()))) {
            hulls.add(
                    machine,
                    sequence,
                    field.get().type(),
                    memory.unbox(machine, element).orElseThrow());
        } else {
            holdings.set(machine, sequence, BOXES, MIXED);
            if (!isLeaf(machine, element)) {
                memory.escape(machine, element, tooLong(machine, sequence));
            }
        }
    }

    private Optional<Field> boxField(Machine machine, Ref sequence) {
        return holdings.get(machine, sequence, BOXES) instanceof Text boxes && !boxes.equals(MIXED)
                ? workspace.program().field(boxes.value(), "value")
                : Optional.empty();
    }

    private Optional<Term> anyNumber(Machine machine, Ref sequence) {
        return boxField(machine, sequence)
                .map(field -> hulls.any(machine, sequence, field.type(), size(machine, sequence)));
    }

    private Value element(Machine machine, Ref sequence, Optional<Term> number) {
        machine.symbolicSteps++;
        return number.flatMap(value ->
                        boxField(machine, sequence).<Value>map(field -> memory.box(machine, field.owner(), value)))
                .orElseGet(() -> new Opaque(Opaque.ANY.type(), true, Optional.of(tooLong(machine, sequence))));
    }

    private Optional<Integer> locate(Machine machine, Ref sequence, Term index) {
        if (index instanceof Constant at) {
            return Optional.of((int) at.value());
        }
        int count = count(machine, sequence);
        return count > Limits.MODES ? Optional.empty() : elements.byCases(machine, index, count);
    }

    private void move(Machine machine, Ref sequence, int from, int to) {
        workspace.budget().spend(machine, 1);
        holdings.set(machine, sequence, item(to), holdings.get(machine, sequence, item(from)));
    }

    private List<Value> items(Machine machine, Ref sequence) {
        return IntStream.range(0, count(machine, sequence))
                .mapToObj(k -> holdings.get(machine, sequence, item(k)))
                .toList();
    }

    /** The number of cells for elements. */
    private static int count(Machine machine, Ref sequence) {
        return (int) ((Constant) machine.heap.get(sequence, Part.SIZE).orElseThrow()).value();
    }

    private static boolean isSummary(Machine machine, Ref sequence) {
        return machine.heap.get(sequence, BOXES).isPresent();
    }

    /** Whether it is a string or a box, through which nothing can be changed. */
    private static boolean isLeaf(Machine machine, Value element) {
        String type = element instanceof Ref object
                ? machine.heap.header(object).type()
                : element instanceof Opaque opaque ? opaque.type().getInternalName() : "";
        return element instanceof Text
                || element instanceof Null
                || type.equals("java/lang/String")
                || JdkTable.isBox(type);
    }

    private static Part item(int index) {
        return Holdings.reference("[" + index + "]");
    }

    private static Reason tooLong(Machine machine, Ref sequence) {
        return Obstacle.LONG_COLLECTION.at(
                machine.line(), Program.simpleName(machine.heap.header(sequence).type()) + machine.where());
    }
}
