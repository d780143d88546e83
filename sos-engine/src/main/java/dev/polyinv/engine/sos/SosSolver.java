package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Workers;
import dev.polyinv.engine.sdp.Goal;
import dev.polyinv.engine.sdp.Group;
import dev.polyinv.engine.sdp.InteriorPoint;
import dev.polyinv.engine.sdp.Outcome;
import dev.polyinv.engine.sdp.Solution;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleFunction;

/** Solves SOS programs. Keep one for a whole search: it reuses bases and sample points. Safe for several threads. */
public final class SosSolver {
    /** From this many operations an iteration, the solves of one search pay for loading OpenBLAS. */
    private static final double NATIVE_OPERATIONS = 1.5e7;

    private final Samplings samplings = new Samplings();
    private final DoubleFunction<Kernels> kernelsFor;
    private final Memory memory;

    public SosSolver() {
        this(operations -> operations < NATIVE_OPERATIONS ? Kernels.portable() : Kernels.fastest(), Memory.HEAP);
    }

    /** A solver with a rule that picks kernels by the operations in an iteration. */
    SosSolver(DoubleFunction<Kernels> kernelsFor, Memory memory) {
        this.kernelsFor = kernelsFor;
        this.memory = memory;
    }

    /** The program's size, found without building it. */
    public Size size(SosProgram program) {
        return Size.of(layouts(program), program.unknowns());
    }

    public SosResult solve(SosProgram program, Goal goal, Work work) {
        List<Layout> layouts;
        try {
            layouts = layouts(program);
        } catch (TooManyMonomialsException beyondCounting) {
            return new SosResult(Outcome.TOO_LARGE, Optional.empty(), 0, Size.BEYOND_COUNTING);
        }
        Size size = Size.of(layouts, program.unknowns());
        if (!memory.couldHold(size.bytes())) {
            return new SosResult(Outcome.TOO_LARGE, Optional.empty(), 0, size.bytes());
        }
        Workers workers = new Workers(kernelsFor.apply(size.operations()), size.isParallel(), work::isLate);
        try {
            return memory.holding(size.bytes(), work, () -> solve(program, layouts, goal, workers, size.bytes()));
        } catch (CancellationException expired) {
            return new SosResult(Outcome.OUT_OF_TIME, Optional.empty(), 0, size.bytes());
        }
    }

    private SosResult solve(SosProgram program, List<Layout> layouts, Goal goal, Workers workers, long bytes) {
        List<Identity> identities = program.identities();
        List<Sampling> sampled =
                workers.map(identities.size(), i -> samplings.sampling(identities.get(i), layouts.get(i), workers));
        List<Group> groups =
                workers.map(identities.size(), i -> sampled.get(i).equations(identities.get(i), program.unknowns()));
        InteriorPoint.Result result = InteriorPoint.minimise(program.objective().toArray(), groups, goal, workers);
        Optional<SosSolution> solution = result.best().map(best -> read(best, identities, sampled));
        return new SosResult(result.outcome(), solution, result.iterations(), bytes);
    }

    private List<Layout> layouts(SosProgram program) {
        return program.identities().stream()
                .map(identity -> samplings.layout(identity, program.unknowns()))
                .toList();
    }

    private static SosSolution read(Solution best, List<Identity> identities, List<Sampling> sampled) {
        ImmutableList.Builder<ImmutableList<Squares>> squares = ImmutableList.builder();
        for (int i = 0; i < identities.size(); i++) {
            squares.add(sampled.get(i)
                    .squares(best.factors().get(i), identities.get(i).scale()));
        }
        return new SosSolution(best.unknowns(), best.objective(), best.residual(), squares.build());
    }
}
