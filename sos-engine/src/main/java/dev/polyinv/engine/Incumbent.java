package dev.polyinv.engine;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.model.Arithmetic;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** The best that the search has so far: the facts and their proof, the worst runs, and what was tried in vain. */
final class Incumbent {
    /** Whether facts are wanted even where they don't narrow the gap. */
    private final boolean wantsAllFacts;

    private final Set<String> notes = new LinkedHashSet<>();
    private OptionalDouble estimate = OptionalDouble.empty();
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

    void simulate(Simulator.Effort effort, double share) {
        task = task.having(Simulator.explore(
                known.system(), task.property(), effort, task.work().share(share)));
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
