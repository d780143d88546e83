package dev.polyinv.analyzer;

import com.google.common.collect.Iterables;
import dev.polyinv.analyzer.replay.Steps;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.frontend.Bytecode;
import dev.polyinv.frontend.Extraction.Extracted;
import dev.polyinv.frontend.Sighting;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Runs the bytecode of one job on concrete values, to break its claim or to confirm that a system's run does. */
final class Falsifier {
    /** Statements of runs once no proof has been found. */
    private static final long SEARCH = 500_000;

    /** The same for code that is past a limit of the frontend, where each run is long. */
    private static final long SEARCH_PAST_A_LIMIT = 300_000;

    /** The same after a proof, for the values that come out of a delay line. */
    private static final long DELAY_LINE = 300_000;

    private final Job job;
    private final Supplier<Work> allowance;
    private final Progress progress;

    /** False for {@code verify}, and for an error, which no single run shows. */
    private final boolean runs;

    /** Over the reals, what the JVM does refutes nothing. */
    private final boolean refutes;

    Falsifier(Job job, Decider decider, Supplier<Work> allowance, Progress progress) {
        this.job = job;
        this.allowance = allowance;
        this.progress = progress;
        runs = decider.searches() && job.claim().kind() != Property.Kind.ERROR;
        refutes = runs && decider.settings().arithmetic() == Arithmetic.JVM;
    }

    Optional<Sighting> sample(Bytecode bytecode, long statements) {
        return refutes ? Optional.of(bytecode.sample(statements, allowance.get())) : Optional.empty();
    }

    Optional<Sighting> search(Bytecode bytecode) {
        return announced(() -> bytecode.search(SEARCH, allowance.get()));
    }

    /** For code that has no system. */
    Optional<Sighting> search(Frontend frontend, boolean isPastALimit) {
        return announced(() -> frontend.search(
                job.subject(), job.claim(), isPastALimit ? SEARCH_PAST_A_LIMIT : SEARCH, allowance.get()));
    }

    private Optional<Sighting> announced(Supplier<Sighting> search) {
        if (!refutes) {
            return Optional.empty();
        }
        progress.report("running the bytecode");
        return Optional.of(search.get());
    }

    /** A system has only a summary of a long delay line, so none of its own runs gets through one. */
    Optional<Sighting> fillDelayLines(Bytecode bytecode) {
        return job.claim().kind() == Property.Kind.BOUND && bytecode.summarisesArrays()
                ? sample(bytecode, DELAY_LINE)
                : Optional.empty();
    }

    List<String> hazards(Bytecode bytecode) {
        return runs ? bytecode.hazards(allowance.get()) : List.of();
    }

    /** A system has more runs than the code, so its counterexample counts only once the bytecode has done the same. */
    Bytecode.Confirmation confirm(Extracted model, Counterexample run) {
        return model.bytecode()
                .confirm(
                        Iterables.transform(
                                new Steps(model.system(), run),
                                step -> new Bytecode.Step(step.branch(), step.inputs())),
                        allowance.get());
    }
}
