package dev.polyinv.engine.sublevel;

import com.google.common.collect.ContiguousSet;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sublevel.LocalProgram.Guess;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * One run of the prover. At each degree it looks for one polynomial in all the variables; where that fails or is too
 * large, for one in each part of the system.
 */
final class SublevelSearch {
    /** Higher degrees seldom survive the rounding of the solver. */
    private static final int MAX_DEGREE = 12;

    /** The share of the work for finding invariants. The rest is for checking the last, and for what follows from it. */
    private static final double SHARE = 0.85;

    /** The work for a first proof, however long the timeout is. Higher degrees must be asked for. */
    private static final double WORK_TO_PROVE = 30.0 * Work.SECOND;

    /** The work for a better bound, once there is one. */
    private static final double WORK_TO_IMPROVE = 4.0 * Work.SECOND;

    /** The work where a run breaks the property, or no step seems to contract, so that the state may really drift. */
    private static final double WORK_IF_HOPELESS = 2.0 * Work.SECOND;

    /** A degree that takes less work than this may leave the gap as it was. */
    private static final double TRIFLE = 200 * Work.MILLISECOND;

    /** The search ends after this many degrees in a row that leave the gap about as it was. */
    private static final int MAX_STALLS = 2;

    /** With fewer variables, one polynomial in all of them is as cheap as one for each cluster, and is stronger. */
    private static final int FEW = 4;

    /** With more variables, one polynomial in all of them takes seconds even at degree 2, so the parts go first. */
    private static final int MANY = 10;

    /** Under a fixed degree, the rates and the box are first tuned at this one, where solves are cheap. */
    private static final int TUNING_DEGREE = 4;

    private final Task task;
    private final ProblemSolver solver = new ProblemSolver();
    private final Tightening tightening;
    private final SearchLog notes = new SearchLog();
    private final Map<InvariantStructure, CandidateInvariant> worked = new HashMap<>();
    private final InvariantStructure whole;
    private Knowledge known;
    private double gap;
    private Work work;
    private double toImprove = WORK_TO_IMPROVE;

    SublevelSearch(Task task, Knowledge known) {
        this.task = task;
        this.known = known;
        this.work = task.work().share(SHARE);
        this.tightening = new Tightening(task, solver);
        this.gap = task.gap(known);
        Set<Integer> wanted = new TreeSet<>(task.property().variables());
        task.templates().forEach(template -> wanted.addAll(template.variables()));
        this.whole =
                InvariantStructure.whole(InvariantVariables.of(known.system(), wanted), Lifting.finest(known.system()));
    }

    Optional<SosProgram> firstProgram(int degree) {
        return tuning(whole, Aims.of(task, known))
                .first(degree)
                .flatMap(program -> program.problem().program(new Spaces()));
    }

    /**
     * Looks for a first proof only, and only of a small loop that divides by its state or has a braking curve. Affine
     * forms and cells seldom bound those, and take long to fail.
     */
    Attempt runEarly() {
        if (Double.isFinite(gap) || whole.scope().all().size() > MANY) {
            return Attempt.of(known, "");
        }
        toImprove = TRIFLE;
        List<NoisyTransition> steps = Geometry.steps(task.seen(), known, whole.scope(), whole.detail());
        if (steps.stream()
                .anyMatch(step -> Lifting.dividesByState(step, whole.scope().at(step.target())))) {
            return Attempt.of(run().known(), "");
        }
        if (steps.stream()
                .anyMatch(step -> Conjectures.brakes(step, whole.scope().at(step.target())))) {
            tryConjectures();
        }
        return Attempt.of(known, "");
    }

    private void tryConjectures() {
        GivenInvariant.guess(task, known, whole.scope(), solver, work).ifPresent(this::adopt);
    }

    Attempt run() {
        Optional<Geometry> geometry = Geometry.tight(task.seen(), known, whole.scope());
        boolean hopeless = geometry.filter(Contraction::isMarginal).isPresent()
                || task.seen().counterexample().isPresent();
        if (task.settings().degree() == 0 && Double.isInfinite(gap)) {
            tryConjectures();
            if (gap <= Aims.TIGHT) {
                return Attempt.of(known, "");
            }
        }
        work = work.atMost(hopeless ? WORK_IF_HOPELESS : Double.isFinite(gap) ? toImprove : WORK_TO_PROVE);
        boolean conserved = geometry.map(this::conserve).orElse(false);
        int degree = task.settings().degree();
        if (degree > 0) {
            fixDegree(Math.max(2, degree - degree % 2), geometry);
        } else if (!conserved) {
            raiseDegree(task.settings().maxDegree() > 0 ? task.settings().maxDegree() : MAX_DEGREE, geometry);
        }
        if (worked.isEmpty()) {
            // The known boxes may do for an invariant, as they do where there is no loop.
            adopt(tightening.iterate(known, ends(allVariables()), whole.detail(), work));
        }
        return notes.attempt(known, task, solver);
    }

    private boolean conserve(Geometry geometry) {
        Set<Integer> variables = whole.scope().all();
        List<Polynomial> quantities = Conserved.quantities(geometry.steps(), variables);
        boolean everywhere = whole.scope().variables().stream().allMatch(variables::equals);
        Set<Integer> read =
                quantities.stream().flatMap(q -> q.variables().stream()).collect(Collectors.toSet());
        return everywhere
                && !read.isEmpty()
                && read.equals(variables)
                && advance(
                        new InvariantStructure(whole.scope(), whole.detail(), whole.clusters(), quantities),
                        Aims.of(task, known),
                        2)
                && Double.isFinite(gap);
    }

    private void fixDegree(int degree, Optional<Geometry> geometry) {
        if (degree > TUNING_DEGREE) {
            tuning(whole, Aims.of(task, known))
                    .best(TUNING_DEGREE, Optional.empty(), WORK_TO_IMPROVE)
                    .ifPresent(guess -> worked.put(whole, guess.candidate()));
        }
        work = task.work();
        advanceAll(degree, geometry);
    }

    private void raiseDegree(int highest, Optional<Geometry> geometry) {
        Detail coarsest = Lifting.coarsest(known.system());
        if (!coarsest.equals(whole.detail())
                && advance(InvariantStructure.whole(whole.scope(), coarsest), Aims.of(task, known), 2)
                && gap <= Aims.TIGHT) {
            return;
        }
        int stalls = 0;
        for (int degree = 2; degree <= Math.max(2, highest) && stalls < MAX_STALLS; degree += 2) {
            double before = gap;
            double spent = work.spent();
            int solves = solver.solves();
            boolean advanced = advanceAll(degree, geometry);
            if (solver.solves() == solves || work.isExhausted() || (advanced && task.isGoodEnough(gap))) {
                return;
            }
            boolean stalled = Double.isFinite(before) && gap > Tightening.STALLED * before;
            stalls = stalled && work.spent() - spent > TRIFLE ? stalls + 1 : 0;
        }
    }

    private boolean advanceAll(int degree, Optional<Geometry> geometry) {
        if (whole.scope().all().size() <= MANY) {
            return advanceWhole(degree) || advanceParts(degree, geometry);
        }
        boolean advanced = advanceParts(degree, geometry);
        return (advanced && gap <= Aims.TIGHT) || advanceWhole(degree) || advanced;
    }

    private boolean advanceWhole(int degree) {
        int refusals = solver.refusals();
        boolean advanced = advance(whole, Aims.of(task, known), degree);
        notes.tried(degree, !advanced && solver.refusals() > refusals);
        return advanced;
    }

    private boolean advanceParts(int degree, Optional<Geometry> geometry) {
        List<InvariantVariables> stages = whole.scope().stages(known.system());
        boolean advanced = !stages.equals(List.of(whole.scope())) && advanceStages(stages, degree);
        List<Set<Integer>> clusters =
                geometry.map(g -> Contraction.clusters(g, whole.scope().all())).orElse(List.of());
        if (clusters.size() > Math.max(1, stages.size()) && whole.scope().all().size() >= FEW) {
            advanced |= advance(
                    new InvariantStructure(whole.scope(), whole.detail(), clusters, List.of()),
                    Aims.of(task, known),
                    degree);
        }
        return advanced;
    }

    private boolean advanceStages(List<InvariantVariables> stages, int degree) {
        boolean advanced = false;
        Set<Integer> others = new TreeSet<>(allVariables());
        for (InvariantVariables stage : stages) {
            Map<Integer, Set<Integer>> variables = new TreeMap<>();
            task.seen().modelled().boxes().keySet().forEach(location -> variables.put(location, stage.at(location)));
            advanced |= !work.isExhausted()
                    && advance(InvariantStructure.whole(stage, whole.detail()), Aims.ranges(task, variables), degree);
            others.removeAll(stage.all());
        }
        if (advanced) {
            adopt(tightening.complete(known, ends(others)));
            adopt(tightening.iterate(known, ends(others), whole.detail(), work));
        }
        return advanced;
    }

    private Set<Integer> allVariables() {
        return ContiguousSet.closedOpen(0, known.system().dimension());
    }

    private List<End> ends(Set<Integer> variables) {
        return End.all(known.system().dimension()).stream()
                .filter(end -> variables.contains(end.variable()))
                .toList();
    }

    /** Looks for an invariant of one form and degree, and tells whether the checker accepted one. */
    private boolean advance(InvariantStructure form, Aims aims, int degree) {
        Tuning tuning = tuning(form, aims);
        Optional<Guess> guess = tuning.best(
                degree, Optional.ofNullable(worked.get(form)), aims.areClauses() ? WORK_TO_IMPROVE : toImprove);
        Optional<Tuning.Accepted> accepted = guess.flatMap(tuning::confirm);
        if (accepted.isEmpty()) {
            guess.filter(unused -> form.scope().equals(whole.scope()))
                    .ifPresent(rejected -> notes.rejected(aims.bound(rejected.value())));
            return false;
        }
        notes.accepted(degree);
        worked.put(form, accepted.get().candidate());
        List<End> ends = ends(
                form.scope().equals(whole.scope())
                        ? allVariables()
                        : form.scope().all());
        adopt(tightening.complete(accepted.get().known(), ends));
        adopt(tightening.iterate(known, ends, form.detail(), work));
        if (aims.groups().size() > 1 && form.conserved().isEmpty()) {
            focus(form, aims, accepted.get().candidate(), ends);
        }
        return true;
    }

    /** One polynomial serves many aims less well than one, so the worst aim gets its own, for as long as that helps. */
    private void focus(InvariantStructure form, Aims aims, CandidateInvariant candidate, List<End> ends) {
        double limit = work.spent() + Math.min(WORK_TO_IMPROVE, (double) work.left()) / 4;
        for (int round = 0; round < aims.groups().size() && gap > Aims.TIGHT && work.spent() < limit; round++) {
            Aims worst = aims.worst(known).orElseThrow();
            double before = worst.excess(known);
            Tuning tuning = tuning(form, worst);
            Optional<Tuning.Accepted> accepted = tuning.solve(candidate, Tightening.STALLED * before)
                    .filter(guess -> guess.value() < Tightening.STALLED * before)
                    .flatMap(tuning::confirm);
            if (accepted.isEmpty()) {
                return;
            }
            adopt(tightening.complete(
                    accepted.get().known(),
                    ends.stream()
                            .filter(end ->
                                    worst.all().anyMatch(aim -> aim.value().equals(end.outward())))
                            .toList()));
        }
    }

    private void adopt(Knowledge better) {
        boolean wasOpen = Double.isInfinite(gap);
        known = better;
        gap = task.gap(known);
        if (wasOpen && Double.isFinite(gap)) {
            work = work.atMost(toImprove);
        }
    }

    private Tuning tuning(InvariantStructure form, Aims aims) {
        return new Tuning(task, known, form, aims, solver, work);
    }
}
