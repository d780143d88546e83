package dev.polyinv.engine.simulate;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.engine.Deadline;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a system bit for bit, as the JVM would. Only one thread may use a stepper. */
public final class Stepper {
    /**
     * Where a run is after a step.
     *
     * @param branch the branch that it took
     * @param values of each state variable
     */
    public record State(Branch branch, ImmutableDoubleArray values) {
        public int location() {
            return branch.to();
        }
    }

    private final Machine machine;

    public Stepper(Pps system) {
        this(new Machine(system, new Meter(Deadline.never())));
    }

    Stepper(Machine machine) {
        this.machine = machine;
    }

    /** The initial state of each entry branch that these inputs enable. See {@link #next}. */
    public List<State> start(Map<String, Double> inputs) {
        return successors(Branch.ENTRY, new double[machine.dimension()], inputs);
    }

    /**
     * The state after each branch that these inputs enable, in the system's order, whatever its choices. A branch is left
     * out if one of its inputs isn't given, or isn't a value of its type.
     */
    public List<State> next(State state, Map<String, Double> inputs) {
        return successors(state.location(), state.values().toArray(), inputs);
    }

    private List<State> successors(int location, double[] state, Map<String, Double> inputs) {
        List<State> successors = new ArrayList<>();
        for (Routine routine : machine.from(location)) {
            Move move = move(routine, inputs);
            if (move != null && routine.passes(state, move.inputs)) {
                double[] next = new double[state.length];
                routine.copyResults(next);
                successors.add(new State(routine.branch, ImmutableDoubleArray.copyOf(next)));
            }
        }
        return successors;
    }

    private @Nullable Move move(Routine routine, Map<String, Double> inputs) {
        double[] values = new double[machine.slots(routine).size()];
        for (int i = 0; i < routine.slots.length; i++) {
            Input input = routine.inputs.get(i);
            Double value = inputs.get(input.name());
            if (value == null || !input.type().represents(value)) {
                return null;
            }
            values[routine.slots[i]] = value;
        }
        return new Move(routine, values);
    }

    /**
     * Shows each state of a counterexample to the visitor, the initial one first.
     *
     * @return the last state, or nothing if the code can't really take this run
     */
    public Optional<State> replay(Counterexample counterexample, Consumer<State> visitor) {
        Walker walker = new Walker(machine, true);
        State last = take(walker, candidates(counterexample.entry(), counterexample.start()));
        for (Counterexample.Stretch stretch : counterexample.inputs()) {
            List<Move> candidates = candidates(stretch.branch(), stretch.values());
            for (long step = 0; step < stretch.repeat() && last != null; step++) {
                visitor.accept(last);
                last = take(walker, candidates);
            }
        }
        Optional<State> end = Optional.ofNullable(last);
        end.ifPresent(visitor);
        return end;
    }

    /** The moves that a stretch stands for: along its own branch if it can be taken, or else along one like it. */
    List<Move> candidates(int branch, Map<String, Double> inputs) {
        Routine first = machine.routines.get(branch);
        List<Move> moves = new ArrayList<>();
        for (Routine routine : machine.routines) {
            boolean alike = routine.branch.isEntry() == first.branch.isEntry()
                    && machine.sameIntent(routine, first)
                    && routine.inputs.size() == first.inputs.size();
            Move move = alike ? move(routine, inputs) : null;
            if (move != null) {
                moves.add(routine == first ? 0 : moves.size(), move);
            }
        }
        return moves;
    }

    private static @Nullable State take(Walker walker, List<Move> candidates) {
        Move move = walker.firstPossible(candidates);
        return move == null || walker.step(move) == null ? null : stateOf(walker, move);
    }

    private static State stateOf(Walker walker, Move move) {
        return new State(move.routine.branch, ImmutableDoubleArray.copyOf(walker.state));
    }

    /** Some runs that the code can really take, of up to so many steps, from varied starts and with varied inputs. */
    public List<List<State>> sampleRuns(int count, int steps) {
        List<List<State>> runs = new ArrayList<>();
        Dice dice = new Dice(machine, 1);
        Walker walker = new Walker(machine, true);
        for (int i = 0; i < count && !machine.from(Branch.ENTRY).isEmpty(); i++) {
            Plan plan = dice.plan(Math.max(1, steps));
            List<State> run = new ArrayList<>();
            walker.restart();
            for (int step = 0; step <= steps; step++) {
                Move move = walker.step(plan.move(step));
                if (move == null) {
                    break;
                }
                run.add(stateOf(walker, move));
            }
            runs.add(List.copyOf(run));
        }
        runs.removeIf(List::isEmpty);
        return List.copyOf(runs);
    }
}
