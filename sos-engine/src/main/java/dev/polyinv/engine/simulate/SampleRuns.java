package dev.polyinv.engine.simulate;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Timing;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;

/** Random runs of a system, for pictures. */
public final class SampleRuns {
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

    private SampleRuns() {}

    /** Some runs that the code can really take, of up to so many steps, from varied starts and with varied inputs. */
    public static List<List<State>> of(Pps system, int count, int steps) {
        CompiledSystem machine = new CompiledSystem(system, Timing.NONE, Work.unlimited());
        List<List<State>> runs = new ArrayList<>();
        PlanSampler dice = new PlanSampler(machine, 1);
        Walker walker = new Walker(machine, true);
        for (int i = 0; i < count && !machine.from(Branch.ENTRY).isEmpty(); i++) {
            InputSchedule plan = dice.plan(Math.max(1, steps));
            List<State> run = new ArrayList<>();
            walker.restart();
            for (int step = 0; step <= steps; step++) {
                Move move = walker.step(plan.move(step));
                if (move == null) {
                    break;
                }
                run.add(new State(move.routine.branch, ImmutableDoubleArray.copyOf(walker.state)));
            }
            runs.add(List.copyOf(run));
        }
        runs.removeIf(List::isEmpty);
        return List.copyOf(runs);
    }
}
