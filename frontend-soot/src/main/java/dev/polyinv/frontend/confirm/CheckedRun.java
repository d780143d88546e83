package dev.polyinv.frontend.confirm;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.BytecodeWitness.Reading;
import dev.polyinv.frontend.code.Code;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Node.Kind;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.explore.Plan;
import dev.polyinv.frontend.explore.Start;
import dev.polyinv.frontend.heap.Snapshot;
import dev.polyinv.frontend.heap.Snapshot.Interest;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A concrete run that tests the property, keeps a log, and jumps over stretches in which it is given the same. */
abstract class CheckedRun extends ConcreteRun {
    /** With this many objects made, those that nothing refers to are dropped. */
    private static final int OBJECTS_BETWEEN_SWEEPS = Limits.OBJECTS / 4;

    protected final Log log = new Log();
    protected final StepCounter count = new StepCounter(explorer.pace());
    private final Oracle oracle;
    private final Shortcut shortcut = new Shortcut(this);
    private final IdentityHashMap<Loop, Long> visits = new IdentityHashMap<>();
    private Optional<BytecodeWitness.Breach> breach = Optional.empty();
    private @Nullable Loop loop;
    private @Nullable Constant assertionsDisabled;
    private int objectsKept;
    private Set<String> finiteAtFirst = Set.of();

    CheckedRun(Harness harness, Oracle oracle) {
        super(harness);
        this.oracle = oracle;
    }

    abstract Constant choose(String name, NumberType type, Enclosure range);

    /** The method that the next step calls. */
    abstract Method callee();

    /** Whether to test the property at this place. */
    abstract boolean tests(Place place);

    /** Prepares the next step, or throws {@link Stop}. */
    abstract void next(Optional<Site> head);

    /** How many steps may be jumped over, since they are given just what the last one was. */
    abstract long steadySteps();

    abstract void skip(long steps);

    /** The values of the property's variables at a place. */
    void see(List<Term> point) {}

    /** Whether a jump may do more work. */
    boolean mayJumpOn() {
        return true;
    }

    /** Whether the run may end once it is known to repeat itself for ever. */
    boolean endsAtFixedPoint() {
        return false;
    }

    final boolean isBroken() {
        return breach.isPresent();
    }

    final Optional<BytecodeWitness> witness(Start start) {
        Plan plan = explorer.plan();
        List<BytecodeWitness.Setting> constants = plan.calls().stream()
                .flatMap(method ->
                        explorer.constantsOf(method).stream().map(each -> new BytecodeWitness.Setting(method, each)))
                .toList();
        return breach.map(found -> new BytecodeWitness(
                origin(start),
                plan.method().filter(method -> plan.form() == Usage.LOOP),
                constants,
                log.steps(),
                log.running(),
                found));
    }

    private static BytecodeWitness.Start origin(Start start) {
        if (start instanceof Start.Constructed made) {
            return new BytecodeWitness.Constructed(made.type(), made.constructor(), made.literals());
        } else if (start instanceof Start.Shared shared) {
            return new BytecodeWitness.Shared(shared.name());
        }
        return start instanceof Start.Returned returned
                ? new BytecodeWitness.Returned(returned.factory())
                : new BytecodeWitness.NoReceiver();
    }

    @Override
    public final Constant value(String name, NumberType type, Enclosure range) {
        Constant value;
        if (name.startsWith(Field.ASSERTIONS_DISABLED)) {
            // No caller can switch them within a run.
            assertionsDisabled = assertionsDisabled == null ? choose(name, type, range) : assertionsDisabled;
            value = assertionsDisabled;
        } else {
            value = choose(name, type, range);
        }
        log.give(machine(), name, value);
        return value;
    }

    @Override
    final Method nextCall() {
        Method method = callee();
        log.call(method, machine());
        if (!visits.isEmpty()) {
            visits.clear();
        }
        return method;
    }

    @Override
    public boolean wants(Machine at) {
        if (at.top().assumed != null && at.top().previous < 0) {
            log.runs(at.frames.get(at.frames.size() - 2));
        }
        return true;
    }

    @Override
    public final void returned(Machine at, Method method, Optional<Value> result) {
        count.endCall();
        super.returned(at, method, result);
    }

    @Override
    public final void fail(Risk risk) {
        breach = Optional.of(risk).filter(Risk::isTestable).map(BytecodeWitness.Breach::of);
        log.close(machine().path);
        throw new Stop();
    }

    @Override
    public final void threw(Machine at, Method method, Value exception) {
        log.threw();
        count.endCall();
        super.threw(at, method, exception);
    }

    @Override
    public final void reached(Machine at, Loop head) {
        loop = head;
        count.reach(at);
        visits.merge(head, 1L, Long::sum);
        super.reached(at, head);
    }

    /** A step method's call is run to its end, since a property that is still broken there is easier to test. */
    @Override
    final void visit(Machine at, Place place, Supplier<Interest> interest) {
        boolean isWithinCall = place.kind() == Kind.LOOP_HEAD || place.kind().isDeadEnd();
        if (isBroken()) {
            if (!isWithinCall && place.isSite() && breach.orElseThrow().head().isPresent()) {
                test(at, interest).ifPresent(failure -> breach = Optional.of(describe(failure, place)));
            }
        } else if (place.isSite() && !workspace.hazards().isAsked() && count.isInHorizon() && tests(place)) {
            breach = test(at, interest).map(failure -> describe(failure, place));
        }
        boolean ends = isBroken() && (!isWithinCall || explorer.plan().form() == Usage.LOOP);
        if (ends || !place.kind().isDeadEnd()) {
            log.close(machine().path);
        }
        if (ends) {
            throw new Stop();
        }
    }

    private Optional<Oracle.Failure> test(Machine at, Supplier<Interest> interest) {
        if (oracle.isBare()) {
            List<Snapshot.Cell> cells = snapshot(at, interest.get()).cells();
            finiteAtFirst = finiteAtFirst.isEmpty() ? oracle.finite(cells) : finiteAtFirst;
            return oracle.testAll(cells, finiteAtFirst);
        }
        List<Term> point = oracle.point(interest.get().watched());
        see(point);
        return oracle.test(point);
    }

    private BytecodeWitness.Breach describe(Oracle.Failure failure, Place place) {
        Optional<BytecodeWitness.Head> head = Optional.empty();
        if (place.kind() == Kind.LOOP_HEAD || place.kind() == Kind.PASSED_HEAD) {
            Code code = machine().top().code;
            head = Optional.of(new BytecodeWitness.Head(
                    code.method(),
                    writtenLoops(code).indexOf(loop),
                    requireNonNull(loop).scope(),
                    visits.getOrDefault(loop, 0L)));
        }
        return new BytecodeWitness.Breach(
                failure.values().stream().map(this::locate).toList(),
                failure.condition(),
                head,
                place.kind() == Kind.AFTER_CALL || place.kind() == Kind.WRITTEN_ELEMENT);
    }

    /** Those that a jump closes. A handler that covers itself makes a loop too. */
    private static List<Loop> writtenLoops(Code code) {
        return code.loops().stream()
                .filter(each -> each.body().stream()
                        .flatMap(at -> code.statement(at).getUnitBoxes().stream()
                                .filter(box -> code.statement(at).branches()))
                        .anyMatch(target -> code.position(target.getUnit()) == each.head()))
                .toList();
    }

    /** Turns a name such as {@code out[]} into that of an element which has its value. */
    private Reading locate(Reading reading) {
        String name = reading.name();
        for (Path.Access access : Lists.reverse(machine().path.accesses())) {
            if (name.endsWith("[]")
                    && access.writes()
                    && access.value().equals(reading.value())
                    && access.index() instanceof Constant index) {
                return new Reading(
                        access.buffer().name() + "[" + index.whole() + "]",
                        machine().heap.header(access.array()).elementType(),
                        reading.value());
            }
        }
        return reading;
    }

    @Override
    final void rest(Optional<Site> head, Supplier<Interest> interest) {
        if (head.isEmpty()) {
            count.rest();
        }
        if (count.isOver() && !isBroken()) {
            throw new Stop();
        }
        long steady = isBroken() ? 0 : Math.min(steadySteps(), count.room(head.isEmpty()));
        if (shortcut.isDue(steady)) {
            shortcut.take(snapshot(machine(), interest.get()), steady).ifPresent(jump -> {
                if (jump.isFixedPoint() && endsAtFixedPoint() && !count.isEarly()) {
                    throw new Stop();
                }
                log.repeat(jump.steps());
                count.jump(jump.steps());
                if (head.isPresent()) {
                    visits.merge(requireNonNull(loop), jump.steps(), Long::sum);
                }
                skip(jump.steps());
                replace(jump.machine());
                log.arrivals.clear();
            });
        } else if (machine().heap.allocated() > objectsKept + OBJECTS_BETWEEN_SWEEPS) {
            replace(Shortcut.resume(snapshot(machine(), interest.get()), Map.of()));
            log.arrivals.clear();
            objectsKept = machine().heap.allocated();
        }
        next(head);
    }
}
