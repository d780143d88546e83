package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import dev.polyinv.engine.Deadline;
import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Workers;
import dev.polyinv.engine.sdp.Goal;
import dev.polyinv.engine.sdp.Group;
import dev.polyinv.engine.sdp.InteriorPoint;
import dev.polyinv.engine.sdp.Outcome;
import dev.polyinv.engine.sdp.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleFunction;

/** Solves SOS programs. Keep one for a whole search: it reuses bases and sample points. Safe for several threads. */
public final class SosSolver {
    /** From this many operations an iteration, one solve about pays for loading OpenBLAS. */
    private static final double NATIVE_OPERATIONS = 3e7;

    /** Below this many operations an iteration, handing work to other threads costs more than it saves. */
    private static final double PARALLEL_OPERATIONS = 1e8;

    /** The share of the heap that a program may take; the rest is for the collector and the rest of the analysis. */
    private static final double HEAP_SHARE = 0.75;

    private final Samplings samplings = new Samplings();
    private final DoubleFunction<Kernels> kernelsFor;
    private final long memory;

    public SosSolver() {
        this(operations -> operations < NATIVE_OPERATIONS ? Kernels.portable() : Kernels.fastest(), (long)
                (HEAP_SHARE * Runtime.getRuntime().maxMemory()));
    }

    /** A solver with a rule that picks kernels by the operations in an iteration, and a limit in bytes. */
    SosSolver(DoubleFunction<Kernels> kernelsFor, long memory) {
        this.kernelsFor = kernelsFor;
        this.memory = memory;
    }

    public SosResult solve(SosProgram program, Goal goal, Deadline deadline) {
        List<Layout> layouts = new ArrayList<>();
        int mostEquations = (int) Math.min(Integer.MAX_VALUE, 2 * Math.sqrt((double) memory));
        for (Identity identity : program.identities()) {
            Optional<Layout> layout = samplings.layout(identity, mostEquations);
            if (layout.isEmpty()) {
                return new SosResult(Outcome.TOO_LARGE, Optional.empty(), 0, 16 * memory);
            }
            layouts.add(layout.get());
        }
        int unknowns = program.unknowns();
        long bytes = (long) (Double.BYTES
                * layouts.stream()
                        .mapToDouble(layout -> layout.doubles(unknowns))
                        .sum());
        if (bytes > memory) {
            return new SosResult(Outcome.TOO_LARGE, Optional.empty(), 0, bytes);
        }
        double operations = layouts.stream()
                .mapToDouble(layout -> layout.operations(unknowns))
                .sum();
        Workers workers =
                new Workers(kernelsFor.apply(operations), operations >= PARALLEL_OPERATIONS, deadline::expired);
        try {
            List<Identity> identities = program.identities();
            List<Sampling> sampled =
                    workers.map(identities.size(), i -> samplings.sampling(identities.get(i), layouts.get(i), workers));
            List<Group> groups =
                    workers.map(identities.size(), i -> sampled.get(i).equations(identities.get(i), unknowns));
            InteriorPoint.Result result =
                    InteriorPoint.minimise(program.objective().toArray(), groups, goal, workers);
            Optional<SosSolution> solution = result.best().map(best -> read(best, identities, sampled));
            return new SosResult(result.outcome(), solution, result.iterations(), bytes);
        } catch (CancellationException expired) {
            return new SosResult(Outcome.OUT_OF_TIME, Optional.empty(), 0, bytes);
        }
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
