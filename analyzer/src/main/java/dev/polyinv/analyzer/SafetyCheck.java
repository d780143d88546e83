package dev.polyinv.analyzer;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Suppliers;
import dev.polyinv.check.InvariantText;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Verdict;
import dev.polyinv.frontend.Bytecode;
import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Extraction.Extracted;
import dev.polyinv.frontend.Extraction.Safety;
import dev.polyinv.frontend.Sighting;
import dev.polyinv.frontend.value.Spot;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;

/** Decides a claim of safety. It is proved only if the checker has a proof of each part, and nothing else is open. */
final class SafetyCheck {
    /** Statements of concrete runs before the provers. Most faults show at once, and a jump reaches a counter's end. */
    private static final long GLANCE = 30_000;

    /** The same before the dear provers. */
    private static final long SAMPLE = 120_000;

    /** The share of the work left that one part may use when another comes after it. */
    private static final double TURN = 0.6;

    /** More would bury the remedy. The JSON report has them all. */
    private static final int SPOTS_SHOWN = 12;

    private final Job job;
    private final Safety safety;
    private final Decider decider;
    private final Work work;
    private final Progress progress;
    private final Falsifier falsifier;
    private final Supplier<Optional<BytecodeWitness>> longerSample = Suppliers.memoize(() -> sample(SAMPLE));
    private final Supplier<Optional<BytecodeWitness>> search;
    private final List<Decision.Answered> proofs = new ArrayList<>();
    private final Set<Spot> open = new LinkedHashSet<>();
    private final Set<String> reasons = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private boolean isOnlyUnsupported = true;
    private Optional<String> invalid = Optional.empty();
    private boolean limited;

    SafetyCheck(Job job, Safety safety, Decider decider, Work work, Progress progress, Falsifier falsifier) {
        this.job = job;
        this.safety = safety;
        this.decider = decider;
        this.work = work;
        this.progress = progress;
        this.falsifier = falsifier;
        search = Suppliers.memoize(() -> falsifier.search(safety.bytecode()).flatMap(Sighting::witness));
        warnings.addAll(safety.warnings());
    }

    /** The job of one part, which has a certificate of its own. */
    static Job job(Job whole, int part, int parts) {
        Claim claim = whole.claim();
        String text =
                parts == 1 ? claim.text() : (claim.text() + " (part " + (part + 1) + " of " + parts + ")").strip();
        return new Job(whole.subject(), new Claim(claim.kind(), text, claim.degree(), claim.fault(), claim.horizon()));
    }

    /** Goes through the parts until a run comes to a hazard. If none does, {@link #outcome} says what was shown. */
    Optional<BytecodeWitness> findHazard() {
        for (Safety.Open gap : safety.open()) {
            open.addAll(gap.spots());
            isOnlyUnsupported &= gap.cause().isPresent();
            gap.cause().ifPresent(cause -> {
                reasons.add(cause.reason());
                limited |= cause.isPastALimit();
            });
        }
        List<Safety.Part> parts = safety.parts();
        Optional<BytecodeWitness> found = parts.get(0).spots().isEmpty() ? Optional.empty() : sample(GLANCE);
        for (int k = 0; k < parts.size() && found.isEmpty(); k++) {
            Decision decision = decider.decide(
                    job(job, k, parts.size()),
                    parts.get(k).model(),
                    k + 1 < parts.size() ? work.share(TURN) : work,
                    progress,
                    () -> longerSample.get().isPresent());

            found = take(parts.get(k), decision)
                    .or(() ->
                            isSettled() ? Optional.empty() : longerSample.get().or(search));
        }
        return found;
    }

    private Optional<BytecodeWitness> sample(long statements) {
        return falsifier.sample(safety.bytecode(), statements).flatMap(Sighting::witness);
    }

    private boolean isSettled() {
        return open.isEmpty() && reasons.isEmpty();
    }

    private Optional<BytecodeWitness> take(Safety.Part part, Decision decision) {
        if (!(decision instanceof Decision.Answered answer)) {
            leaveOpen(part, Set.of(), ((Decision.Uncertified) decision).reason());
            return Optional.empty();
        }
        warnings.addAll(answer.warnings());
        Extracted model = answer.model();
        Verdict verdict = answer.verdict();
        if (verdict instanceof Verdict.Proved) {
            proofs.add(answer);
        } else if (verdict instanceof Verdict.Violated violated) {
            Bytecode.Confirmation confirmation = falsifier.confirm(model, violated.counterexample());
            if (confirmation instanceof Bytecode.Confirmed confirmed) {
                return Optional.of(confirmed.witness());
            }
            limited |= ((Bytecode.Unconfirmed) confirmation).wasCutShort();
            leaveOpen(
                    part,
                    Set.of(),
                    "the model of the code comes to a hazard, but no caller was found that makes the bytecode do the same."
                            + " Narrow it with an @Assume, or write a driver that makes the object and calls it.");
        } else if (verdict instanceof Verdict.Unknown unknown) {
            Set<String> shown = new LinkedHashSet<>();
            unknown.shown()
                    .forEach(location ->
                            shown.add(model.system().locations().get(location).name()));
            leaveOpen(
                    part,
                    shown,
                    work.wasCutShort()
                            ? "the time ran out before a proof or a failing run was found. Raise --timeout."
                            : "neither a proof nor a failing run was found. Narrow the assumptions, clamp the operands, or bound the run with `within`.");
        } else {
            boolean wasOnlyUnsupported = isOnlyUnsupported;
            leaveOpen(
                    part,
                    Set.of(),
                    verdict instanceof Verdict.Unsupported unsupported
                            ? unsupported.reason()
                            : ((Verdict.Invalid) verdict).reason());
            isOnlyUnsupported = wasOnlyUnsupported;
            invalid = verdict instanceof Verdict.Invalid contradiction ? Optional.of(contradiction.reason()) : invalid;
        }
        return Optional.empty();
    }

    private void leaveOpen(Safety.Part part, Set<String> shown, String reason) {
        part.spots().forEach((location, spots) -> open.addAll(shown.contains(location) ? List.of() : spots));
        reasons.add(reason);
        isOnlyUnsupported = false;
    }

    /** For a claim of which no run was found that breaks it. */
    Outcome outcome() {
        if (invalid.isPresent()) {
            return new Outcome.Undecided(Status.INVALID, invalid.get());
        } else if (isSettled() && proofs.size() == safety.parts().size()) {
            return proved();
        }
        List<Spot> spots =
                open.stream().sorted(Comparator.comparingInt(Spot::line)).toList();
        String listed = spots.stream().limit(SPOTS_SHOWN).map(Spot::toString).collect(joining("; "))
                + (spots.size() > SPOTS_SHOWN ? "; and " + (spots.size() - SPOTS_SHOWN) + " more" : "");
        String causes = reasons.stream()
                .map(reason -> " " + Character.toUpperCase(reason.charAt(0)) + reason.substring(1))
                .collect(joining());
        return new Outcome.Undecided(
                isOnlyUnsupported ? Status.UNSUPPORTED : Status.UNKNOWN,
                spots.isEmpty() ? String.join(" ", reasons) : "not ruled out: " + listed + "." + causes,
                OptionalDouble.empty(),
                spots);
    }

    private Outcome proved() {
        List<Verdict.Proved> all =
                proofs.stream().map(answer -> (Verdict.Proved) answer.verdict()).toList();
        Verdict.Proved largest = all.get(all.size() - 1);
        return new Outcome.Proved(
                OptionalDouble.empty(),
                Map.of(),
                Map.of(),
                largest.prover(),
                largest.degree(),
                all.stream()
                        .map(each -> InvariantText.of(each.proof(), name -> true))
                        .distinct()
                        .collect(joining("\n")),
                proofs.stream().allMatch(Decision.Answered::reused));
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Whether a limit other than the budget stopped some work. */
    boolean wasLimited() {
        return limited;
    }
}
