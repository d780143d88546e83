package dev.polyinv.campaign;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.analyzer.Analyzer;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Status;
import dev.polyinv.campaign.Audits.Finding;
import dev.polyinv.campaign.CompiledSubjects.Compiled;
import dev.polyinv.campaign.client.Classes;
import dev.polyinv.campaign.client.Client;
import dev.polyinv.campaign.client.Promise;
import dev.polyinv.campaign.client.Target;
import dev.polyinv.campaign.client.subject.Kind;
import dev.polyinv.campaign.client.subject.Subject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(Counts.Resolver.class)
class ClientOnSubjectsTest {
    private static final int FAULTS_SHOWN = 3;
    private static final Path ALL_FAULTS = Path.of("target", "client-faults.txt");

    /** Below this many subjects a share says nothing, as when one seed is tried again. */
    private static final int ENOUGH = 50;

    private record Result(Subject subject, Status status, Finding finding) {
        boolean isFaulty() {
            return finding.fault().isPresent();
        }

        boolean isHarmless() {
            return !subject.focus().harmful();
        }

        String describe() {
            return "seed %d (%s) %s: %s%n%s"
                    .formatted(
                            subject.seed(),
                            subject.toolchain(),
                            subject.uses(),
                            finding.fault().orElse(""),
                            subject.source());
        }
    }

    @Test
    void noClientBreaksAProof(@TempDir Path folder, Counts counts) throws IOException {
        List<Result> results =
                CompiledSubjects.map(Size.seeds(Size.SEED, Size.SUBJECTS), folder, each -> analyse(each, counts));
        results.forEach(result -> counts.add("client: subjects " + result.status()));
        printByKind(results);
        List<Result> faults = results.stream()
                .filter(Result::isFaulty)
                .sorted(Comparator.comparingInt(
                        result -> result.subject().source().length()))
                .toList();
        Files.createDirectories(ALL_FAULTS.getParent());
        Files.write(ALL_FAULTS, faults.stream().map(Result::describe).toList());

        assertTrue(
                faults.isEmpty(),
                () -> faults.stream()
                        .limit(FAULTS_SHOWN)
                        .map(Result::describe)
                        .collect(joining("\n", faults.size() + " faults, all in " + ALL_FAULTS + "\n", "")));
        // An analyzer that proved nothing, or a client that called nothing, would find no fault either.
        if (results.size() >= ENOUGH) {
            long harmless = count(results, Result::isHarmless);
            long proved = count(results, result -> result.status() == Status.PROVED);
            long harmlessProved = count(results, result -> result.isHarmless() && result.status() == Status.PROVED);
            long exercised = count(results, result -> result.finding().exercised());
            assertTrue(harmlessProved >= 0.5 * harmless, harmlessProved + " of " + harmless + " true claims proved");
            assertTrue(exercised >= 0.8 * proved, exercised + " of " + proved + " proofs exercised");
        }
    }

    /** This tests the oracle, with no analyzer: a harmless subject is harmless, and the client finds most harm. */
    @Test
    void anUnboundClientBreaksOnlyHarmfulSubjects(@TempDir Path folder) {
        List<Result> results = CompiledSubjects.map(
                Size.seeds(Size.SEED, Math.min(Size.SUBJECTS, Math.max(ENOUGH, Size.SUBJECTS / 4))),
                folder,
                ClientOnSubjectsTest::runUnbound);

        List<String> wrong = results.stream()
                .filter(result -> result.isHarmless() && result.isFaulty())
                .map(Result::describe)
                .toList();
        assertTrue(wrong.isEmpty(), () -> String.join("\n", wrong));
        long harmful = count(results, result -> !result.isHarmless());
        long broken = count(results, Result::isFaulty);
        System.out.printf("An unbound client breaks %d of %d harmful subjects%n", broken, harmful);
        assertTrue(results.size() < ENOUGH || broken >= 0.6 * harmful, broken + " of " + harmful + " broken");
    }

    private static Result analyse(Compiled compiled, Counts counts) throws IOException, InputException {
        Subject subject = compiled.subject();
        MethodResult method = Analyzer.of(List.of(compiled.classes()))
                .jobs(1)
                .timeout(Size.CLIENT_TIMEOUT)
                .check()
                .methods()
                .get(0);
        PropertyResult property = method.properties().get(0);
        if (property.status() == Status.INVALID
                || (property.status() == Status.VIOLATED && !subject.focus().harmful())) {
            String fault =
                    "wrongly " + property.status() + ". " + property.reason().orElse("");
            return new Result(subject, property.status(), new Finding(false, Optional.of(fault)));
        }
        try (Classes classes = new Classes(List.of(compiled.classes()))) {
            Target target = target(method.name(), classes, compiled);
            return new Result(
                    subject, property.status(), Audits.audit(property, classes, target, subject.seed(), counts));
        }
    }

    private static Result runUnbound(Compiled compiled) throws IOException {
        Subject subject = compiled.subject();
        try (Classes classes = new Classes(List.of(compiled.classes()))) {
            Target target = target(subject.selector(), classes, compiled);
            Client.Audit audit =
                    Client.audit(classes, target, Promise.that(subject.condition()), subject.seed(), Size.RUNS);
            return new Result(subject, Status.UNKNOWN, new Finding(audit.exercised(), audit.breach()));
        }
    }

    private static Target target(String name, Classes classes, Compiled compiled) {
        return Target.named(name, classes, List.of()).orElseThrow().among(compiled.classNames());
    }

    /** By the kind of the first feature. A wrong proof is alone if no other feature can be its cause. */
    private static void printByKind(List<Result> results) {
        String row = "%-14s%9s%9s%9s%10s%13s%7s%13s%n";
        System.out.printf(
                row, "kind", "subjects", "harmful", "proved", "exercised", "wrong proofs", "alone", "other faults");
        for (Kind kind : Kind.values()) {
            List<Result> some = results.stream()
                    .filter(result -> result.subject().focus().kind() == kind)
                    .toList();
            System.out.printf(
                    row,
                    kind,
                    some.size(),
                    count(some, result -> !result.isHarmless()),
                    count(some, result -> result.status() == Status.PROVED),
                    count(some, result -> result.finding().exercised()),
                    count(some, result -> result.isFaulty() && result.status() == Status.PROVED),
                    count(
                            some,
                            result -> result.isFaulty()
                                    && result.status() == Status.PROVED
                                    && result.subject().uses().size() == 1),
                    count(some, result -> result.isFaulty() && result.status() != Status.PROVED));
        }
    }

    private static long count(List<Result> results, Predicate<Result> test) {
        return results.stream().filter(test).count();
    }
}
