package dev.polyinv.frontend.heap;

import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.machine.CallProgress;
import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Heap;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Origin;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Ref;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A machine at rest, taken apart into its shape and its cells. The shape is where control stands and how the objects
 * that can still be reached refer to each other. Objects are matched by the way to them, not by where they were made, so
 * an array that each step allocates anew is the same state. The cells are all else, in an order that the shape fixes.
 */
public final class Snapshot {
    public enum Kind {
        /** A name of the property. */
        WATCHED,
        /** A field of the receiver, a static field, or what is reached through one. */
        FIELD,
        /** A variable of the outermost frame, or what is reached through one. */
        LOCAL,
        OTHER
    }

    public record Cell(String name, Kind kind, Value value) {}

    /**
     * What to keep besides the live locals, and how to name it.
     *
     * @param slots those of the outermost frame's variables that the property needs, live or not
     * @param hidden the names of fields that need their qualifier
     */
    public record Interest(String subjectClass, Map<String, Value> watched, Set<Integer> slots, Set<String> hidden) {}

    private record Found(Ref object, Ref copy, String name, Kind kind) {}

    private final Workspace workspace;
    private final Statics statics;
    private final Interest interest;
    private final Machine source;
    private final Machine copy;
    private final UnaryOperator<Value> replacement;
    private final List<Object> shape = new ArrayList<>();
    private final List<Header> headers = new ArrayList<>();
    private final List<Cell> cells = new ArrayList<>();
    private final Set<String> names = new HashSet<>();
    private final Set<String> secondNames = new HashSet<>();
    private final Map<Ref, Ref> copies = new HashMap<>();
    private final Map<Value, Term> patterns = new LinkedHashMap<>();
    private final Deque<Found> pending = new ArrayDeque<>();

    public Snapshot(Workspace workspace, Statics statics, Machine machine, Interest interest) {
        this(workspace, statics, machine, interest, UnaryOperator.identity());
    }

    private Snapshot(
            Workspace workspace, Statics statics, Machine source, Interest interest, UnaryOperator<Value> replacement) {
        this.statics = statics;
        this.workspace = workspace;
        this.source = source;
        this.interest = interest;
        this.replacement = replacement;
        copy = new Machine(source.heap.empty(), new Path(workspace.terms()), new CallProgress(0, false));
        source.frames.forEach(frame -> copy.frames.add(new Frame(frame)));
        interest.watched.forEach((name, value) -> visit(name, Kind.WATCHED, value));
        // Fields come first, so that an object has the same name at rest and within a call.
        source.receiver()
                .ifPresent(receiver ->
                        copy.roots.put(Machine.RECEIVER, visit(Machine.RECEIVER, Kind.FIELD, receiver, false)));
        workspace
                .precision()
                .statics
                .all()
                .forEach(object -> pending.add(new Found(
                        object,
                        object,
                        source.receiver().equals(Optional.of(object)) ? Machine.RECEIVER : statics.nameOf(object),
                        Kind.FIELD)));
        drain();
        copy.frames.forEach(this::visit);
        source.roots.forEach((name, value) -> {
            if (!name.equals(Machine.RECEIVER)) {
                copy.roots.put(name, visit(name, source.frames.isEmpty() ? Kind.FIELD : Kind.OTHER, value));
                drain();
            }
        });
        shape.add(source.frames.isEmpty() ? List.of() : List.of(source.progress.reentry != null));
        workspace.budget().spend(source, cells.size());
    }

    /** The loop head where the machine stands. Empty between calls. */
    public Optional<Origin.Site> head() {
        return copy.frames.isEmpty() ? Optional.empty() : Optional.of(copy.top().site());
    }

    /** Of the objects, in an order that the shape fixes. */
    public List<Header> headers() {
        return headers;
    }

    public List<Object> shape() {
        return shape;
    }

    public List<Cell> cells() {
        return cells;
    }

    /** Whether a name would lead into an object whose cells are constants, or go by other names. */
    public boolean hides(String cell) {
        return secondNames.stream().anyMatch(name -> cell.startsWith(name + ".") || cell.startsWith(name + "["));
    }

    /** A machine of this shape, with these values in its cells, that is about to go on. */
    public Machine resume(List<Value> values) {
        Iterator<Value> next = values.iterator();
        Machine filled = new Snapshot(workspace, statics, copy, interest, old -> next.next()).copy;
        boolean atRest = filled.frames.isEmpty();
        Machine machine = new Machine(filled.heap, filled.path, new CallProgress(filled.heap.allocated(), atRest));
        machine.frames.addAll(filled.frames);
        machine.roots.putAll(filled.roots);
        // A loop that is cut counts as symbolic for the unrolled loops around it.
        machine.symbolicSteps = source.symbolicSteps
                + (atRest || workspace.precision().cut.has(machine.top().site()) ? 1 : 0);
        machine.longestArray = source.longestArray;
        if (!atRest) {
            machine.progress.reentry = source.progress.reentry;
            machine.progress.hasWritten =
                    workspace.precision().reachedAfterWriting.has(machine.top().site());
            machine.top().advance();
        }
        return machine;
    }

    private void visit(Frame frame) {
        boolean outermost = frame.caller == null;
        shape.add(frame.site());
        Map<Integer, LocalVariable> variables = new LinkedHashMap<>();
        for (Loop loop : frame.code.loops()) {
            if (loop.contains(frame.position)) {
                shape.add(Optional.ofNullable(frame.unrolled.get(loop.head())).map(Frame.Turn::turns));
                loop.scope()
                        .forEach(variable -> frame.code
                                .register(variable.slot())
                                .ifPresent(register -> variables.put(register, variable)));
            }
        }
        frame.code
                .method()
                .parameters()
                .forEach(variable -> frame.code
                        .register(variable.slot())
                        .ifPresent(register -> variables.putIfAbsent(register, variable)));
        Set<Integer> wanted = new HashSet<>();
        interest.slots.forEach(
                slot -> frame.code.register(slot).filter(register -> outermost).ifPresent(wanted::add));
        String prefix = outermost ? "" : frame.code.method().name() + ":";
        for (int register : frame.code.registersBySlot()) {
            Value value = frame.registers[register];
            frame.registers[register] = null;
            if (value != null && (wanted.contains(register) || frame.code.isLiveAfter(frame.position, register))) {
                LocalVariable variable = variables.get(register);
                shape.add(register);
                frame.registers[register] = visit(
                        prefix + (variable != null ? variable.name() : frame.code.registerName(register)),
                        outermost && variable != null ? Kind.LOCAL : Kind.OTHER,
                        value);
                drain();
            }
        }
        Frame.Assumed assumed = frame.assumed;
        if (assumed != null) {
            String call = frame.code.method().name() + "()";
            List<Value> arguments = new ArrayList<>();
            assumed.call()
                    .arguments()
                    .forEach(argument -> arguments.add(visit(call + ".arg" + arguments.size(), Kind.OTHER, argument)));
            frame.assumed = new Frame.Assumed(
                    assumed.call().withArguments(arguments), visit(call, Kind.OTHER, assumed.result()));
        }
    }

    private Value visit(String name, Kind kind, Value held) {
        return visit(name, kind, held, true);
    }

    /** An enum constant is a number, unless it is the receiver. */
    private Value visit(String name, Kind kind, Value held, boolean byOrdinal) {
        Value value = statics.asEnum(held)
                .filter(each -> byOrdinal)
                .map(Value.class::cast)
                .orElse(held);
        if (value instanceof Ref object) {
            Ref known = Heap.isShared(object) ? object : copies.get(object);
            if (known == null) {
                known = copy.heap.allocate(source.heap.header(object));
                copies.put(object, known);
                pending.add(new Found(object, known, name, kind));
            } else {
                secondNames.add(name);
            }
            shape.add(known);
            return known;
        } else if (value instanceof Value.Null) {
            shape.add(value);
            return value;
        }
        Optional<Term> number = source.path.numberOf(value).filter(each -> kind != Kind.WATCHED);
        if (number.isPresent()) {
            return visitBits(name, kind, value, number.get());
        }
        Value simple = Scalars.term(value)
                .map(term -> Scalars.withTerm(value, source.path.simplify(term)))
                .orElse(value);
        String unique = name;
        while (!names.add(unique)) {
            unique += "'";
        }

        shape.add(Scalars.sort(simple));
        cells.add(new Cell(unique, kind, simple));
        return replacement.apply(simple);
    }

    /** The cell of a bit pattern holds the number behind it. Two cells with one pattern still have one afterwards. */
    private Value visitBits(String name, Kind kind, Value bits, Term number) {
        shape.add(List.of("bits", patterns.keySet().stream().toList().indexOf(bits)));
        Term resumed = (Term) visit(name + " as " + number.type(), kind, number);
        return patterns.computeIfAbsent(
                bits,
                key -> copy.path.bitsOf(resumed, Obstacle.BIT_PATTERN.at(0, "the bit pattern in `" + name + "`")));
    }

    private void drain() {
        while (!pending.isEmpty()) {
            Found found = pending.removeFirst();
            Header header = source.heap.header(found.object);
            headers.add(header);
            if (source.frames.isEmpty() && header.origin() instanceof Origin.Outside outside) {
                workspace.precision().kept.learn(outside);
            }

            shape.add(List.of(
                    header.type(), header.lambda(), header.origin() instanceof Origin.Site ? "" : header.origin()));
            List<Map.Entry<Slot, Value>> contents =
                    new ArrayList<>(source.heap.cells(found.object).entrySet());
            if (Heap.isShared(found.object) && header.container().isPresent()) {
                // The copy starts with the cells that the initialiser left, and the code may have removed some.
                List.copyOf(copy.heap.cells(found.copy).keySet()).forEach(slot -> copy.heap.remove(found.copy, slot));
            }
            for (Map.Entry<Slot, Value> cell : contents) {
                if (workspace.lost(header, cell.getKey()).isEmpty()) {
                    shape.add(cell.getKey());
                    copy.heap.set(
                            found.copy,
                            cell.getKey(),
                            visit(nameOf(found.name, cell.getKey()), found.kind, cell.getValue()));
                }
            }
        }
    }

    /** The subject's own fields go by their bare names, unless a variable hides them. */
    private String nameOf(String owner, Slot slot) {
        String name = owner + slot.suffix();
        for (String own : List.of(Machine.RECEIVER + ".", Program.simpleName(interest.subjectClass) + ".")) {
            if (name.startsWith(own)
                    && !interest.hidden.contains(name.substring(own.length()).split("[.\\[ ]", 2)[0])) {
                return name.substring(own.length());
            }
        }
        return name;
    }
}
