package dev.polyinv.engine.split;

import dev.polyinv.certificate.Fact;
import dev.polyinv.certificate.SplitFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.engine.affine.NarrowCaseProver;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.search.Task;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The runs with some of the settings, and what has been shown of them. */
final class SettingCase {
    /** The spread of a case's coefficients inflates its ranges by 1 / (1 - gain). Beyond this, halving is cheaper. */
    private static final double MAX_LOOP_GAIN = 0.6;

    /** From the least urgent to the most. Proofs wait for all halving, so that a hopeless setting is found cheaply. */
    enum Stage {
        PROVED,
        UNTRIED,
        TOO_WIDE
    }

    record Halves(Parameters.Cut cut, SettingCase below, SettingCase above) {}

    private final Task task;
    private final Knowledge start;
    private final Knowledge boxed;
    private final int depth;
    private Stage stage;
    private Optional<Proof> proof = Optional.empty();
    private double gap = Double.POSITIVE_INFINITY;
    private @Nullable Halves halves;

    SettingCase(Task task, Knowledge start, int depth) {
        this.task = task;
        this.start = start;
        this.depth = depth;
        this.boxed = BoxProver.coarse().attempt(task, start).known();
        this.stage = LoopGain.of(boxed) <= MAX_LOOP_GAIN ? Stage.UNTRIED : Stage.TOO_WIDE;
    }

    /** Tries for a proof, unless that is done or hopeless, and tells whether there is one. */
    boolean prove() {
        if (stage == Stage.UNTRIED) {
            proof = task.prove(new NarrowCaseProver().attempt(task, boxed).known());
            gap = proof.map(task::gap).orElse(gap);
            stage = proof.isPresent() ? Stage.PROVED : Stage.TOO_WIDE;
        }
        return proof.isPresent();
    }

    Halves halve(Parameters.Cut cut) {
        return new Halves(
                cut,
                new SettingCase(task, cut.apply(start, true), depth + 1),
                new SettingCase(task, cut.apply(start, false), depth + 1));
    }

    void replaceWith(Halves chosen) {
        halves = chosen;
    }

    /** Every case below this one must be proved. */
    double highestBound() {
        return halves == null
                ? proof.orElseThrow().bound().orElse(0)
                : Math.max(halves.below.highestBound(), halves.above.highestBound());
    }

    /** Every case below this one must be proved. */
    List<Fact> facts(List<SplitFact.Claim> claims) {
        if (halves == null) {
            return proof.orElseThrow().known().facts();
        }
        return List.of(new SplitFact(
                halves.cut.input(), halves.cut.at(), halves.below.facts(claims), halves.above.facts(claims), claims));
    }

    Knowledge start() {
        return start;
    }

    Stage stage() {
        return stage;
    }

    double gap() {
        return gap;
    }

    int depth() {
        return depth;
    }
}
