package dev.polyinv.engine;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.work.Work;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** The best that the search has so far: the facts and their proof, the worst runs, and what was tried in vain. */
final class Incumbent {
    private static final double SIMULATION_TURN = 0.25;

    /** The most work for the worst run of a property that is proved. */
    private static final long POLISHING = 800 * Work.MILLISECOND;

    /** Whether facts are wanted even where they don't narrow the gap. */
    private final boolean wantsAllFacts;

    private final Set<String> notes = new LinkedHashSet<>();
    private OptionalDouble estimate = OptionalDouble.empty();
    private double closeEnough;
    private boolean simulatedThoroughly;
    private Task task;
    private Knowledge known;

    /** Made as soon as its facts are known, since the checker does less once the work is exhausted. */
    private Optional<Proof> proof;

    Incumbent(Task task, Knowledge nothing, boolean wantsAllFacts) {
        this.task = task;
        this.known = nothing;
        this.wantsAllFacts = wantsAllFacts;
        this.proof = task.prove(nothing);
    }

    /** Keeps the prover's facts if they help, or may yet help, and tells whether it did. */
    @CanIgnoreReturnValue
    boolean improve(String name, Prover prover, double share) {
        task.progress().report(name);
        Attempt attempt = prover.attempt(task.within(task.work().share(share)), known);
        if (!attempt.note().isEmpty()) {
            notes.add(attempt.note());
        }
        estimate = attempt.estimate().isPresent() ? attempt.estimate() : estimate;
        if (attempt.known().facts().size() == known.facts().size()) {
            return false;
        }
        Optional<Proof> next = task.prove(attempt.known());
        boolean helps = Double.isInfinite(gap()) || gap(next) < gap() || (wantsAllFacts && Double.isFinite(gap(next)));
        if (helps) {
            known = attempt.known();
            proof = next;
        }
        return helps;
    }

    /** At most once. */
    void simulateThoroughly() {
        if (!simulatedThoroughly) {
            simulatedThoroughly = true;
            task.progress().report("searching for the worst run");
            // With a proof there is no counterexample to find, only the last digits of the gap.
            Work allowed = proof.isEmpty() ? task.work() : task.work().atMost(POLISHING / SIMULATION_TURN);
            task = task.having(Simulator.explore(
                    known.system(), task.property(), Simulator.Effort.THOROUGH, allowed.share(SIMULATION_TURN)));
        }
    }

    /** Notes that no other prover is likely to narrow a gap of this size. */
    void settleFor(double gap) {
        closeEnough = Math.max(closeEnough, gap);
    }

    /** Whether the property is decided, or more work would gain little, or there is none left. */
    boolean isDone() {
        double gap = gap();
        return gap <= closeEnough
                || task.isGoodEnough(gap)
                || isRefuted()
                || task.work().isExhausted();
    }

    boolean wantsAllFacts() {
        return wantsAllFacts;
    }

    double gap() {
        return gap(proof);
    }

    private double gap(Optional<Proof> candidate) {
        return candidate.map(task::gap).orElse(Double.POSITIVE_INFINITY);
    }

    /** Over the reals a property may hold although the JVM breaks it. */
    boolean isRefuted() {
        return known.arithmetic() == Arithmetic.JVM
                && (task.seen().counterexample().isPresent() || task.seen().diverges() || isBrokenInTheModel());
    }

    /** Where every modelled run is a real one, the counterexample says so already. */
    private boolean isBrokenInTheModel() {
        return !task.seen().modelled().equals(task.seen().real()) && task.seen().breaks(task.property());
    }

    Task task() {
        return task;
    }

    Knowledge known() {
        return known;
    }

    Optional<Proof> proof() {
        return proof;
    }

    List<String> notes() {
        return List.copyOf(notes);
    }

    OptionalDouble estimate() {
        return estimate;
    }
}
