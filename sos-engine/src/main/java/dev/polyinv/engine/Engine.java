package dev.polyinv.engine;

import dev.polyinv.certificate.Certificate;
import dev.polyinv.certificate.TwinFact;
import dev.polyinv.check.Checker;
import dev.polyinv.check.InvariantText;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.error.TwinRuns;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Decides properties of systems. It holds no state, so threads may share it. */
public final class Engine {
    private Engine() {}

    /** Searches for a counterexample or a proof. When the time is up, the best result so far is kept. */
    public static Verdict analyse(
            Pps system,
            Property property,
            List<Quantity> templates,
            Settings settings,
            Deadline deadline,
            Progress progress) {
        return analyse(system, property, templates, settings, deadline.work(), progress);
    }

    /** The same, within a budget that other stages draw on too. */
    public static Verdict analyse(
            Pps system, Property property, List<Quantity> templates, Settings settings, Work work, Progress progress) {
        return analyse(system, property, templates, settings, work, progress, () -> false);
    }

    /**
     * The same, with another way to learn that the property is false.
     *
     * @param isFalse asked before the dear provers run. If it says that the property is false, they don't
     */
    public static Verdict analyse(
            Pps system,
            Property property,
            List<Quantity> templates,
            Settings settings,
            Work work,
            Progress progress,
            BooleanSupplier isFalse) {
        Optional<Verdict.Invalid> contradiction = Contradictions.contradiction(system, work);
        if (contradiction.isPresent()) {
            return contradiction.get();
        }
        if (property.kind() == Property.Kind.ERROR) {
            return new ErrorSearch(system, property, templates, settings, work, progress).verdict();
        }
        progress.report("simulating");
        boolean isCondition = property.kind() == Property.Kind.HOLDS || property.kind() == Property.Kind.AVOID;
        Simulator.Effort effort = isCondition && settings.depth() != Settings.Depth.FULL
                ? Simulator.Effort.BRIEF
                : Simulator.Effort.QUICK;
        Observation seen = Simulator.explore(system, property, effort, work);
        Portfolio portfolio = new Portfolio(
                new Task(property, templates, seen, settings, work, progress),
                settings,
                Knowledge.none(system, property.timing(), settings.arithmetic(), work));
        Optional<Verdict.Unsupported> missingRange = portfolio.best().proof().isPresent()
                ? Optional.empty()
                : MissingRange.find(portfolio.best().known(), seen.modelled().boxes());
        if (missingRange.isPresent()) {
            return missingRange.get();
        }
        if (property.countsSteps()) {
            new TimedSearch(portfolio).search(isFalse);
        } else {
            portfolio.search(isFalse);
        }
        return verdict(portfolio.best());
    }

    /**
     * Checks a stored certificate, with no search.
     *
     * @param simulate whether to run a quick simulation too, for the observed values
     * @throws UnmetObligation if the certificate doesn't prove this property of this system
     */
    public static Verdict.Proved recheck(
            Pps system,
            Property property,
            List<Quantity> templates,
            Certificate certificate,
            boolean simulate,
            Work work)
            throws UnmetObligation {
        return describe(Checker.check(system, property, certificate, work), templates, simulate, work);
    }

    /**
     * The verdict for a proof that was made elsewhere.
     *
     * @param simulate whether to run a quick simulation too, for the observed values
     * @throws UnmetObligation if the assumptions contradict each other
     */
    public static Verdict.Proved describe(Proof proof, List<Quantity> templates, boolean simulate, Work work)
            throws UnmetObligation {
        Pps system = proof.known().system();
        Optional<Verdict.Invalid> contradiction = Contradictions.contradiction(system, work);
        if (contradiction.isPresent()) {
            throw new UnmetObligation(contradiction.get().reason());
        }

        return proved(
                proof,
                templates,
                simulate
                        ? Optional.of(
                                proof.property().kind() == Property.Kind.ERROR
                                        ? TwinRuns.observe(system, proof.property(), work)
                                        : Simulator.explore(system, proof.property(), Simulator.Effort.QUICK, work))
                        : Optional.empty());
    }

    private static Verdict verdict(Incumbent best) {
        Task task = best.task();
        Observation seen = task.seen();
        return best.proof()
                .<Verdict>map(proof -> proved(proof, task.templates(), Optional.of(seen)))
                .or(() -> seen.counterexample().map(run -> new Verdict.Violated(run, seen)))
                .orElseGet(() -> new Verdict.Unknown(
                        Diagnosis.explain(task, best.known(), best.notes()),
                        best.estimate(),
                        seen,
                        shown(best.known(), task.property())));
    }

    private static Set<Integer> shown(Knowledge known, Property property) {
        Set<Integer> shown = new HashSet<>();
        for (Property.Site site : property.sites()) {
            try {
                if (!known.at(site.location()).isEmpty()) {
                    Checker.require(known, known.at(site.location()), site);
                }
                shown.add(site.location());
            } catch (UnmetObligation open) {
                // The reason says what is known there instead.
            }
        }
        return shown;
    }

    static Verdict.Proved proved(Proof proof, List<Quantity> templates, Optional<Observation> seen) {
        seen.ifPresent(observation -> requireAgreement(proof, observation));
        boolean vacuous = proof.property().sites().stream()
                .allMatch(site -> proof.known()
                        .during(site.location(), proof.property().horizon())
                        .isEmpty());
        return new Verdict.Proved(
                proof,
                Descriptions.prover(proof),
                Descriptions.degree(proof),
                InvariantText.of(proof, name -> true),
                templates.stream().map(proof::range).toList(),
                seen,
                vacuous
                        ? List.of("under these assumptions no run reaches the place where the property must hold")
                        : proof.known().facts().stream().anyMatch(TwinFact.class::isInstance)
                                ? List.of(ErrorSearch.ONLY_RANGES)
                                : List.of());
    }

    /** A last defence: a run that leaves a proved region would show a fault in the checker. */
    private static void requireAgreement(Proof proof, Observation seen) {
        if (proof.known().arithmetic() != Arithmetic.JVM) {
            return;
        }
        boolean inside = seen.modelled().boxes().entrySet().stream().allMatch(reached -> {
            Region region =
                    proof.known().throughout(reached.getKey(), proof.property().horizon());
            Box finite = reached.getValue();
            // An entire side there means that the variable was never finite.
            return !region.isEmpty()
                    && IntStream.range(0, finite.dimension())
                            .allMatch(k -> finite.side(k).equals(Interval.ENTIRE)
                                    || region.box().side(k).contains(finite.side(k)));
        });
        boolean below = seen.real().objective().orElse(Double.NEGATIVE_INFINITY)
                <= proof.bound().orElse(Double.POSITIVE_INFINITY);
        if (!inside || !below || seen.counterexample().isPresent()) {
            throw new IllegalStateException("a simulated run contradicts the proof, so it is withheld");
        }
    }
}
