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
import dev.polyinv.engine.split.SplitProver;
import dev.polyinv.engine.sublevel.SublevelProver;
import dev.polyinv.model.Arithmetic;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Runs the provers on one property, the cheap ones first, each building on the facts of those before it. */
final class Portfolio {
    /** The share of the remaining work for a prover that has others after it. */
    private static final double TURN = 0.45;

    /** The same for one that is called only where it has no rival. */
    private static final double LONG_TURN = 0.75;

    /** The last prover gets less than all, since its facts must still be checked. */
    private static final double LAST_TURN = 0.95;

    private final Settings settings;
    private final Incumbent best;
    private final Set<String> tried = new HashSet<>();

    /** Starts with the boxes that every prover needs, after any prover on whose kind of loop fine boxes are slow. */
    Portfolio(Task task, Settings settings, Knowledge nothing) {
        this.settings = settings;
        boolean isAuto = settings.prover() == Settings.Strategy.AUTO;
        best = new Incumbent(task, nothing, !isAuto || !task.templates().isEmpty());
        if (isAuto && FlowpipeProver.mustGoFirst(nothing.system())) {
            flowpipe();
        }
        if (isAuto
                && tried.isEmpty()
                && settings.depth() == Depth.FULL
                && task.templates().isEmpty()) {
            LureProver.lead(task, nothing).ifPresent(closeEnough -> {
                best.improve("boxes", BoxProver.coarse(), TURN);
                best.settleFor(once("envelopes", new LureProver(), TURN) ? closeEnough : 0);
            });
        }
        if (tried.isEmpty() || !best.isDone()) {
            best.improve("boxes", BoxProver.fine(), TURN);
        } else if (best.proof().isEmpty()) {
            best.improve("boxes", BoxProver.coarse(), TURN);
        }
    }

    /** The order of the provers. Each is skipped once the search {@linkplain Incumbent#isDone is done}. */
    private void tryAll(BooleanSupplier isFalse) {
        once("induction", new InductionProver(), TURN);
        when(() -> settings.depth() != Depth.QUICK && FlowpipeProver.isCalledFor(best.known()), this::flowpipe);
        when(this::isAboutWholeNumbers, this::wholeNumbers);
        affine();
        when(this::isOpen, () -> once("modes", BoxProver.byModes(), TURN));
        when(() -> RelationProver.suits(best.known().system()), this::wholeNumbers);
        if (settings.depth() != Depth.FULL || best.isDone() || (isOpen() && isFalse.getAsBoolean())) {
            return;
        }
        when(() -> FlowpipeProver.suits(best.known()), this::flowpipe);
        once("envelopes", new LureProver(), TURN);
        once("cases", new SplitProver(), LONG_TURN);
        polytopes();
        when(this::isOpen, () -> once("sos, for a first proof", SublevelProver.EARLY, TURN));
        if (best.isDone() || (settings.arithmetic() == Arithmetic.JVM && Stability.cannotContract(best.known()))) {
            return;
        }
        once("cells", new CellProver(), TURN);
        lookHarder();
        once("sos", sosProver(), LAST_TURN);
        run("polytopes", PolytopeProver.PATIENT, LAST_TURN);
    }

    /** @param isFalse asked before the dear provers, which don't run if it says that the property is false */
    void prove(BooleanSupplier isFalse) {
        if (best.isRefuted()) {
            return;
        }
        switch (settings.prover()) {
            case AUTO -> tryAll(isFalse);
            case AFFINE -> {
                affine();
                once("envelopes", new LureProver(), TURN);
                once("cases", new SplitProver(), LONG_TURN);
            }
            case CELLS -> best.improve("cells", new CellProver(), LONG_TURN);
            case SOS -> {
                if (best.improve("sos", sosProver(), LONG_TURN)) {
                    shrink();
                }
            }
        }
    }

    /** Proves, and where that falls short, looks harder for a bad run. */
    void search(BooleanSupplier isFalse) {
        prove(isFalse);
        // A partial search that has no proof leaves the long simulation to the full one.
        boolean isLast = settings.depth() == Depth.FULL || (settings.depth() == Depth.COUNTS && !isOpen());
        if (isLast
                && best.gap() > Task.GOOD_ENOUGH
                && best.task().seen().counterexample().isEmpty()
                && !best.task().work().isExhausted()
                && !(isOpen() && isFalse.getAsBoolean())) {
            best.simulateThoroughly();
        }
    }

    /**
     * One quadratic is a loose fit for a long delay line, so its last steps are unrolled too. Whoever names a degree or the
     * published program wants the polynomial's own bound.
     */
    private void shrink() {
        if (!isOpen()
                && best.gap() > Task.FAIR
                && settings.degree() == 0
                && settings.program() == Settings.Program.LOCAL) {
            once("affine", new AffineProver(), TURN);
        }
    }

    private Prover sosProver() {
        return settings.program() == Settings.Program.GLOBAL ? new GlobalProver() : new SublevelProver();
    }

    /** A linear stage may feed a clamped one, which may feed a linear one again. Its ranges may be wanted in any case. */
    private void affine() {
        boolean isWanted = settings.depth() != Depth.COUNTS && (!best.isDone() || best.wantsAllFacts());
        long before = boundedVariables();
        if (isWanted
                && best.improve("affine", new AffineProver(), TURN)
                && isOpen()
                && boundedVariables() > before
                && run("boxes", BoxProver.fine(), TURN)) {
            run("affine", new AffineProver(), TURN);
        }
    }

    private long boundedVariables() {
        return IntStream.range(0, best.known().system().dimension())
                .filter(best.known()::isBounded)
                .count();
    }

    void flowpipe() {
        if (FlowpipeProver.applies(best.task().property(), best.known())) {
            once("flowpipe", new FlowpipeProver(), LONG_TURN);
            best.settleFor(FlowpipeProver.closeEnough(best.known().system()));
        }
    }

    private void polytopes() {
        if (once("polytopes", PolytopeProver.BRIEF, TURN) && !isOpen()) {
            best.settleFor(Task.FAIR);
            lookHarder();
        }
    }

    private void lookHarder() {
        if (!best.isDone()) {
            best.simulateThoroughly();
        }
    }

    private boolean isAboutWholeNumbers() {
        return settings.depth() == Depth.COUNTS
                || RelationProver.isCalledFor(best.known().system(), best.task().property());
    }

    private void wholeNumbers() {
        once("relations", RelationProver.PLAIN, TURN);
        when(
                () -> RelationProver.isCalledFor(
                        best.known().system(), best.task().property()),
                () -> once("relations by cases", RelationProver.PARTITIONED, TURN));
        when(() -> settings.depth() == Depth.COUNTS && FlowpipeProver.suits(best.known()), this::flowpipe);
        if (once("turns", new HorizonProver(), TURN)) {
            run("relations", RelationProver.PLAIN, TURN);
        }
        once("residues", new ResidueProver(), TURN);
        once("wrap-around", RelationProver.WRAPPED, TURN);
    }

    private boolean isOpen() {
        return best.proof().isEmpty();
    }

    private void when(BooleanSupplier isCalledFor, Runnable step) {
        if (!best.isDone() && isCalledFor.getAsBoolean()) {
            step.run();
        }
    }

    @CanIgnoreReturnValue
    private boolean once(String name, Prover prover, double share) {
        return tried.add(name) && run(name, prover, share);
    }

    /** Gives the prover a share of the work that is left, unless nothing is left to do. Tells whether it helped. */
    @CanIgnoreReturnValue
    boolean run(String name, Prover prover, double share) {
        return !best.isDone() && best.improve(name, prover, share);
    }

    Settings settings() {
        return settings;
    }

    Incumbent best() {
        return best;
    }
}
