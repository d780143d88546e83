package dev.polyinv.analyzer;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Stopwatch;
import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.polyinv.analyzer.Outcome.Undecided;
import dev.polyinv.analyzer.replay.Replay;
import dev.polyinv.analyzer.replay.Steps;
import dev.polyinv.check.InvariantText;
import dev.polyinv.check.Proof;
import dev.polyinv.engine.LongestHorizon;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Verdict;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.frontend.Bytecode;
import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.frontend.Extraction.Extracted;
import dev.polyinv.frontend.Sighting;
import dev.polyinv.frontend.Witness;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Spot;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Takes one job from bytecode to its result. Threads may share it. */
final class Pipeline {
    private static final Duration GRACE = Duration.ofSeconds(1);
    private static final int VALUES_SHOWN = 3;

    /** Statements of concrete runs before the dear provers, which they must not delay much. */
    private static final long SAMPLE = 60_000;

    /** The same once no proof has been found. */
    private static final long SEARCH = 500_000;

    /** The same after a proof, for the values that the system's own runs can't show, and for code past a limit. */
    private static final long OBSERVATION = 300_000;

    private static final String WITHIN_A_CALL =
            "The run is in the middle of a call: a step method's property also holds at its inner loops. An invariant on the class asks only about the state between calls.";

    private static final String NEVER_SETTLES =
            "The run has been in its last state before, so with the same inputs it comes back to it for ever.";
    private static final String UNSETTLED_AT_THE_END =
            "The run ends at the last step of the horizon, or in a state that it has been in before and comes back to for ever.";

    private final ClassRepository classes;
    private final Frontend frontend;
    private final Decider decider;
    private final boolean keepEvidence;
    private final Listener listener;
    private final ReadWriteLock heap = new ReentrantReadWriteLock();

    Pipeline(ClassRepository classes, Frontend frontend, Decider decider, boolean keepEvidence, Listener listener) {
        this.classes = classes;
        this.frontend = frontend;
        this.decider = decider;
        this.keepEvidence = keepEvidence;
        this.listener = listener;
    }

    /** A job that runs out of memory gets a second try with the heap to itself, since another may have filled it. */
    PropertyResult analyse(Job job) {
        PropertyResult result = attempt(job, heap.readLock());
        boolean starved =
                result.outcome() instanceof Outcome.Crashed crash && crash.cause() instanceof OutOfMemoryError;
        return starved ? attempt(job, heap.writeLock()) : result;
    }

    /** Looks only for a proof: no run of the bytecode gets any work. */
    PropertyResult prove(Job job, Work work) {
        return new Attempt(job, work, () -> work.atMost(0)).run();
    }

    private PropertyResult attempt(Job job, Lock lock) {
        lock.lock();
        try {
            Work work = Work.forTimeout(decider.timeout());
return new Attempt(job, work, () -> work.overtime(GRACE)).run();
        } finally {
            lock.unlock();
        }
    }

    /** Gathers the parts of a result as they become known, so that a crash keeps what came before it. */
    private final class Attempt {
        private final Job job;
        private final Stopwatch stopwatch = Stopwatch.createStarted();

        private final Work work;
private final Supplier<Work> forRuns;

        private final List<String> warnings = new ArrayList<>();
        private List<String> assumptions;
        private int line;
        private Observed observed = Observed.NOTHING;
        private Optional<Evidence> evidence = Optional.empty();

        /** Whether a limit other than the budget stopped some work. */
        private boolean limited;

        private boolean loose;

        Attempt(Job job, Work work, Supplier<Work> forRuns) {
this.job = job;
this.work = work;
this.forRuns = forRuns;
            this.assumptions = job.subject().assumptions();
            this.line = job.subject().line();
        }

        PropertyResult run() {
            Outcome outcome;
            try {
                outcome = extractAndDecide();
            } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
                limited = e instanceof OutOfMemoryError || e instanceof StackOverflowError;
                outcome = new Outcome.Crashed(e);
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
                    evidence,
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
            Progress progress = activity -> listener.working(job.subject().name(), activity);
            progress.report("reading the bytecode");

            Extraction extraction = frontend.extract(job.subject(), job.claim(), work);
            if (extraction instanceof Extraction.Unsupported unsupported) {
                limited = unsupported.isPastALimit();
                Outcome refusal = limited && work.wasCutShort()
                        ? new Undecided(Status.UNKNOWN, unsupported.reason())
                        : unsupported(unsupported.reason(), unsupported.line());
                return unlessBroken(
                        refusal,
                        () -> frontend.search(
                                job.subject(), job.claim(), limited ? OBSERVATION : SEARCH, afterTheSearch()));
            }
            if (extraction instanceof Extraction.Invalid invalid) {
                return new Undecided(Status.INVALID, invalid.reason());
            }
            if (extraction instanceof Extraction.Safety safety) {
                return decide(safety, progress);
            }
            Extracted model = (Extracted) extraction;
            assumptions = model.assumptions();
            Supplier<Sighting> sample = Suppliers.memoize(() -> model.bytecode().sample(SAMPLE, afterTheSearch()));
            Decision decision = decider.decide(
                    job,
                    model,
                    work,
                    progress,
                    () -> runsTheBytecode() && sample.get().witness().isPresent());
            if (decision instanceof Decision.Answered answer) {
                assumptions = answer.model().assumptions();
                warnings.addAll(answer.model().warnings());
                Outcome outcome = outcome(answer.model(), answer, answer.model().reportable()::contains);
                return unlessBroken(
                        unlessBroken(outcome, sample), () -> model.bytecode().search(SEARCH, afterTheSearch()));
            }
            warnings.addAll(model.warnings());
            return new Undecided(Status.UNKNOWN, ((Decision.Uncertified) decision).reason());
        }

        private Outcome decide(Extraction.Safety safety, Progress progress) {
            assumptions = safety.assumptions();
            SafetyCheck check = new SafetyCheck(job, safety, decider, work, progress, this::afterTheSearch);
            Optional<Witness> witness = check.findHazard();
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

        /** Over the reals, what the JVM does refutes nothing. Nor does any run refute the question for an error. */
        private boolean runsTheBytecode() {
            return decider.searches()
                    && decider.settings().arithmetic() == Arithmetic.JVM
                    && job.claim().kind() != Property.Kind.ERROR;
        }

        /** Where nothing is decided, concrete runs may still break the property. */
        private Outcome unlessBroken(Outcome outcome, Supplier<Sighting> search) {
            if (!(outcome instanceof Undecided undecided) || outcome.status() == Status.INVALID || !runsTheBytecode()) {
                return outcome;
            }
            listener.working(job.subject().name(), "running the bytecode");
            Sighting sighting = search.get();
            observed = observed.and(sighting);
            if (sighting.witness().isEmpty()) {
                return outcome;
            }
            if (outcome.status() == Status.UNSUPPORTED) {
                warnings.add("A proof would also need this mended: " + undecided.reason());
                line = job.subject().line();
            }
            ExactRun run = ExactRun.of(sighting.witness().get());
            return violated(run.rounded(), run, sighting.witness().get());
        }

        private Outcome violated(Counterexample counterexample, ExactRun run, Witness witness) {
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

        /** A system has only a summary of a long delay line, so none of its own runs gets through one. */
        private void observeDelayLines(Extracted model) {
            if (runsTheBytecode()
                    && job.claim().kind() == Property.Kind.BOUND
                    && model.bytecode().summarisesArrays()) {
                Sighting sighting = model.bytecode().sample(OBSERVATION, afterTheSearch());
                checkState(
                        sighting.witness().isEmpty(), "a run of the bytecode contradicts the proof, so it is withheld");
                observed = observed.and(sighting);
            }
        }

        /** Only the variables whose names are {@code shown} appear in ranges and in the invariant. */
        private Outcome outcome(Extracted model, Decision.Answered answer, Predicate<String> shown) {
            Verdict verdict = answer.verdict();
            warnings.addAll(answer.warnings());
            limited |= answer.cutShort();
            if (keepEvidence) {
                evidence = Optional.of(new Evidence(model.system(), model.property(), verdict));
            }
            if (verdict instanceof Verdict.Proved proved) {
                proved.seen().ifPresent(seen -> observe(model, seen, shown));
                warnings.addAll(proved.warnings());
                warnings.addAll(
                        decider.searches() && job.claim().kind() != Property.Kind.ERROR
                                ? model.bytecode().hazards(afterTheSearch())
                                : List.of());
                loose = proved.mayBeLoose();
                observeDelayLines(model);
                return proved(model, proved, answer.reused(), shown);
            }
            if (verdict instanceof Verdict.Violated violated) {
                return confirm(model, violated, shown);
            }
            if (verdict instanceof Verdict.Unknown unknown) {
                observe(model, unknown.seen(), shown);
                return new Undecided(
                        Status.UNKNOWN, unknown.reason() + suggestHorizon(model, unknown), unknown.estimate());
            }
            return verdict instanceof Verdict.Unsupported unsupported
                    ? unsupported(unsupported.reason(), unsupported.line())
                    : new Undecided(Status.INVALID, ((Verdict.Invalid) verdict).reason());
        }

        /** A sentence that offers a last step, if the loop has no damping and the property can be proved up to one. */
        private String suggestHorizon(Extracted model, Verdict.Unknown unknown) {
            Claim claim = job.claim();
            Work limit = work;
            if (claim.horizon().ends()
                    || claim.kind() == Property.Kind.SETTLES
                    || !LongestHorizon.mayExist(model.system(), unknown.seen(), limit)) {
                return "";
            }
            // Only a claim that counts steps gets a system that keeps them. Which step is the last makes no difference
            // to it.
            Claim ending = claim.over(OptionalLong.empty(), OptionalLong.of(Long.MAX_VALUE - 1));
            OptionalLong last = frontend.extract(job.subject(), ending, limit) instanceof Extracted timed
                    ? LongestHorizon.find(timed.system(), timed.property(), decider.settings(), limit)
                    : OptionalLong.empty();
            return last.isEmpty()
                    ? ""
                    : " It can be proved for a limited time: add `within = " + last.getAsLong()
                            + (last.getAsLong() > Integer.MAX_VALUE ? "L" : "") + "`.";
        }

        /** A system has more runs than the code, so its counterexample counts only once the bytecode has done the same. */
        private Outcome confirm(Extracted model, Verdict.Violated violated, Predicate<String> shown) {
            Counterexample run = violated.counterexample();
            Bytecode.Confirmation confirmation = model.bytecode()
                    .confirm(
                            Iterables.transform(
                                    new Steps(model.system(), run),
                                    step -> new Bytecode.Step(step.branch(), step.inputs())),
                            afterTheSearch());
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

        /** The search may have used up the time, and its answer is of no use without the little work that follows it. */
        private Work afterTheSearch() {
            return forRuns.get();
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
}
