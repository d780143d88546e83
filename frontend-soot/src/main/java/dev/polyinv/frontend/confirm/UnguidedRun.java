package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.explore.Plan;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;

/** A run with no graph to say what is known to make no difference. So it ends at whatever it can't be sure of. */
abstract class UnguidedRun extends CheckedRun {

    private final boolean isBare;
    private long lookAgain;

    UnguidedRun(Harness harness, Oracle oracle) {
        super(harness, oracle);
        isBare = oracle.isBare();
    }

    /** Only the outermost loops of a loop method are places of the property in every case. */
    @Override
    final boolean restsAt(Machine at, Loop loop) {
        Plan plan = explorer.plan();
        return at.frames.size() == 1
                && plan.calls().contains(at.outermost())
                && plan.loops().contains(loop)
                && plan.loops().stream().noneMatch(other -> other.head() != loop.head() && other.contains(loop.head()));
    }

    /** What is no longer finite mostly stays so, and a look at all of a large state takes long. */
    @Override
    boolean tests(Place place) {
        if (explorer.pace().settles()) {
            // Before the last step there is still time to settle.
            return count.isLast();
        } else if (isBare && log.count() < lookAgain) {
            return false;
        }
        lookAgain = log.count() + log.count() / 4;
        return true;
    }

    @Override
    public boolean admits(Premise premise) {
        for (Term term : premise.terms()) {
            if (!(term instanceof Constant)) {
                return false;
            }
        }
        return super.admits(premise);
    }

    @Override
    public final boolean outcome(Test test, int line) {
        if (!Detour.isHarmless(explorer, machine())) {
            throw new Stop();
        }
        return true;
    }

    @Override
    public final void risksRejection() {
        throw new Stop();
    }

    /** A field that holds an argument of the constructor keeps it, since other fields may be computed from that. */
    @Override
    public final boolean frees(String name, Value held) {
        return log.count() == 0 && !log.hasGiven(name) && !log.hasGiven(held);
    }
}
