package dev.polyinv.frontend.heap;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.machine.CallProgress;
import dev.polyinv.frontend.machine.Heap;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.reason.Refusal;
import dev.polyinv.frontend.value.Header;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Ranges;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Slot;
import dev.polyinv.frontend.value.Slot.Member;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.EnumTerm;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.model.Enclosure;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/**
 * One class's static initialiser. It runs like any method, down all its paths. The shared heap then gets what they
 * agree on, and in place of anything else an unknown value that covers them all.
 */
final class Initialisation {
    private final Workspace workspace;
    private final Heap shared;
    private final Ref holder;
    private final String type;

    /** The final numbers that were assigned before any fork, and so stand even if the rest can't be followed. */
    private final Map<Slot, Value> settled = new HashMap<>();

    /** What the subject's own code may have seen in the class's fields and behind them, where the initialiser calls it early. */
    private final Table<Header, Slot, Set<Value>> seenEarly = HashBasedTable.create();

    private final Map<List<Value>, Ref> committed = new HashMap<>();
    private final Set<List<Object>> used = new HashSet<>();
    private final Deque<List<Value>> pending = new ArrayDeque<>();
    private List<Machine> ends = List.of();

    Initialisation(Workspace workspace, Heap shared, Ref holder) {
        this.workspace = workspace;
        this.shared = shared;
        this.holder = holder;
        type = shared.header(holder).type();
    }

    void run(Machine blank, Statics.Runner runner) {
        Program program = workspace.program();
        boolean isInterpreted = workspace.jdk().isInitialised(type);
        for (Field field : program.fieldsOf(type)) {
            Optional<Value> constant = program.constantOf(field).map(Scalars::constant);
            if (field.isStatic() && (isInterpreted || constant.isPresent())) {
                shared.set(holder, new Member(field), constant.orElse(Scalars.zero(field.type())));
                constant.filter(value -> field.isFinal()).ifPresent(value -> settled.put(new Member(field), value));
            }
        }
        Optional<Method> initialiser = program.methodsOf(type).stream()
                .filter(each -> isInterpreted && each.isClassInitialiser())
                .findFirst();
        if (initialiser.isPresent()) {
            blank.initialises = type;
            blank.progress = new CallProgress(Integer.MIN_VALUE, false);
            try {
                blank.call(program.code(initialiser.get()), List.of());
                try {
                    runUntilSettled(blank, runner);
                } finally {
                    noteUnseenCalls(initialiser.get());
                }
                commit();
            } catch (Refusal e) {
                giveUp();
            }
            workspace.footprint().finish(shared.header(holder));
        }
    }

    /** Like a pass, a run counts only if it knew all that the opaque code within it can write. */
    private void runUntilSettled(Machine start, Statics.Runner runner) {
        Map<Slot, Value> constants = Map.copyOf(settled);

        for (int known = -1; known != workspace.effects().version(); ) {
            known = workspace.effects().version();
            long uses = workspace.footprint().opaqueUses();
            settled.keySet().retainAll(constants.keySet());
            workspace.hazards().forgetCertain(type);
            try {
                ends = runner.run(start.copy());
            } catch (Refusal | Precision.Restart e) {
                ends = List.of();
            }
            if (uses == workspace.footprint().opaqueUses()) {
                return;
            }
            workspace.effects().update();
        }
    }

    void noteWrite(Machine machine, Slot slot, Value value) {
        if (slot.isFinal() && !machine.hasForked && value instanceof Constant) {
            settled.put(slot, value);
        }
    }

    void noteRead(Machine machine, Slot slot, Value value) {
        if (machine.frames.stream().anyMatch(frame -> isOfTheSubject(frame.code.method()))) {
            see(shared.header(holder), slot, value);
            for (Ref object : machine.heap.reachable(List.of(value), each -> !Heap.isShared(each))) {
                machine.heap
                        .cells(object)
                        .forEach((inner, content) -> see(machine.heap.header(object), inner, content));
            }
        }
    }

    private void see(Header object, Slot slot, Value value) {
        seenEarly
                .row(object)
                .computeIfAbsent(slot, key -> new LinkedHashSet<>())
                .add(value);
    }

    /** The JDK or another class's initialiser may come to the subject while this one is under way, or is still to run. */
    private void noteUnseenCalls(Method initialiser) {
        Stream.concat(
                        workspace.program().methodsOf(workspace.client().type()).stream(),
                        workspace.client().calls().stream())
                .filter(this::isOfTheSubject)
                .distinct()
                .flatMap(method -> workspace.effects().readTooEarly(initialiser, method).stream())
                .filter(field -> !field.isFinal()
                        || workspace.program().constantOf(field).isEmpty())
                .forEach(field -> see(shared.header(holder), new Member(field), Scalars.zero(field.type())));
    }

    /** An enum's objects are all made by its initialiser, so none is made too early. */
    private boolean isOfTheSubject(Method method) {
        return workspace.client().calls().contains(method)
                || (method.isConstructor()
                        && method.owner().equals(workspace.client().type())
                        && !workspace.program().has(method.owner(), Opcodes.ACC_ENUM));
    }

    private void giveUp() {
        workspace.footprint().giveUpInitialiser(type);
        if (!workspace.program().isJdk(type)) {
            workspace
                    .hazards()
                    .leaveOpen(
                            "static initialiser",
                            "the static initialiser of " + Program.simpleName(type)
                                    + " isn't followed to its end. Compute its tables from constants");
        }
        Reason reason = Obstacle.INITIALISER_TOO_LONG.at(0, Program.simpleName(type));
        for (Slot slot : List.copyOf(shared.cells(holder).keySet())) {
            Value known = seenEarly.contains(shared.header(holder), slot) ? null : settled.get(slot);
            shared.set(
                    holder,
                    slot,
                    known != null
                            ? known
                            : new Path(workspace.terms())
                                    .unknown(
                                            nameOf(slot),
                                            ((Member) slot).field().type(),
                                            reason));
        }
    }

    private void commit() {
        if (ends.isEmpty()) {
            throw Obstacle.INITIALISER_TOO_LONG.at(0, type).refusal();
        }
        List<Value> holders = Collections.nCopies(ends.size(), holder);
        committed.put(holders, holder);
        pending.add(holders);
        while (!pending.isEmpty()) {
            List<Value> objects = pending.remove();
            Ref target = requireNonNull(committed.get(objects));
            for (Slot slot : List.copyOf(cells(objects, 0).keySet())) {
                List<Value> values = IntStream.range(0, ends.size())
                        .mapToObj(k -> requireNonNull(cells(objects, k).get(slot)))
                        .toList();
                Value joined = join(
                        values,
                        slot,
                        IntStream.range(0, ends.size())
                                .mapToObj(k -> seenEarly.row(header(objects, k)).getOrDefault(slot, Set.of()))
                                .flatMap(Set::stream)
                                .collect(toImmutableSet()));
                if (joined instanceof Ref content) {
                    workspace.footprint().link(Storage.of(shared.header(target), slot), shared.header(content));
                }
                shared.set(target, slot, joined);
            }
        }
    }

    private Map<Slot, Value> cells(List<Value> objects, int end) {
        return ends.get(end).heap.cells((Ref) objects.get(end));
    }

    private Value join(List<Value> values, Slot slot, Set<Value> early) {
        Value first = values.get(0);
        boolean same = values.stream().allMatch(first::equals);
        if (Scalars.term(first).isPresent() && !(first instanceof EnumTerm)) {
            boolean isConstant = same && early.stream().allMatch(first::equals) && first instanceof Constant;
            return isConstant ? first : Scalars.withTerm(first, hull(values, slot, early));
        } else if (!values.containsAll(early)) {
            return unknownReference(values, slot);
        } else if (same && !(first instanceof EnumTerm) && !(first instanceof Ref object && !Heap.isShared(object))) {
            return first;
        } else if (areAlike(values)) {
            return committed.computeIfAbsent(values, this::allocate);
        }
        return unknownReference(values, slot);
    }

    private Value unknownReference(List<Value> values, Slot slot) {
        Reason reason = Obstacle.STATIC_NOT_CONSTANT.at(0, nameOf(slot));
        IntStream.range(0, ends.size())
                .filter(k -> values.get(k) instanceof Ref)
                .forEach(k -> workspace.effects().give(ends.get(k).heap.header((Ref) values.get(k)), reason));
        return new Opaque(
                slot instanceof Member member ? member.field().type() : Opaque.ANY.type(), true, Optional.of(reason));
    }

    private Term hull(List<Value> values, Slot slot, Set<Value> early) {
        List<Term> terms = Stream.concat(values.stream(), early.stream())
                .map(value -> Scalars.term(value).orElseThrow())
                .toList();
        Enclosure range = IntStream.range(0, terms.size())
                .mapToObj(k -> k < ends.size()
                        ? ends.get(k).path.ranges().of(terms.get(k))
                        : new Path(workspace.terms()).ranges().of(terms.get(k)))
                .reduce(Ranges::hull)
                .orElseThrow();
        // A cycle or a late read says more than that the field isn't constant.
        Reason reason = Term.closure(terms).stream()
                .flatMap(term -> term instanceof Input input ? input.reason().stream() : Stream.empty())
                .filter(each -> each.obstacle().construct().equals(Obstacle.INITIALISER_CYCLE.construct()))
                .findFirst()
                .orElse(Obstacle.STATIC_NOT_CONSTANT.at(0, nameOf(slot)));
        return new Input(nameOf(slot), terms.get(0).type(), Source.UNMODELLED, range, 0, Optional.of(reason));
    }

    /** Whether each path has made an object of its own, and they have one class and the same cells. */
    private boolean areAlike(List<Value> values) {
        return IntStream.range(0, ends.size())
                .allMatch(k -> values.get(k) instanceof Ref object
                        && !Heap.isShared(object)
                        && !header(values, k).isOutside()
                        && header(values, k).type().equals(header(values, 0).type())
                        && header(values, k).lambda().equals(header(values, 0).lambda())
                        && cells(values, k).keySet().equals(cells(values, 0).keySet()));
    }

    private Header header(List<Value> objects, int end) {
        return ends.get(end).heap.header((Ref) objects.get(end));
    }

    private Ref allocate(List<Value> objects) {
        for (int k = 0; k < objects.size(); k++) {
            workspace.footprint().represent(header(objects, k), header(objects, 0));
            // Two objects on one path may be one on another.
            if (!used.add(List.of(k, objects.get(k)))) {
                throw Obstacle.INITIALISER_TOO_LONG.at(0, type).refusal();
            }
        }
        pending.add(objects);
        return shared.allocate(header(objects, 0));
    }

    private String nameOf(Slot slot) {
        return Program.simpleName(type)
                + (slot instanceof Member member && member.field().isStatic() ? "" : "(table)")
                + slot.suffix();
    }
}
