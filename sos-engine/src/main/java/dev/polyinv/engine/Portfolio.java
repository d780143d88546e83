package dev.polyinv.engine;

import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.engine.Settings.Depth;
import dev.polyinv.engine.affine.AffineProver;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.box.InductionProver;
import dev.polyinv.engine.cells.CellProver;
import dev.polyinv.engine.flowpipe.FlowpipeProver;
import dev.polyinv.engine.global.GlobalProver;
import dev.polyinv.engine.relations.HorizonProver;
import dev.polyinv.engine.relations.RelationProver;
import dev.polyinv.engine.relations.ResidueProver;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.engine.split.SplitProver;
import dev.polyinv.engine.sublevel.SublevelProver;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Runs the provers on one property, the cheap ones first, each building on the facts of those before it. */
final class Portfolio {
    /** The share of the remaining time that one prover may use when another comes after it. */
    private static final double TURN = 0.45;

    private static final double SIMULATION_TURN = 0.25;

    private Task task;
    private Knowledge known;
    /** Made as soon as its facts are known, since the checker does less once the time is up. */
    private Optional<Proof> proof;

    private boolean simulatedThoroughly;
    private boolean triedFlowpipe;
    private boolean isFinal;
    private final Set<String> notes = new LinkedHashSet<>();
    private OptionalDouble estimate = OptionalDouble.empty();

    /** Starts with the boxes that every prover needs. */
    Portfolio(Task task, Knowledge nothing) {
        this.task = task;
        this.known = nothing;
        this.proof = task.prove(nothing);
        if (task.settings().prover() == Settings.Strategy.AUTO && FlowpipeProver.mustGoFirst(nothing.system())) {
            tryFlowpipe();
        }
        if (!triedFlowpipe || !isDone()) {
            run("boxes", BoxProver.fine(), TURN);
        } else if (proof.isEmpty()) {
            run("boxes", BoxProver.coarse(), TURN);
        }
    }

    void prove(BooleanSupplier isFalse) {
        BooleanSupplier isPointless = () -> proof.isEmpty() && isFalse.getAsBoolean();
        if (!isRefuted()) {
            switch (task.settings().prover()) {
                case AUTO -> tryAll(isPointless);
                case AFFINE -> {
                    tryAffine();
                    tryCases();
                }
                case CELLS -> run("cells", new CellProver(), 1 - SIMULATION_TURN);
                case SOS -> run("sos", sosProver(), 1 - SIMULATION_TURN);
            }
        }
    }

    /** Proves, and where that falls short, looks harder for a bad run. */
    void search(BooleanSupplier isFalse) {
        prove(isFalse);
        if (gap(proof) > Task.GOOD_ENOUGH
                && isWorthACloserLook()
                && task.seen().counterexample().isEmpty()
                && !task.work().isExhausted()
                && !(proof.isEmpty() && isFalse.getAsBoolean())) {
            simulateThoroughly();
        }
    }

    /** A partial search that has no proof leaves the long simulation to the full one. */
    private boolean isWorthACloserLook() {
        Depth depth = task.settings().depth();
        return depth == Depth.FULL || (depth == Depth.COUNTS && proof.isPresent());
    }

    private void tryAll(BooleanSupplier isPointless) {
        unlessDone(() -> run("induction", new InductionProver(), TURN));
        Depth depth = task.settings().depth();
        if (!isDone() && depth != Depth.QUICK && FlowpipeProver.isCalledFor(known)) {
            tryFlowpipe();
        }
        boolean wholeNumbersFirst =
                depth == Depth.COUNTS || RelationProver.isCalledFor(known.system(), task.property());
        if (startsWithSums(known.system(), task.property(), task.settings())) {
            trySums();
        } else if (wholeNumbersFirst) {
            tryWholeNumbers();
        }
        if (depth != Depth.COUNTS && (!isDone() || !task.templates().isEmpty())) {
            tryAffine();
        }
        if (proof.isEmpty()) {
            unlessDone(() -> run("modes", BoxProver.byModes(), TURN));
        }
        if (!wholeNumbersFirst) {
            tryWholeNumbers();
        }
        if (depth != Depth.FULL || (!isDone() && isPointless.getAsBoolean())) {
            return;
        }
        if (!isDone() && FlowpipeProver.suits(known)) {
            tryFlowpipe();
        }
        tryCases();
        if (isDone() || (known.arithmetic() == Arithmetic.JVM && Stability.cannotContract(known))) {
            return;
        }
        run("cells", new CellProver(), TURN);
        unlessDone(this::simulateThoroughly);
        unlessDone(() -> run("sos", sosProver(), 1));
    }

    private Prover sosProver() {
        return task.settings().program() == Settings.Program.GLOBAL ? new GlobalProver() : new SublevelProver();
    }

    private void tryAffine() {
        // A linear stage may feed a clamped one, which may feed a linear one again.
        if (run("affine", new AffineProver(), TURN) && !isDone() && run("boxes", BoxProver.fine(), TURN) && !isDone()) {
            run("affine", new AffineProver(), TURN);
        }
    }

    void tryFlowpipe() {
        if (!triedFlowpipe && FlowpipeProver.applies(task.property(), known)) {
            triedFlowpipe = true;
            unlessDone(() -> run("flowpipe", new FlowpipeProver(), 1 - SIMULATION_TURN));
        }
        isFinal = triedFlowpipe && FlowpipeProver.hasNoRival(known.system(), gap(proof));
    }

    private void tryCases() {
        unlessDone(() -> run("cases", new SplitProver(), 1 - SIMULATION_TURN));
    }

    /** A running sum never forgets, so simulating it is slow and the affine rule can't bound it. */
    static boolean startsWithSums(Pps system, Property property, Settings settings) {
        return settings.prover() == Settings.Strategy.AUTO
                && settings.depth() == Depth.FULL
                && property.kind() == Property.Kind.HOLDS
                && !RelationProver.isCalledFor(system, property)
                && RelationProver.hasRunningSum(system);
    }

    /** Only a brief simulation has run so far, and the other provers aim at what a longer one reaches. */
    private void trySums() {
        unlessDone(() -> run("relations", RelationProver.PLAIN, TURN));
        unlessDone(() -> run("wrap-around", new ResidueProver(), TURN));
        unlessDone(() -> task =
                task.having(Simulator.explore(known.system(), task.property(), Simulator.Effort.QUICK, task.work())));
    }

    private void tryWholeNumbers() {
        if (!RelationProver.suits(known.system()) && task.settings().depth() != Depth.COUNTS) {
            return;
        }
        unlessDone(() -> run("relations", RelationProver.PLAIN, TURN));
        if (RelationProver.isCalledFor(known.system(), task.property())) {
            unlessDone(() -> run("relations by cases", RelationProver.PARTITIONED, TURN));
        }
        if (!isDone() && task.settings().depth() == Depth.COUNTS && FlowpipeProver.suits(known)) {
            tryFlowpipe();
        }
        if (!isDone() && run("turns", new HorizonProver(), TURN)) {
            unlessDone(() -> run("relations", RelationProver.PLAIN, TURN));
        }
        unlessDone(() -> run("wrap-around", new ResidueProver(), TURN));
        unlessDone(() -> run("wrap-around", RelationProver.WRAPPED, TURN));
    }

    private void simulateThoroughly() {
        if (simulatedThoroughly) {
            return;
        }
        simulatedThoroughly = true;
        task.progress().report("searching for the worst run");
        task = task.having(Simulator.explore(
                known.system(),
                task.property(),
                Simulator.Effort.THOROUGH,
                task.work().share(SIMULATION_TURN)));
    }

    /** Keeps the prover's facts if they help, or may yet help, and tells whether it did. */
    boolean run(String name, Prover prover, double share) {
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
        double reached = gap(next);
        boolean wanted = task.settings().prover() != Settings.Strategy.AUTO
                || !task.templates().isEmpty();
        if (reached < gap(proof) || Double.isInfinite(gap(proof)) || (wanted && Double.isFinite(reached))) {
            known = attempt.known();
            proof = next;
            return true;
        }
        return false;
    }

    double gap(Optional<Proof> candidate) {
        return candidate.map(task::gap).orElse(Double.POSITIVE_INFINITY);
    }

    private void unlessDone(Runnable step) {
        if (!isDone()) {
            step.run();
        }
    }

    boolean isDone() {
        return gap(proof) <= Task.GOOD_ENOUGH || isFinal || task.work().isExhausted() || isRefuted();
    }

    /** Over the reals a property may hold although the JVM breaks it. */
    private boolean isRefuted() {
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
