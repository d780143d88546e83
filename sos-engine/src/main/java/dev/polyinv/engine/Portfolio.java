package dev.polyinv.engine;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.Settings.Depth;
import dev.polyinv.engine.affine.AffineProver;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.box.InductionProver;
import dev.polyinv.engine.cells.CellProver;
import dev.polyinv.engine.flowpipe.FlowpipeProver;
import dev.polyinv.engine.global.GlobalProver;
import dev.polyinv.engine.lure.LureProver;
import dev.polyinv.engine.polytope.PolytopeProver;
import dev.polyinv.engine.relations.HorizonProver;
import dev.polyinv.engine.relations.RelationProver;
import dev.polyinv.engine.relations.ResidueProver;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.engine.split.SplitProver;
import dev.polyinv.engine.sublevel.SublevelProver;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.util.function.BooleanSupplier;

/** Runs the provers on one property, the cheap ones first, each building on the facts of those before it. */
final class Portfolio {
    /** The share of the remaining work for a prover that has others after it. */
    private static final double TURN = 0.45;

    /** The same for one that is called only where it has no rival. */
    private static final double LONG_TURN = 0.75;

    /** The last prover leaves this much less than all, since its facts must still be checked. */
    private static final double LAST_TURN = 0.95;

    private static final double SIMULATION_TURN = 0.25;

    /** Polytopes that are this close to the worst run leave dearer provers next to nothing to gain. */
    private static final double POLYTOPES_SUFFICE = 0.01;

    private final Settings settings;
    private final Incumbent best;

    private boolean simulatedThoroughly;
    private boolean triedFlowpipe;
    private boolean triedEnvelopes;
    private boolean isFinal;

    /** Starts with the boxes that every prover needs. */
    Portfolio(Task task, Settings settings, Knowledge nothing) {
        this.settings = settings;
        boolean isChosen = settings.prover() != Settings.Strategy.AUTO;
        best = new Incumbent(task, nothing, isChosen || !task.templates().isEmpty());
        if (!isChosen && FlowpipeProver.mustGoFirst(nothing.system())) {
            tryFlowpipe();
        }
        if (!triedFlowpipe && leadsWithEnvelopes()) {
            best.improve("boxes", BoxProver.coarse(), TURN);
            isFinal = tryEnvelopes() && best.gap() <= LureProver.CLOSE_ENOUGH;
        }
        if (!(triedFlowpipe || triedEnvelopes) || !isDone()) {
            best.improve("boxes", BoxProver.fine(), TURN);
        } else if (best.proof().isEmpty()) {
            best.improve("boxes", BoxProver.coarse(), TURN);
        }
    }

    /** The order of the provers. Each is skipped once the property is decided, or the bound is tight. */
    private void tryAll(BooleanSupplier isFalse) {
        run("induction", new InductionProver(), TURN);
        tryCountedLoops();
        boolean wholeNumbersFirst = tryWholeNumbersFirst();
        tryAffine();
        if (best.proof().isEmpty()) {
            run("modes", BoxProver.byModes(), TURN);
        }
        if (!wholeNumbersFirst) {
            tryWholeNumbers();
        }
        if (settings.depth() != Depth.FULL || isDone() || (best.proof().isEmpty() && isFalse.getAsBoolean())) {
            return;
        }
        if (FlowpipeProver.suits(best.known())) {
            tryFlowpipe();
        }
        tryEnvelopes();
        run("cases", new SplitProver(), LONG_TURN);
        if (isDone() || (settings.arithmetic() == Arithmetic.JVM && Stability.cannotContract(best.known()))) {
            return;
        }
        tryPolytopes();

        run("cells", new CellProver(), TURN);
        simulateThoroughly();
        run("sos", sosProver(), LAST_TURN);
        run("polytopes", PolytopeProver.PATIENT, LAST_TURN);
    }

    private void tryPolytopes() {
        if (run("polytopes", PolytopeProver.BRIEF, TURN) && best.proof().isPresent()) {
            simulateThoroughly();
            isFinal = best.gap() <= POLYTOPES_SUFFICE;
        }
    }

    /** @param isFalse asked before the dear provers, which don't run if it says that the property is false */
    void prove(BooleanSupplier isFalse) {
        if (best.isRefuted()) {
            return;
        }
        switch (settings.prover()) {
            case AUTO -> tryAll(isFalse);
            case AFFINE -> {
                runAffine();
                tryEnvelopes();
                run("cases", new SplitProver(), LONG_TURN);
            }
            case CELLS -> best.improve("cells", new CellProver(), LONG_TURN);
            case SOS -> best.improve("sos", sosProver(), LONG_TURN);
        }
    }

    /** Proves, and where that falls short, looks harder for a bad run. */
    void search(BooleanSupplier isFalse) {
        prove(isFalse);

        boolean isProved = best.proof().isPresent();
        // A partial search that has no proof leaves the long simulation to the full one.
        boolean isLast = settings.depth() == Depth.FULL || (settings.depth() == Depth.COUNTS && isProved);
        if (isLast
                && best.gap() > Task.GOOD_ENOUGH
                && best.task().seen().counterexample().isEmpty()
                && !best.task().work().isExhausted()
                && (isProved || !isFalse.getAsBoolean())) {
            lookForTheWorstRun();
        }
    }

    private Prover sosProver() {
        return settings.program() == Settings.Program.GLOBAL ? new GlobalProver() : new SublevelProver();
    }

    private void tryAffine() {
        if (settings.depth() != Depth.COUNTS
                && (!isDone() || !best.task().templates().isEmpty())) {
            runAffine();
        }
    }

    /** A linear stage may feed a clamped one, which may feed a linear one again. */
    private void runAffine() {
        if (best.improve("affine", new AffineProver(), TURN) && run("boxes", BoxProver.fine(), TURN)) {
            run("affine", new AffineProver(), TURN);
        }
    }

    private boolean leadsWithEnvelopes() {
        return settings.prover() == Settings.Strategy.AUTO
                && settings.depth() == Depth.FULL
                && best.task().templates().isEmpty()
                && LureProver.mustGoFirst(best.task(), best.known());
    }

    @CanIgnoreReturnValue
    private boolean tryEnvelopes() {
        boolean helped = !triedEnvelopes && run("envelopes", new LureProver(), TURN);
        triedEnvelopes = true;
        return helped;
    }

    private void tryCountedLoops() {
        if (!isDone() && settings.depth() != Depth.QUICK && FlowpipeProver.isCalledFor(best.known())) {
            tryFlowpipe();
        }
    }

    void tryFlowpipe() {
        if (!triedFlowpipe && FlowpipeProver.applies(best.task().property(), best.known())) {
            triedFlowpipe = true;
            run("flowpipe", new FlowpipeProver(), LONG_TURN);
        }
        isFinal = triedFlowpipe && FlowpipeProver.hasNoRival(best.known().system(), best.gap());
    }

    /** A running sum never forgets, so simulating it is slow and the affine rule can't bound it. */
    static boolean startsWithSums(Pps system, Property property, Settings settings) {
        return settings.prover() == Settings.Strategy.AUTO
                && settings.depth() == Depth.FULL
                && property.kind() == Property.Kind.HOLDS
                && !RelationProver.isCalledFor(system, property)
                && RelationProver.hasRunningSum(system);
    }

    /** Tells whether the property is one about whole numbers, which have then had their turn. */
    private boolean tryWholeNumbersFirst() {
        Pps system = best.known().system();
        Property property = best.task().property();
        if (settings.depth() == Depth.COUNTS || RelationProver.isCalledFor(system, property)) {
            tryWholeNumbers();
            return true;
        }
        if (startsWithSums(system, property, settings)) {
            run("relations", RelationProver.PLAIN, TURN);
            run("wrap-around", new ResidueProver(), TURN);
            if (!isDone()) {
                // Only a brief simulation has run so far, and the other provers aim at what a longer one reaches.
                best.simulate(Simulator.Effort.QUICK, SIMULATION_TURN);
            }
        }
        return false;
    }

    private void tryWholeNumbers() {
        Pps system = best.known().system();
        if (!RelationProver.suits(system) && settings.depth() != Depth.COUNTS) {
            return;
        }
        run("relations", RelationProver.PLAIN, TURN);
        if (RelationProver.isCalledFor(system, best.task().property())) {
            run("relations by cases", RelationProver.PARTITIONED, TURN);
        }
        if (!isDone() && settings.depth() == Depth.COUNTS && FlowpipeProver.suits(best.known())) {
            tryFlowpipe();
        }
        if (run("turns", new HorizonProver(), TURN)) {
            run("relations", RelationProver.PLAIN, TURN);
        }
        run("wrap-around", new ResidueProver(), TURN);
        run("wrap-around", RelationProver.WRAPPED, TURN);
    }

    private void simulateThoroughly() {
        if (!isDone()) {
            lookForTheWorstRun();
        }
    }

    private void lookForTheWorstRun() {
        if (!simulatedThoroughly) {
            simulatedThoroughly = true;
            best.task().progress().report("searching for the worst run");
            best.simulate(Simulator.Effort.THOROUGH, SIMULATION_TURN);
        }
    }

    /** Gives the prover a share of the work that is left, unless nothing is left to do. Tells whether it helped. */
    @CanIgnoreReturnValue
    boolean run(String name, Prover prover, double share) {
        return !isDone() && best.improve(name, prover, share);
    }

    private boolean isDone() {
        return best.gap() <= Task.GOOD_ENOUGH
                || isFinal
                || best.isRefuted()
                || best.task().work().isExhausted();
    }

    Settings settings() {
        return settings;
    }

    Incumbent best() {
        return best;
    }
}
