package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.BytecodeWitness.Given;
import dev.polyinv.frontend.BytecodeWitness.Room;
import dev.polyinv.frontend.BytecodeWitness.Source;
import dev.polyinv.frontend.BytecodeWitness.Step;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Clock;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import soot.jimple.DynamicInvokeExpr;
import soot.jimple.Stmt;

/** Writes down what a concrete run is given, step by step. */
final class Log {
    final Arrivals arrivals = new Arrivals();
    private final List<Step> steps = new ArrayList<>();
    private final List<Given> values = new ArrayList<>();
    private final IdentityHashMap<Stmt, Source> sources = new IdentityHashMap<>();
    private final Set<Source> running = new HashSet<>();
    private Optional<Method> call = Optional.empty();
    private boolean threw;
    private long count;

    /** The step starts, or starts again, with this call. */
    void call(Method method, Machine machine) {
        arrivals.call(machine);
        call = Optional.of(method);
        values.clear();
    }

    void threw() {
        threw = true;
    }

    /** The machine's current statement is given a value. */
    void give(Machine machine, String name, Constant value) {
        Optional<Source> source = Optional.empty();
        int age = 0;
        if (!machine.frames.isEmpty()) {
            Frame frame = machine.top();
            Stmt statement = frame.code.statement(frame.position);
            String place = Given.placeOf(name);
            if (statement.containsInvokeExpr()
                    ? place.endsWith("()")
                    : place.equals(member(statement))
                            && !place.equals(Field.ASSERTIONS_DISABLED)
                            && value.type().isWhole()) {
                source = Optional.of(source(frame, place));
                arrivals.result(place, machine);
            } else {
                age = arrivals.ageOf(place, machine);
            }
        }
        values.add(new Given(name, value, source, age));
    }

    /** The body of this frame's call runs, although its result is given. */
    void runs(Frame caller) {
        running.add(source(caller, ""));
    }

    private Source source(Frame frame, String input) {
        return sources.computeIfAbsent(frame.code.statement(frame.position), statement -> {
            String member = member(statement);
            long earlier = IntStream.range(0, frame.position)
                    .filter(at -> !frame.code.isMarker(at)
                            && member(frame.code.statement(at)).equals(member))
                    .count();
            return new Source(
                    frame.code.method(),
                    member,
                    (int) earlier,
                    Reference.typeOf(
                            statement.containsInvokeExpr()
                                    ? statement.getInvokeExpr().getType()
                                    : statement.getFieldRef().getType()),
                    Stream.of(Clock.values())
                            .filter(clock -> clock.input().equals(input))
                            .findFirst());
        });
    }

    private static String member(Stmt statement) {
        if (statement.containsInvokeExpr()) {
            return statement.getInvokeExpr() instanceof DynamicInvokeExpr
                    ? ""
                    : statement.getInvokeExpr().getMethodRef().getName();
        }
        return statement.containsFieldRef()
                ? statement.getFieldRef().getFieldRef().name()
                : "";
    }

    boolean hasGiven(String name) {
        return values.stream().anyMatch(given -> given.name().equals(name));
    }

    /** Whether this step was given this very value, and not just an equal one. */
    @SuppressWarnings("ReferenceEquality")
    boolean hasGiven(Value value) {
        return values.stream().anyMatch(given -> given.value() == value);
    }

    /** Ends the step that took this path. */
    void close(Path path) {
        Map<String, Integer> lengths = new LinkedHashMap<>();
        for (Path.Access access : path.accesses()) {
            if (access.index() instanceof Constant index) {
                lengths.merge(access.buffer().name(), (int) index.whole() + 1, Math::max);
            }
        }
        List<Room> room = new ArrayList<>();
        lengths.forEach((array, length) -> room.add(new Room(array, length)));
        Step step = new Step(call, List.copyOf(values), List.copyOf(room), threw, 1);
        if (steps.size() > 1 && last().times(1).equals(step)) {
            repeat(1);
        } else {
            steps.add(step);
            count++;
        }
        call = Optional.empty();
        threw = false;
        values.clear();
    }

    /** The last step is made so many more times. */
    void repeat(long times) {
        steps.set(steps.size() - 1, last().times(last().repeat() + times));
        count += times;
    }

    Step last() {
        return steps.get(steps.size() - 1);
    }

    /** The steps that have ended, with the first. */
    long count() {
        return count;
    }

    List<Step> steps() {
        return List.copyOf(steps);
    }

    Set<Source> running() {
        return Set.copyOf(running);
    }
}
