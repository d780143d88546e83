package dev.polyinv.engine.relations;

import dev.polyinv.certificate.ResidueFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Pps;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Bounds what comes out of integrators that wrap around on purpose, for the {@link RelationProver} to build on. */
public final class ResidueProver implements Prover {
    /** A CIC filter looks back by its order times its rate. */
    private static final int STEPS = 1100;

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        Pps system = known.system();
        Set<Integer> outputs = new TreeSet<>(task.property().variables());
        for (Branch branch : system.branches()) {
            for (int k : task.property().variables()) {
                if (branch.body().get(branch.results().get(k)) instanceof Load load) {
                    outputs.add(load.variable());
                }
            }
        }
        try {
            return RelationProver.PLAIN.attempt(task, known.with(new ResidueFact(List.copyOf(outputs), STEPS)));
        } catch (UnmetObligation rejection) {
            return Attempt.of(known, "");
        }
    }
}
