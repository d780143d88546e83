package dev.polyinv.analyzer;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Stopwatch;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.polyinv.analyzer.store.CertificateStore;
import dev.polyinv.engine.Settings;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.frontend.annotation.Subjects;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.classes.UnreadableInputException;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.frontend.extract.FrontendPool;
import dev.polyinv.frontend.scan.Scanner;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Analyses compiled classes. The options default to those of the command line.
 *
 * <pre>{@code
 * Report report = Analyzer.of(List.of(Path.of("target/classes")))
 *         .timeout(Duration.ofSeconds(10))
 *         .check();
 * }</pre>
 *
 * One thread configures and runs an analyzer. Several analyzers may run at once.
 */
public final class Analyzer {
    public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(60);

    /** Far more than any machine's cores, and far fewer than the threads that a process may have. */
    public static final int MAX_JOBS = 1024;

    private final List<Path> inputs;
    private final List<Path> classpath = new ArrayList<>();
    private final Selection selection = new Selection();
    private Settings settings = Settings.DEFAULT;
    private Duration timeout = DEFAULT_TIMEOUT;
    private int jobs = Runtime.getRuntime().availableProcessors();
    private Optional<Path> certificates = Optional.empty();
    private boolean keepEvidence;
    private Listener listener = Listener.SILENT;

    private Analyzer(List<Path> inputs) {
        this.inputs = List.copyOf(inputs);
    }

    /** Each path is a jar, a folder of classes or a class file. */
    public static Analyzer of(List<Path> inputs) {
        return new Analyzer(inputs);
    }

    /** Adds libraries that the code calls. */
    @CanIgnoreReturnValue
    public Analyzer classpath(List<Path> libraries) {
        classpath.addAll(libraries);
        return this;
    }

    /** Analyses what these checks pick, in place of everything that is annotated. */
    @CanIgnoreReturnValue
    public Analyzer select(List<Check> checks) {
        selection.checks.addAll(checks);
        return this;
    }

    /** Also analyses whatever is annotated and not picked by a check. */
    @CanIgnoreReturnValue
    public Analyzer withAnnotated() {
        selection.withAnnotated = true;
        return this;
    }

    /** Keeps only what one of these selectors matches. A class takes in its methods. */
    @CanIgnoreReturnValue
    public Analyzer include(List<String> selectors) {
        selection.includes.addAll(selectors);
        return this;
    }

    /** Leaves out what these selectors match. A class takes in its methods. */
    @CanIgnoreReturnValue
    public Analyzer exclude(List<String> selectors) {
        selection.excludes.addAll(selectors);
        return this;
    }

    /** Also reports the range of each of these expressions, for every property. */
    @CanIgnoreReturnValue
    public Analyzer templates(List<String> expressions) {
        selection.templates.addAll(expressions);
        return this;
    }

    /** Every property is about this step and the later ones, whatever it says itself. */
    @CanIgnoreReturnValue
    public Analyzer after(long step) {
        selection.after = OptionalLong.of(step);
        return this;
    }

    /** Every property is about this step and the earlier ones, whatever it says itself. */
    @CanIgnoreReturnValue
    public Analyzer within(long step) {
        selection.within = OptionalLong.of(step);
        return this;
    }

    /** Keeps one of {@code count} equal shares of the methods. Shares are numbered from 1. */
    @CanIgnoreReturnValue
    public Analyzer shard(int index, int count) {
        checkArgument(1 <= index && index <= count, "there is no shard %s of %s", index, count);
        selection.shard = index - 1;
        selection.shards = count;
        return this;
    }

    @CanIgnoreReturnValue
    public Analyzer settings(Settings settings) {
        this.settings = settings;
        return this;
    }

    /** The time for each property, from when its bytecode is first read. When it is up, the best result so far is kept. */
    @CanIgnoreReturnValue
    public Analyzer timeout(Duration timeout) {
        checkArgument(timeout.compareTo(Duration.ZERO) > 0, "the timeout must be positive");
        this.timeout = timeout;
        return this;
    }

    /** The number of threads. It changes neither the verdicts nor their order. */
    @CanIgnoreReturnValue
    public Analyzer jobs(int jobs) {
        checkArgument(1 <= jobs && jobs <= MAX_JOBS, "the number of jobs must be from 1 to %s", MAX_JOBS);
        this.jobs = jobs;
        return this;
    }

    /** Stores certificates in this folder, and reuses those of unchanged methods after checking them again. */
    @CanIgnoreReturnValue
    public Analyzer certificates(Path folder) {
        certificates = Optional.of(folder);
        return this;
    }

    /** Keeps each property's {@link Evidence}, which takes memory in proportion to the number of properties. */
    @CanIgnoreReturnValue
    public Analyzer keepEvidence() {
        keepEvidence = true;
        return this;
    }

    @CanIgnoreReturnValue
    public Analyzer listener(Listener listener) {
        this.listener = listener;
        return this;
    }

    /** Searches for a proof or a counterexample of each property. */
    public Report check() throws InputException {
        return run(true);
    }

    /** Checks the stored {@linkplain #certificates certificates} against the bytecode, with no search. */
    public Report verify() throws InputException {
        checkArgument(certificates.isPresent(), "verify needs a folder of certificates");
        return run(false);
    }

    /**
     * Looks for lasting harm in each class with numeric state, which needs no annotation, and proves what it can of the
     * others. The timeout is for each class, and a shard is a share of the classes.
     *
     * @param accepted the causes of the findings that are known
     */
    public Audit audit(Set<String> accepted) throws InputException {
        Stopwatch stopwatch = Stopwatch.createStarted();
        try (ClassRepository classes = open();
                FrontendPool frontends = new FrontendPool(classes)) {
            Decider decider = new Decider(settings, timeout, Optional.empty(), true);
            return new Auditor(classes, frontends, AuditScope.of(classes, selection), decider, accepted, listener)
                    .run(FrontendPool.threads(jobs), stopwatch);
        }
    }

    /**
     * Hands on the system of each property, and decides nothing. A selected method with no property gets a bare
     * {@code @Invariant}.
     *
     * @return a report with no methods, for its warnings and errors
     */
    public Report extract(BiConsumer<Job, Extraction> consumer) throws InputException {
        long start = System.nanoTime();
        try (ClassRepository classes = open();
                Frontend frontend = new Frontend(classes)) {
            List<String> warnings = new ArrayList<>(classes.warnings());
            List<List<Job>> methods = resolve(classes, true, warnings);
            methods.stream().flatMap(List::stream).forEach(job -> describe(job, extractAlone(frontend, job), consumer));
            return new Report(List.of(), warnings, classes.damaged(), Duration.ofNanos(System.nanoTime() - start));
        }
    }

    /** A claim of safety has a system for each of its parts, and none for what is open. */
    private static void describe(Job job, Extraction extraction, BiConsumer<Job, Extraction> consumer) {
        if (!(extraction instanceof Extraction.Safety safety)) {
            consumer.accept(job, extraction);
            return;
        }
        for (int k = 0; k < safety.parts().size(); k++) {
            consumer.accept(
                    SafetyCheck.job(job, k, safety.parts().size()),
                    safety.parts().get(k).model());
        }
        for (Extraction.Safety.Open open : safety.open()) {
            consumer.accept(
                    job,
                    open.cause()
                            .orElseGet(() -> new Extraction.Unsupported(
                                    "code that isn't followed",
                                    open.spots().get(0) + ".",
                                    open.spots().get(0).line())));
        }
    }

    /** As in a scan, a crash stands as an unsupported construct of its own, and stops no other property. */
    private static Extraction extractAlone(Frontend frontend, Job job) {
        try {
            return frontend.extract(job.subject(), job.claim());
        } catch (RuntimeException | VirtualMachineError e) {
            return new Extraction.Unsupported(Scanner.INTERNAL_ERROR, new Outcome.Crashed(e).reason(), 0);
        }
    }

    private Report run(boolean search) throws InputException {
        long start = System.nanoTime();
        try (ClassRepository classes = open();
                Frontend frontend = new Frontend(classes)) {
            List<String> warnings = new ArrayList<>(classes.warnings());
            List<List<Job>> methods = resolve(classes, false, warnings);
            Decider decider = new Decider(settings, timeout, openStore(search), search);
            List<MethodResult> results =
                    analyse(methods, new Pipeline(classes, frontend, decider, keepEvidence, listener));
            return new Report(results, warnings, classes.damaged(), Duration.ofNanos(System.nanoTime() - start));
        }
    }

    private List<MethodResult> analyse(List<List<Job>> methods, Pipeline pipeline) {
        listener.started(methods.size());
        List<MethodResult> results = new ArrayList<>();
        Queue<List<Job>> waiting = new ArrayDeque<>(methods);
        List<PropertyResult> properties = new ArrayList<>();
        JobPool.map(methods.stream().flatMap(List::stream).toList(), jobs, pipeline::analyse, property -> {
            properties.add(property);
            if (properties.size() == waiting.element().size()) {
                var subject = waiting.remove().get(0).subject();
                MethodResult result = new MethodResult(subject.name(), subject.file(), subject.line(), properties);
                properties.clear();
                results.add(result);
                listener.finished(result);
            }
        });
        return results;
    }

    private ClassRepository open() throws InputException {
        try {
            return ClassRepository.open(inputs, classpath);
        } catch (UnreadableInputException e) {
            String message = String.valueOf(e.getMessage());
            throw e.holdsNoClasses() ? new InputException.NothingToCheck(message) : new InputException(message);
        }
    }

    private List<List<Job>> resolve(ClassRepository classes, boolean boundedByDefault, List<String> warnings)
            throws InputException {
        try {
            return selection.resolve(new Subjects(classes), boundedByDefault, warnings);
        } catch (InputException e) {
            // What seems to be missing may be in a class that couldn't be read.
            throw classes.damaged().isEmpty() ? e : new InputException(String.join("\n", classes.damaged()));
        }
    }

    private Optional<CertificateStore> openStore(boolean create) throws InputException {
        try {
            return certificates.isEmpty()
                    ? Optional.empty()
                    : Optional.of(CertificateStore.open(certificates.get(), create));
        } catch (IOException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
    }
}
