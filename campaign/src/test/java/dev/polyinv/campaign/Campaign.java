package dev.polyinv.campaign;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import dev.polyinv.campaign.compare.Disagreement;
import dev.polyinv.campaign.compare.Objective;
import dev.polyinv.campaign.generate.Generator;
import dev.polyinv.campaign.generate.Program;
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
import java.util.stream.LongStream;

/** Generates the programs of a plan, tries them batch by batch, and keeps the counts and the faults. */
final class Campaign {
    /** A compiler call costs as much as dozens of programs. */
    private static final int SEEDS_PER_ROUND = 100;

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
    private final Multiset<String> counts = TreeMultiset.create();
    private final List<Fault> faults = new ArrayList<>();

    Campaign(Plan plan, Path folder) {
        this.plan = plan;
        this.scratch = folder;
    }

    /** Runs {@code progress} after each batch. */
    void run(Runnable progress) throws IOException {
        List<Long> seeds = LongStream.range(0, plan.programs())
                .mapToObj(i -> plan.firstSeed() + i)
                .toList();
        for (List<Long> round : Lists.partition(seeds, SEEDS_PER_ROUND)) {
            for (List<Program> programs : round.stream()
                    .map(Generator::program)
                    .collect(groupingBy(Program::toolchain, TreeMap::new, toList()))
                    .values()) {
                faults.addAll(tryBatch(programs, counts));
                progress.run();
            }
        }
    }

    List<Fault> faults() {
        return List.copyOf(faults);
    }

    int count(String what) {
        return counts.count(what);
    }

    String summary() {
        return counts.entrySet().stream()
                .map(entry -> "%9d %s%n".formatted(entry.getCount(), entry.getElement()))
                .collect(joining("", "", "%9d faults%n".formatted(faults.size())));
    }

    /** The same kind of fault, in a program from which no line and no block can be deleted. */
    Fault reduce(Fault fault) {
        return Reducer.reduce(fault, smaller -> {
            try {
                return tryBatch(List.of(smaller), TreeMultiset.create()).stream()
                        .findFirst();
            } catch (Compilers.Failure | LinkageError e) {
                return Optional.empty();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private List<Fault> tryBatch(List<Program> programs, Multiset<String> tally) throws IOException {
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
