package dev.polyinv.campaign;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.Lists;
import dev.polyinv.campaign.compare.Disagreement;
import dev.polyinv.campaign.compare.Objective;
import dev.polyinv.campaign.generate.Generator;
import dev.polyinv.campaign.generate.Program;
import dev.polyinv.campaign.generate.Toolchain;
import dev.polyinv.campaign.run.Batch;
import dev.polyinv.campaign.run.Compilers;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.classes.UnreadableInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/** Generates the programs of a plan, and tries them batch by batch. */
final class Campaign {
    /** A compiler call costs as much as dozens of programs. */
    private static final int SEEDS_PER_ROUND = 250;

    record Fault(Program program, Disagreement disagreement) {
        @Override
        public String toString() {
            return "seed %d (%s, %s): %s%n%s"
                    .formatted(
                            program.seed(),
                            program.toolchain(),
                            Objective.text(program),
                            disagreement.getMessage(),
                            program.source());
        }
    }

    private final Plan plan;
    private final Path scratch;
    private final Counts counts;

    Campaign(Plan plan, Path scratch, Counts counts) {
        this.plan = plan;
        this.scratch = scratch;
        this.counts = counts;
    }

    /** Runs on all cores, and {@code progress} after each batch. */
    List<Fault> run(Runnable progress) {
        List<List<Long>> batches =
                Lists.partition(Size.seeds(plan.firstSeed(), plan.programs()), SEEDS_PER_ROUND).stream()
                        .flatMap(
                                round -> round.stream()
                                        .collect(groupingBy(Toolchain::forSeed, TreeMap::new, toList()))
                                        .values()
                                        .stream())
                        .toList();
        List<List<Fault>> faults = Cores.map(batches, seeds -> {
            List<Fault> found = tryBatch(seeds.stream().map(Generator::program).toList(), counts);
            progress.run();
            return found;
        });
        return faults.stream().flatMap(List::stream).toList();
    }

    /** The same kind of fault, in a program from which no line and no block can be deleted. */
    Fault reduce(Fault fault) {
        return Reducer.reduce(fault, smaller -> {
            try {
                return tryBatch(List.of(smaller), new Counts()).stream().findFirst();
            } catch (Compilers.Failure | LinkageError e) {
                return Optional.empty();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private List<Fault> tryBatch(List<Program> programs, Counts tally) throws IOException {
        List<Fault> found = new ArrayList<>();
        try (Batch batch = new Batch(programs, scratch);
                ClassRepository classes = ClassRepository.open(List.of(batch.classes()), List.of());
                Trial trial = new Trial(plan, batch, classes, tally)) {
            for (Program program : programs) {
                trial.run(program).ifPresent(disagreement -> found.add(new Fault(program, disagreement)));
            }
        } catch (UnreadableInputException e) {
            throw new IOException(e);
        }
        return found;
    }
}
