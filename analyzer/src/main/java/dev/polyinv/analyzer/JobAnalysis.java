package dev.polyinv.analyzer;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Stopwatch;
import com.google.common.base.Suppliers;
import com.google.common.collect.Maps;
import dev.polyinv.analyzer.Outcome.Undecided;
import dev.polyinv.analyzer.replay.Replay;
import dev.polyinv.check.InvariantText;
import dev.polyinv.check.Proof;
import dev.polyinv.engine.LongestHorizon;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Verdict;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.frontend.Bytecode;
import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.frontend.Extraction.Extracted;
import dev.polyinv.frontend.Sighting;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Spot;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * One job's way from bytecode to verdict: extract, decide, and then confirm or observe by concrete runs. It gathers the
 * parts of the result as they become known, so that a crash keeps what came before it.
 */
final class JobAnalysis {
    private static final int VALUES_SHOWN = 3;

    /** Statements of concrete runs before the dear provers, which they must not delay much. */
    private static final long SAMPLE = 60_000;

    private static final String WITHIN_A_CALL =
            "The run is in the middle of a call: a step method's property also holds at its inner loops. An invariant on the class asks only about the state between calls.";

    private static final String NEVER_SETTLES =
            "The run has been in its last state before, so with the same inputs it comes back to it for ever.";
    private static final String UNSETTLED_AT_THE_END =
            "The run ends at the last step of the horizon, or in a state that it has been in before and comes back to for ever.";
    private static final String LATE =
            "The clock ended the search before its work was done, so another run may give another result. Raise --timeout, or lower --jobs.";

    private final Job job;
    private final ClassRepository classes;
    private final Frontend frontend;
    private final Decider decider;
    private final Progress progress;
    private final Work work;
    private final Falsifier falsifier;
    private final Stopwatch stopwatch = Stopwatch.createStarted();

    private final List<String> warnings = new ArrayList<>();
    private List<String> assumptions;
    private int line;
    private Observed observed = Observed.NOTHING;
    private Optional<Evidence> evidence = Optional.empty();

    /** Whether a limit other than the budget stopped some work. */
    private boolean limited;

    private boolean loose;

    JobAnalysis(
            Job job,
            ClassRepository classes,
            Frontend frontend,
            Decider decider,
            Falsifier falsifier,
            Work work,
            Progress progress) {
        this.job = job;
        this.classes = classes;
        this.frontend = frontend;
        this.decider = decider;
        this.falsifier = falsifier;
        this.work = work;
        this.progress = progress;
        this.assumptions = job.subject().assumptions();
        this.line = job.subject().line();
    }

    PropertyResult run(boolean keepEvidence) {
        Outcome outcome;
        try {
            outcome = extractAndDecide();
        } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
            limited = e instanceof OutOfMemoryError || e instanceof StackOverflowError;
            outcome = new Outcome.Crashed(e);
        }
        if (work.wasLate() && couldImprove(outcome)) {
            warnings.add(LATE);
        }
        return new PropertyResult(
                job.claim().kind(),
                job.claim().text(),
                line,
                decider.settings().arithmetic(),
                outcome,
                observed,
                assumptions,
                warnings,
                stopwatch.elapsed(),
                keepEvidence ? evidence : Optional.empty(),
                (limited || work.wasCutShort()) && couldImprove(outcome),
                job.claim().horizon());
    }

    private boolean couldImprove(Outcome outcome) {
        return switch (outcome.status()) {
            case PROVED -> loose;
            case UNKNOWN, UNSUPPORTED -> true;
            case VIOLATED, INVALID -> false;
        };
    }

    private Outcome extractAndDecide() {
        progress.report("reading the bytecode");
        Extraction extraction = frontend.extract(job.subject(), job.claim(), work);
        if (extraction instanceof Extracted model) {
            return decide(model);
        } else if (extraction instanceof Extraction.Safety safety) {
            return decide(safety);
        } else if (extraction instanceof Extraction.Unsupported unsupported) {
            return refuse(unsupported);
        }
        return new Undecided(Status.INVALID, ((Extraction.Invalid) extraction).reason());
    }

    private Outcome refuse(Extraction.Unsupported unsupported) {
        limited = unsupported.isPastALimit();
        Outcome refusal = limited && work.wasCutShort()
                ? new Undecided(Status.UNKNOWN, unsupported.reason())
                : unsupported(unsupported.reason(), unsupported.line());
        return unlessBroken(refusal, () -> falsifier.search(frontend, limited));
    }

    private Outcome decide(Extracted model) {
        assumptions = model.assumptions();
        Supplier<Optional<Sighting>> sample = Suppliers.memoize(() -> falsifier.sample(model.bytecode(), SAMPLE));
        Decision decision = decider.decide(
                job,
                model,
                work,
                progress,
                () -> sample.get().flatMap(Sighting::witness).isPresent());
        if (!(decision instanceof Decision.Answered answer)) {
            warnings.addAll(model.warnings());
            return new Undecided(Status.UNKNOWN, ((Decision.Uncertified) decision).reason());
        }
        assumptions = answer.model().assumptions();
        warnings.addAll(answer.model().warnings());
        Outcome sampled = unlessBroken(outcome(answer), sample);
        return unlessBroken(sampled, () -> falsifier.search(model.bytecode()));
    }

    private Outcome decide(Extraction.Safety safety) {
        assumptions = safety.assumptions();
        SafetyCheck check = new SafetyCheck(job, safety, decider, work, progress, falsifier);
        Optional<BytecodeWitness> witness = check.findHazard();
        warnings.addAll(check.warnings());
        limited = check.wasLimited();
        if (witness.isPresent()) {
            ExactRun run = ExactRun.of(witness.get());
            return violated(run.rounded(), run, witness.get());
        }
        Outcome outcome = check.outcome();
        if (outcome instanceof Undecided undecided) {
            line = undecided.open().stream()
                    .mapToInt(Spot::line)
                    .filter(at -> at > 0)
                    .findFirst()
                    .orElse(line);
        }
        return outcome;
    }

    /** Where nothing is decided, concrete runs may still break the property. */
    private Outcome unlessBroken(Outcome outcome, Supplier<Optional<Sighting>> search) {
        if (!(outcome instanceof Undecided undecided) || outcome.status() == Status.INVALID) {
            return outcome;
        }
        Optional<Sighting> sighting = search.get();
        observed = sighting.map(observed::and).orElse(observed);
        Optional<BytecodeWitness> witness = sighting.flatMap(Sighting::witness);
        if (witness.isEmpty()) {
            return outcome;
        }
        if (outcome.status() == Status.UNSUPPORTED) {
            warnings.add("A proof would also need this mended: " + undecided.reason());
            line = job.subject().line();
        }
        ExactRun run = ExactRun.of(witness.get());
        return violated(run.rounded(), run, witness.get());
    }

    private Outcome violated(Counterexample counterexample, ExactRun run, BytecodeWitness witness) {
        if (job.claim().kind() == Property.Kind.SETTLES) {
            warnings.add(job.claim().horizon().ends() ? UNSETTLED_AT_THE_END : NEVER_SETTLES);
        }
        if (witness.breach().head().isPresent() && witness.loop().isEmpty()) {
            warnings.add(WITHIN_A_CALL);
        }
        String title = PropertyResult.title(job.claim());
        Optional<Spot> hazard = witness.breach().risk().map(Risk::spot);
        line = hazard.map(Spot::line).filter(at -> at > 0).orElse(line);
        return new Outcome.Violated(counterexample, run, Replay.of(classes, job.subject(), title, witness), hazard);
    }

    /** Only the variables whose names are reportable appear in ranges and in the invariant. */
    private Outcome outcome(Decision.Answered answer) {
        Extracted model = answer.model();
        Predicate<String> shown = model.reportable()::contains;
        Verdict verdict = answer.verdict();
        warnings.addAll(answer.warnings());
        limited |= answer.cutShort();
        evidence = Optional.of(new Evidence(model.system(), model.property(), verdict));
        if (verdict instanceof Verdict.Proved proved) {
            proved.seen().ifPresent(seen -> observe(model, seen, shown));
            warnings.addAll(proved.warnings());
            warnings.addAll(falsifier.hazards(model.bytecode()));
            loose = proved.mayBeLoose();
            falsifier.fillDelayLines(model.bytecode()).ifPresent(sighting -> {
                checkState(
                        sighting.witness().isEmpty(), "a run of the bytecode contradicts the proof, so it is withheld");
                observed = observed.and(sighting);
            });
            return proved(model, proved, answer.reused(), shown);
        }
        if (verdict instanceof Verdict.Violated violated) {
            return confirm(model, violated, shown);
        }
        if (verdict instanceof Verdict.Unknown unknown) {
            observe(model, unknown.seen(), shown);
            return new Undecided(Status.UNKNOWN, unknown.reason() + suggestHorizon(model, unknown), unknown.estimate());
        }
        return verdict instanceof Verdict.Unsupported unsupported
                ? unsupported(unsupported.reason(), unsupported.line())
                : new Undecided(Status.INVALID, ((Verdict.Invalid) verdict).reason());
    }

    /** A sentence that offers a last step, if the loop has no damping and the property can be proved up to one. */
    private String suggestHorizon(Extracted model, Verdict.Unknown unknown) {
        Claim claim = job.claim();

        if (claim.horizon().ends()
                || claim.kind() == Property.Kind.SETTLES
                || !LongestHorizon.mayExist(model.system(), unknown.seen(), work)) {
            return "";
        }
        // Only a claim that counts steps gets a system that keeps them. Which step is the last makes no difference
        // to it.
        Claim ending = claim.over(OptionalLong.empty(), OptionalLong.of(Long.MAX_VALUE - 1));
        OptionalLong last = frontend.extract(job.subject(), ending, work) instanceof Extracted timed
                ? LongestHorizon.find(timed.system(), timed.property(), decider.settings(), work)
                : OptionalLong.empty();
        return last.isEmpty()
                ? ""
                : " It can be proved for a limited time: add `within = " + last.getAsLong()
                        + (last.getAsLong() > Integer.MAX_VALUE ? "L" : "") + "`.";
    }

    private Outcome confirm(Extracted model, Verdict.Violated violated, Predicate<String> shown) {
        Counterexample run = violated.counterexample();
        Bytecode.Confirmation confirmation = falsifier.confirm(model, run);
        if (confirmation instanceof Bytecode.Confirmed confirmed) {
            observe(model, violated.seen(), shown);
            return violated(run, ExactRun.of(run, model.system()), confirmed.witness());
        }
        limited |= ((Bytecode.Unconfirmed) confirmation).wasCutShort();
        String values = run.state().entrySet().stream()
                .limit(VALUES_SHOWN)
                .map(value -> value.getKey() + " = " + value.getValue())
                .collect(joining(", "));
        return new Undecided(
                Status.UNKNOWN,
                "the model of the code breaks the property" + (values.isEmpty() ? "" : ", with " + values)
                        + ", but no caller was found that makes the bytecode do the same. The model may allow more than a caller can bring about."
                        + " Narrow it with an @Assume, or write a driver that makes the object and calls it.");
    }

    /** All that is printed as proved is read from the checker's proof. */
    private Outcome proved(Extracted model, Verdict.Proved proved, boolean reused, Predicate<String> shown) {
        Proof proof = proved.proof();
        Map<String, Interval> templates = new LinkedHashMap<>();
        for (int k = 0; k < model.templates().size(); k++) {
            templates.put(
                    job.subject().templates().get(k),
                    proof.range(model.templates().get(k)));
        }
        return new Outcome.Proved(
                proof.bound(),
                Maps.filterKeys(proof.ranges(), shown::test),
                templates,
                proved.prover(),
                proved.degree(),
                InvariantText.of(proof, shown),
                reused,
                proof.shares().stream()
                        .map(part -> new Outcome.Contribution(part.line(), part.share()))
                        .toList());
    }

    private Outcome unsupported(String reason, int at) {
        line = at > 0 ? at : line;
        return new Undecided(Status.UNSUPPORTED, reason);
    }

    private void observe(Extracted model, Observation seen, Predicate<String> shown) {
        observed = Observed.of(model.system(), model.property(), seen, shown);
    }
}
