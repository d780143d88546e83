package dev.polyinv.analyzer;

import static com.google.common.collect.ImmutableMap.toImmutableMap;

import com.google.common.base.Stopwatch;
import com.google.common.base.Throwables;
import com.google.common.collect.Maps;
import dev.polyinv.analyzer.Audit.Coverage;
import dev.polyinv.analyzer.Audit.Finding;
import dev.polyinv.analyzer.Audit.ProvedClass;
import dev.polyinv.analyzer.replay.Replay;
import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.frontend.extract.FrontendPool;
import dev.polyinv.frontend.harm.ClassAudit;
import dev.polyinv.frontend.harm.Harm;
import dev.polyinv.frontend.harm.HarmSearch;
import dev.polyinv.frontend.value.Spot;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** One audit: searches each class for lasting harm, and then proves what it can of those that have none. */
final class Auditor {
    /** For all proofs of one class. A clamped filter takes a small part of it, and a large library has hundreds of classes. */
    private static final long PROOF_WORK = 200 * Work.MILLISECOND;

    /** The share of what is left that a clamp may use, since the claim of safety comes after it. */
    private static final double CLAMP_SHARE = 0.4;

    /** For the progress bar: in a library the search takes about this many times as long as the proofs. */
    private static final int SEARCH_STEPS = 3;

    /** A class after its search. The result is absent if the analyzer failed. */
    private record Searched(Subject type, Optional<ClassAudit> result, List<Found> found, Duration time) {}

    private record Found(Harm harm, Finding finding) {}

    private final ClassRepository classes;
    private final FrontendPool frontends;
    private final AuditScope scope;
    private final Decider decider;
    private final Set<String> accepted;
    private final Listener listener;
    private final Set<String> announced = ConcurrentHashMap.newKeySet();
    private final Set<String> failures = new ConcurrentSkipListSet<>();
    private final AtomicInteger done = new AtomicInteger();

    Auditor(
            ClassRepository classes,
            FrontendPool frontends,
            AuditScope scope,
            Decider decider,
            Set<String> accepted,
            Listener listener) {
        this.classes = classes;
        this.frontends = frontends;
        this.scope = scope;
        this.decider = decider;
        this.accepted = accepted;
        this.listener = listener;
    }

    Audit run(int threads, Stopwatch stopwatch) {
        listener.started(scope.types().size());
        List<Searched> searched = new ArrayList<>();
        JobPool.map(scope.types(), threads, type -> counted(search(type), SEARCH_STEPS), searched::add);
        List<ProvedClass> proofs = new ArrayList<>();
        JobPool.map(searched, threads, each -> counted(prove(each), 1), proof -> proof.ifPresent(proofs::add));

        Map<String, Finding> byCause = new LinkedHashMap<>();
        searched.stream()
                .flatMap(each -> each.found.stream())
                .sorted(Comparator.comparing(Found::harm, Harm.MOST_PLAUSIBLE_FIRST))
                .forEach(each -> byCause.putIfAbsent(each.harm.cause(), each.finding));
        Audit audit = new Audit(
                List.copyOf(Maps.filterKeys(byCause, cause -> !accepted.contains(cause))
                        .values()),
                List.copyOf(Maps.filterKeys(byCause, accepted::contains).values()),
                proofs,
                searched.stream().collect(toImmutableMap(each -> each.type.name(), Auditor::coverage)),
                classes.damaged(),
                Stream.concat(scope.warnings().stream(), failures.stream()).toList(),
                stopwatch.elapsed());
        audit.report().methods().forEach(listener::finished);
        return audit;
    }

    private <T> T counted(T result, int steps) {
        listener.advanced(
                done.addAndGet(steps), (SEARCH_STEPS + 1) * scope.types().size());
        return result;
    }

    private Searched search(Subject type) {
        listener.working(type.name(), "searching");
        Stopwatch stopwatch = Stopwatch.createStarted();
        Work clock = Work.forTimeout(decider.timeout());
        try {
            ClassAudit result =
                    frontends.lend(frontend -> frontend.audit(type.className(), HarmSearch.USUAL_WORK, clock::isLate));
            List<Found> found = result.harms().stream()
                    .filter(harm -> !scope.excludedMethods().contains(harm.method()))
                    .map(harm -> new Found(harm, finding(type, harm, stopwatch.elapsed())))
                    .toList();
            found.stream()
                    .map(Found::finding)
                    .filter(finding -> !accepted.contains(finding.cause()) && announced.add(finding.cause()))
                    .forEach(listener::found);
            return new Searched(type, Optional.of(result), found, stopwatch.elapsed());
        } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
            fail(type, e);
            return new Searched(type, Optional.empty(), List.of(), stopwatch.elapsed());
        }
    }

    private Finding finding(Subject type, Harm harm, Duration time) {
        ExactRun run = ExactRun.of(harm.witness().scenario());
        Spot spot = new Spot(harm.line(), Optional.of(harm.kind().hazard), harm.operation(), harm.message());
        PropertyResult property = new PropertyResult(
                Property.Kind.SAFE,
                "(" + harm.cause() + ")",
                harm.line(),
                Arithmetic.JVM,
                new Outcome.Violated(run.rounded(), run, Replay.of(classes, harm), Optional.of(spot)),
                Observed.NOTHING,
                List.of(),
                List.of(),
                time,
                Optional.empty());
        return new Finding(
                harm.cause(),
                harm.message(),
                new MethodResult(type.name(), harm.file().or(type::file), harm.line(), List.of(property)));
    }

    private Optional<ProvedClass> prove(Searched searched) {
        Duration left = decider.timeout().minus(searched.time);
        if (coverage(searched) != Coverage.SEARCHED || !searched.found.isEmpty() || left.isNegative()) {
            return Optional.empty();
        }
        listener.working(searched.type.name(), "proving");
        // The time that the search took moves the clock, and never the amount of work.
        Work work = Work.forTimeout(decider.timeout(), Work.forTimeout(left)::isLate)
                .atMost(PROOF_WORK);
        try {
            return frontends.lend(frontend -> prove(
                    frontend,
                    frontend.conjecture(
                            searched.type, searched.result.orElseThrow().ranges(), scope.isLarge()),
                    work));
        } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
            fail(searched.type, e);
            return Optional.empty();
        }
    }

    private Optional<ProvedClass> prove(Frontend frontend, Subject subject, Work work) {
        Pipeline pipeline = new Pipeline(classes, frontend, decider, false, Listener.SILENT);
        List<PropertyResult> proved = new ArrayList<>();
        for (Claim claim : subject.claims()) {
            PropertyResult result = pipeline.prove(
                    new Job(subject, claim), claim.kind() == Property.Kind.SAFE ? work : work.share(CLAMP_SHARE));
            if (result.status() == Status.PROVED) {
                proved.add(result);
            } else if (result.outcome() instanceof Outcome.Crashed crash) {
                fail(subject, crash.cause());
            }
        }
        return proved.isEmpty()
                ? Optional.empty()
                : Optional.of(new ProvedClass(
                        subject.assumptions(),
                        new MethodResult(subject.name(), subject.file(), subject.line(), proved)));
    }

    private void fail(Subject type, Throwable fault) {
        failures.add(type.name() + ": " + new Outcome.Crashed(fault).reason());
        listener.working(type.name(), Throwables.getStackTraceAsString(fault));
    }

    private static Coverage coverage(Searched searched) {
        return searched.result
                .map(result -> switch (result.coverage()) {
                    case SEARCHED -> Coverage.SEARCHED;
                    case NOT_BUILT -> Coverage.NOT_BUILT;
                    case CUT_SHORT -> Coverage.CUT_SHORT;
                })
                .orElse(Coverage.FAILED);
    }
}
