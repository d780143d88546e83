package dev.polyinv.engine.sublevel;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.sublevel.LocalProgram.Guess;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** One run of the prover: raises the degree, and after each invariant draws what follows from it. */
final class Search {
    /** Higher degrees seldom survive the rounding of the solver. */
    private static final int MAX_DEGREE = 12;

    /** The work for a first proof, which is about half of the default timeout. */
    private static final double WORK_TO_PROVE = 1.2e10;

    /** The work for a better bound: a few seconds. */
    private static final double WORK_TO_IMPROVE = 1.2e9;

    /** A step that leaves this share of the gap has stalled. */
    private static final double STALLED = 0.9;

    private static final int MAX_STALLS = 2;
    private static final int MAX_POLICIES = 4;

    private final Task task;
    private final Budget budget;
    private Knowledge known;
    private double gap;
    private OptionalDouble estimate = OptionalDouble.empty();
    private int highestDegree;

    Search(Task task, Knowledge known) {
        this.task = task;
        this.known = known;
        this.budget = new Budget(task.deadline());
        this.gap = task.gap(known);
    }

    Attempt run() {
        boolean fixed = task.settings().degree() > 0;
        budget.allow(fixed ? Double.MAX_VALUE : Double.isFinite(gap) ? WORK_TO_IMPROVE : WORK_TO_PROVE);
        Set<Integer> wanted = new TreeSet<>(task.property().variables());
        task.templates().forEach(template -> wanted.addAll(template.variables()));
        raiseDegree(Scope.of(known.system(), wanted, true));
        return new Attempt(known, note(), estimate);
    }

    private void raiseDegree(Scope scope) {
        Optional<Candidate> last = Optional.empty();
        int stalls = 0;
        for (int degree : degrees()) {
            double before = gap;
            Aims aims = Aims.of(task, known);
            Tuning tuning = new Tuning(task, known, scope, aims, budget);
            Optional<Guess> guess = tuning.best(degree, last);
            highestDegree = guess.isPresent() || !budget.isExhausted() ? degree : highestDegree;
            Optional<Tuning.Accepted> accepted = guess.flatMap(tuning::confirm);
            if (accepted.isPresent()) {
                last = Optional.of(accepted.get().candidate());
                adopt(accepted.get().known(), aims);
            } else if (guess.isPresent() && task.property().objective().isPresent()) {
                Aim aim = aims.all().findFirst().orElseThrow();
                estimate =
                        OptionalDouble.of(aim.level() + aim.unit() * guess.get().value());
            }
            stalls = Double.isFinite(before) && gap > STALLED * before ? stalls + 1 : 0;
            if (gap <= Aims.TIGHT
                    || (before <= Task.GOOD_ENOUGH && accepted.isPresent())
                    || stalls == MAX_STALLS
                    || budget.isExhausted()) {
                return;
            }
        }
    }

    private List<Integer> degrees() {
        Settings settings = task.settings();
        int highest = settings.maxDegree() > 0 ? settings.maxDegree() : MAX_DEGREE;
        return settings.degree() > 0
                ? List.of(Math.max(2, settings.degree() / 2 * 2))
                : IntStream.rangeClosed(1, Math.max(1, highest / 2))
                        .map(half -> 2 * half)
                        .boxed()
                        .toList();
    }

    /** Takes a new invariant, and draws the bounds that follow from it. That is always worth its work. */
    private void adopt(Knowledge better, Aims aims) {
        double left = budget.left() + budget.spent();
        budget.allow(Double.MAX_VALUE);
        known = better;
        if (!task.property().sites().stream()
                .allMatch(site -> Regions.bounds(known.at(site.location()), site.finite()))) {
            known = BoxProver.fine().attempt(task, known).known();
        }
        List<Aim> wanted = new ArrayList<>(
                task.property().kind() == Property.Kind.BOUNDED
                        ? List.of()
                        : aims.all().toList());
        wanted.addAll(templates());
        Completion completion = new Completion(task, budget);
        known = completion.bounds(completion.ranges(known), wanted);
        boolean first = !Double.isFinite(gap);
        gap = task.gap(known);
        left -= budget.spent();
        budget.allow(first && Double.isFinite(gap) ? Math.min(left, WORK_TO_IMPROVE) : left);
        iteratePolicies(wanted);
    }

    private void iteratePolicies(List<Aim> wanted) {
        for (int round = 0; round < MAX_POLICIES && gap > Aims.TIGHT; round++) {
            double before = gap;
            known = new PolicyIteration(task, known, wanted, budget).improve();
            gap = task.gap(known);
            if (gap >= STALLED * before) {
                return;
            }
        }
    }

    private List<Aim> templates() {
        List<Aim> aims = new ArrayList<>();
        Quantity minusOne = Quantity.of(Polynomial.constant(-1));
        for (Quantity template : task.templates()) {
            for (Quantity side : List.of(template, template.times(minusOne))) {
                for (Property.Site site : task.property().sites()) {
                    side.pieces()
                            .forEach(piece ->
                                    aims.add(new Aim(site.location(), piece.value(), Aims.guards(piece), 0, 1)));
                }
            }
        }
        return aims;
    }

    private String note() {
        return "sos: up to degree " + highestDegree;
    }
}
