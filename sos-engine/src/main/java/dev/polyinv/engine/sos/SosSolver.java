package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import dev.polyinv.engine.linear.Arena;
import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.ParallelParts;
import dev.polyinv.engine.sdp.Group;
import dev.polyinv.engine.sdp.InteriorPoint;
import dev.polyinv.engine.sdp.Solution;
import dev.polyinv.engine.sdp.StoppingRule;
import dev.polyinv.engine.sdp.Termination;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** Solves SOS programs. Keep one for a whole search: it reuses bases and sample points. Safe for several threads. */
public final class SosSolver {

    /** Sampling takes about as long as this many iterations. It is charged even if it is remembered. */
    private static final int SAMPLING_ITERATIONS = 2;

    private final Samplings samplings = new Samplings();
    private final Supplier<Kernels> kernels;
    private final MemoryPool memory;

    public SosSolver() {
        this(Kernels::fastest, MemoryPool.HEAP);
    }

    SosSolver(Supplier<Kernels> kernels, MemoryPool memory) {
        this.kernels = kernels;
        this.memory = memory;
    }

    /** The program's size, found without building it. */
    public Size size(SosProgram program) {
        return Size.of(layouts(program), program.unknowns());
    }

    /** Charges the work as it goes, and stops before an iteration that it can't afford. */
    public SosResult solve(SosProgram program, StoppingRule goal, Work work) {
        List<Layout> layouts;
        try {
            layouts = layouts(program);
        } catch (TooManyMonomialsException beyondCounting) {
            return new SosResult(Termination.TOO_LARGE, Optional.empty(), 0, Size.BEYOND_COUNTING);
        }
        Size size = Size.of(layouts, program.unknowns());
        if (!memory.couldHold(size.bytes())) {
            return new SosResult(Termination.TOO_LARGE, Optional.empty(), 0, size.bytes());
        }
        try {
            return memory.holding(size.bytes(), work, () -> solve(program, layouts, size, goal, work));
        } catch (CancellationException expired) {
            return new SosResult(Termination.OUT_OF_TIME, Optional.empty(), 0, size.bytes());
        }
    }

    private SosResult solve(SosProgram program, List<Layout> layouts, Size size, StoppingRule goal, Work work) {
        if (!pay(work, SAMPLING_ITERATIONS * size.work())) {
            throw new CancellationException();
        }
        ParallelParts workers = new ParallelParts(kernels.get(), size.isParallel(), work::isLate);
        List<Identity> identities = program.identities();
        List<Sampling> sampled =
                workers.map(identities.size(), i -> samplings.sampling(identities.get(i), layouts.get(i), workers));
        List<Group> groups =
                workers.map(identities.size(), i -> sampled.get(i).equations(identities.get(i), program.unknowns()));
        InteriorPoint.Result result = InteriorPoint.minimise(
                program.objective().toArray(), groups, goal, workers, () -> pay(work, size.work()));
        Optional<SosSolution> solution = result.best().map(best -> read(best, identities, sampled, workers.kernels()));
        return new SosResult(result.outcome(), solution, result.iterations(), size.bytes());
    }

    private static boolean pay(Work work, double units) {
        boolean affordable = work.affords(units);
        work.spend(affordable ? units : 0);
        return affordable;
    }

    private List<Layout> layouts(SosProgram program) {
        return program.identities().stream()
                .map(identity -> samplings.layout(identity, program.unknowns()))
                .toList();
    }

    private static SosSolution read(Solution best, List<Identity> identities, List<Sampling> sampled, Kernels kernels) {
        ImmutableList.Builder<ImmutableList<SosTerm>> squares = ImmutableList.builder();
        try (Arena arena = new Arena(kernels)) {
            for (int i = 0; i < identities.size(); i++) {
                squares.add(sampled.get(i)
                        .squares(best.factors().get(i), identities.get(i).scale(), arena));
            }
        }
        return new SosSolution(best.unknowns(), best.objective(), best.residual(), squares.build());
    }
}
