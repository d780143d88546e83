package dev.polyinv.frontend.interpret;

import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Reference;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.jdk.JdkMethod;
import dev.polyinv.frontend.machine.Call;
import dev.polyinv.frontend.machine.Environment;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.value.Clock;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.frontend.value.Value.Null;
import dev.polyinv.frontend.value.Value.Opaque;
import dev.polyinv.frontend.value.Value.Ref;
import dev.polyinv.frontend.value.Value.Text;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Quantity;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/** Gives the values of the JDK's methods that the table has a model for. */
final class JdkModels {

    private final Workspace workspace;
    private final Store store;
    private final MathModels math;
    private final ArrayCopies copies;
    private final Durations durations;

    JdkModels(Workspace workspace, Store store) {
        this.workspace = workspace;
        this.store = store;
        math = new MathModels(workspace, store);
        copies = new ArrayCopies(store, workspace.budget());
        durations = new Durations(store, new NumberChecks(workspace.hazards()));
    }

    /** Completes the call, unless the model doesn't fit its arguments. */
    boolean apply(Machine machine, Call call, JdkMethod.Model model) {
        List<Value> arguments = call.arguments();
        Value first = arguments.isEmpty() ? new Null() : arguments.get(0);
        Reference method = call.resolved();
        if (model == JdkMethod.Model.ARRAYCOPY && workspace.hazards().isAsked()) {
            Term count = machine.term(arguments.get(4));
            store.elements().bounds().range(machine, first, machine.term(arguments.get(1)), count);
            store.elements().bounds().range(machine, arguments.get(2), machine.term(arguments.get(3)), count);
        }
        if (model == JdkMethod.Model.ARRAYCOPY && copies.copy(machine, arguments)) {
            machine.complete(Optional.empty());
            return true;
        }
        if (model == JdkMethod.Model.DURATION) {
            return durations.apply(machine, call);
        }
        Optional<Value> result = switch (model) {
            case MATH -> math.apply(machine, method, arguments, call.hasReceiver());
            case RANDOM -> isOwnGenerator(machine, call) ? random(machine, call) : Optional.empty();
            case CLOCK -> Optional.of(time(machine, call));
            case BOX -> Optional.of(store.memory().box(machine, method.owner(), first));
            case COPY ->
                arguments.size() > 2
                        ? Optional.empty()
                        : copies.duplicate(
                                machine,
                                first,
                                arguments.stream().skip(1).map(machine::term).findFirst());
            case STRING_EQUALS ->
                first instanceof Text && arguments.get(1) instanceof Text
                        ? Optional.of(Term.of(first.equals(arguments.get(1)) ? 1 : 0))
                        : Optional.empty();
            case STRING_HASH ->
                first instanceof Text text ? Optional.of(Term.of(text.value().hashCode())) : Optional.empty();
            case NOT_NULL -> Optional.of(new Opaque(method.returnType(), false));
            case FALSE -> Optional.of(Term.of(0));
            case OPAQUE, BYTECODE, FLAG, ARRAYCOPY, DURATION -> Optional.empty();
        };
        result.ifPresent(value -> machine.complete(result));
        return result.isPresent();
    }

    /** The time is no input of a system. The latest {@code nanoTime} is a variable, which no later one is below. */
    private Term time(Machine machine, Call call) {
        boolean isSteady = call.reference().name().equals("nanoTime");
        if (machine.isConcrete()) {
            return advance(machine, isSteady ? Clock.NANO_TIME : Clock.WALL);
        }
        boolean isOrdered = isSteady && machine.initialises == null;
        if (isOrdered && workspace.precision().clocks.learn(Machine.CLOCK)) {
            throw new Precision.Restart();
        }
        workspace.notes().clocks.add(isSteady);
        machine.symbolicSteps++;
        Reason reason = Obstacle.JDK_RESULT.at(machine.line(), "`" + call.reference() + "`" + machine.where());
        Enclosure range = Path.between(isSteady ? (double) -Machine.LATEST_TIME : 0, (double) Machine.LATEST_TIME);
        // A test of the time that feeds nothing else is a free choice, and the premise keeps any other use from being
        // refused.
        Term now = machine.path.unknown(call.inputName(), NumberType.LONG, range, reason);
        machine.path.assume(new Premise(Condition.TRUE, List.of(now)));
        if (isOrdered
                && machine.roots.put(Machine.CLOCK, now) instanceof Term before
                && !(before instanceof Constant)) {
            Quantity step = Quantity.of(Polynomial.variable(0).minus(Polynomial.variable(1)));
            machine.path.assume(new Premise(step.atMostZero(false), List.of(before, now)));
        }
        return now;
    }

    /** A concrete run is given the time that has passed, so that steps at an even pace are given the same. */
    private static Term advance(Machine machine, Clock clock) {
        Term elapsed = machine.path.input(
                clock.input(),
                NumberType.LONG,
                Source.GIVEN,
                Path.between(0, (double) clock.longestPause),
                machine.line());
        Term before = (Term) machine.roots.getOrDefault(clock.input(), Term.of(clock.start));
        Term now = machine.apply(Operation.ADD, NumberType.LONG, before, elapsed);
        if (machine.decide(Comparison.LESS, Term.of(Machine.LATEST_TIME), now)) {
            throw new Environment.Impossible();
        }
        machine.roots.put(clock.input(), now);
        return now;
    }

    /** Whether only the JDK's own code makes the number. Any of a generator's methods may call any other. */
    private boolean isOwnGenerator(Machine machine, Call call) {
        Program program = workspace.program();
        if (!call.hasReceiver()) {
            return true;
        }
        Value generator = call.arguments().get(0);
        if (generator instanceof Ref object && !machine.heap.header(object).isOutside()) {
            return program.isJdk(machine.heap.header(object).type())
                    && machine.heap.header(object).lambda().isEmpty();
        }
        String type = call.reference().owner();
        boolean isOwn =
                Stream.concat(Stream.of(type), program.subtypes(type).stream()).allMatch(program::isJdk);
        if (isOwn && !program.has(type, Opcodes.ACC_FINAL)) {
            call.target().ifPresent(workspace.notes().overridable::add);
        }
        return isOwn;
    }

    /** A number from zero, or from an origin, up to a bound that is left out. */
    private static Optional<Value> random(Machine machine, Call call) {
        NumberType type = Path.numberType(call.reference().returnType());
        List<Value> bounds = call.declaredArguments();
        if (!bounds.stream().allMatch(Constant.class::isInstance)) {
            return Optional.empty();
        }
        double lo = bounds.size() == 2 ? ((Constant) bounds.get(0)).value() : 0;
        double hi = bounds.isEmpty() ? 1 : ((Constant) bounds.get(bounds.size() - 1)).value();
        if (!(lo < hi
                && (type == NumberType.INT
                        || (Double.isFinite(type.cast(hi - lo)) && (hi != 0 || lo <= -Float.MIN_NORMAL))))) {
            return Optional.empty();
        }
        // Where rounding reaches the bound, JDK 17 steps its bits down, which for a negative bound is a step up.
        double last = hi < 0 && type != NumberType.INT ? type.ceiling(Math.nextUp(hi)) : type.floor(Math.nextDown(hi));
        machine.symbolicSteps++;
        Enclosure range = type == NumberType.INT && bounds.isEmpty() ? Enclosure.any(type) : Path.between(lo, last);
        return Optional.of(machine.path.input(call.inputName(), type, Source.GIVEN, range, machine.line()));
    }
}
