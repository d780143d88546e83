package dev.polyinv.engine.sublevel;

import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.sublevel.LocalProgram.Guess;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Searches over the rates and the box at one degree. Success is monotone in neither, so it tries before it climbs. */
final class Tuning {
    private static final List<Double> INFLATIONS = List.of(1.0002, 1.03, 1.12, 1.3, 1.5, 1.7, 2.5, 5.0, 20.0, 200.0);

    /** The inflation at which a ball holds what simulation reached, even in a dozen variables. */
    private static final double ROOMY = 5;

    /** @param decay a multiple of the guessed decays, which are the slowest step's for all if {@code uniform} */
    private record Rung(double inflation, double decay, boolean uniform) {}

    /** The first tries, the likeliest first. */
    private static final List<Rung> LADDER = List.of(
            new Rung(1.12, 1, false),
            new Rung(1.5, 0.6, false),
            new Rung(1.7, 1, false),
            new Rung(1.3, 0.25, true),
            new Rung(ROOMY, 1, true),
            new Rung(2.5, 0.3, false),
            new Rung(1.7, 1, true),
            new Rung(1.12, 0.25, false),
            new Rung(1.3, 3, true),
            new Rung(1.03, 1, false),
            new Rung(20, 0.1, false),
            new Rung(1.7, 0.03, true),
            new Rung(200, 1, false));

    /** An error that piles up to this share of a side becomes a variable. Through the slope it would cost 30 times more. */
    private static final double NOISE = 3e-4;

    /** A move that lowers the value by less than this share is the last in its direction. */
    private static final double WORTHWHILE = 0.04;

    /** The share of the work that further tries may take. The rest is for higher degrees and other forms. */
    private static final double SHARE = 0.4;

    /** With more coefficients, no program would fit in memory. */
    private static final int MAX_COEFFICIENTS = 20_000;

    /** A polynomial this many times steeper than its program allowed for has left no room for rounding. */
    private static final double FAR_TOO_STEEP = 4;

    private static final int MAX_MOVES = 5;
    private static final int MAX_REPAIRS = 4;

    private final Task task;
    private final Knowledge known;
    private final InvariantStructure form;
    private final Aims aims;
    private final ProblemSolver solver;
    private final Rates guessed;
    private final Map<Double, Optional<Geometry>> geometries = new HashMap<>();
    private final Set<List<Object>> tried = new HashSet<>();
    private final Set<Guess> stationary = new HashSet<>();
    private final Work work;
    private double lastWork;
    private double workLimit;

    /** A guess that the checker accepted. */
    record Accepted(CandidateInvariant candidate, Knowledge known) {}

    Tuning(Task task, Knowledge known, InvariantStructure form, Aims aims, ProblemSolver solver, Work work) {
        this.work = work;
        this.task = task;
        this.known = known;
        this.form = form;
        this.aims = aims;
        this.solver = solver;
        Map<Rates.Kind, Double> decays = Geometry.tight(task.seen(), known, form.scope())
                .map(Contraction::decays)
                .orElse(Map.of());
        this.guessed = new Rates(Contraction.slowest(decays), decays);
    }

    /** The program that is tried first. */
    Optional<LocalProgram> first(int degree) {
        return program(ladder(degree).get(0));
    }

    private List<CandidateInvariant> ladder(int degree) {

        return LADDER.stream()
                .map(rung -> CandidateInvariant.of(
                        degree, rung.inflation, (rung.uniform ? guessed.uniform() : guessed).times(rung.decay)))
                .toList();
    }

    /** The best guess that it finds, starting from a candidate that worked before if there is one. Bettering the first takes at most so much work. */
    Optional<Guess> best(int degree, Optional<CandidateInvariant> before, double toClimb) {
        workLimit = work.spent() + SHARE * work.left();
        List<CandidateInvariant> starts = new ArrayList<>();
        // A box that holds its own image needs no help from the polynomial.
        Optional.of(CandidateInvariant.of(degree, INFLATIONS.get(0), guessed))
                .filter(snug -> before.isEmpty()
                        && geometry(snug).filter(g -> !g.hasSlabs()).isPresent())
                .ifPresent(starts::add);
        before.ifPresent(candidate -> starts.add(candidate.withDegree(degree)));
        starts.addAll(ladder(degree));
        // Where a condition leaves much room, the invariant that its author had in mind often needs that room.
        Optional<Guess> roomy = degree == 2 && aims.leaveRoom(task)
                ? solve(CandidateInvariant.of(degree, ROOMY, guessed.uniform()), Double.POSITIVE_INFINITY)
                : Optional.empty();
        return roomy.filter(guess -> guess.value() <= aims.enough())
                .or(() -> firstSolved(starts))
                .or(() -> roomy)
                .map(first -> climb(first, toClimb));
    }

    private Optional<Guess> firstSolved(List<CandidateInvariant> starts) {
        int refusals = solver.refusals();
        for (CandidateInvariant start : starts) {
            Optional<Guess> guess = solve(start, Double.POSITIVE_INFINITY);
            if (guess.isPresent() || solver.refusals() > refusals || work.spent() > workLimit) {
                return guess;
            }
        }
        return Optional.empty();
    }

    private Guess climb(Guess start, double allowed) {
        workLimit = Math.min(workLimit, work.spent() + allowed);
        Guess best = start.hasSeveralRates()
                ? along(start, guess -> retuned(guess, 2), guess -> retuned(guess, 1.25))
                : along(start, guess -> scaled(guess, 0.5), guess -> scaled(guess, 1.6));
        return along(best, guess -> inflated(guess, -1), guess -> inflated(guess, 1));
    }

    private boolean isWorthMoving(Guess from) {
        return from.value() > aims.enough() && work.spent() + lastWork < workLimit;
    }

    private CandidateInvariant retuned(Guess guess, double factor) {
        double worthwhile = guess.cost() - WORTHWHILE / 2 * Math.abs(guess.value());
        Optional<Rates> better = program(guess.candidate())
                .filter(unused -> !stationary.contains(guess))
                .flatMap(program -> program.betterRates(guess, factor, worthwhile, solver, work));
        if (better.isEmpty()) {
            stationary.add(guess);
        }
        return better.map(guess.candidate()::withRates).orElse(guess.candidate());
    }

    private static CandidateInvariant scaled(Guess guess, double factor) {
        return guess.candidate().withRates(guess.candidate().rates().times(factor));
    }

    private static CandidateInvariant inflated(Guess guess, int by) {
        int position = INFLATIONS.indexOf(guess.candidate().inflation()) + by;
        return guess.candidate().withInflation(INFLATIONS.get(Math.max(0, Math.min(INFLATIONS.size() - 1, position))));
    }

    /** Moves one way while that helps, or else the other way. */
    private Guess along(
            Guess start, Function<Guess, CandidateInvariant> one, Function<Guess, CandidateInvariant> other) {
        Guess best = along(start, one);
        return best.cost() < start.cost() ? best : along(start, other);
    }

    private Guess along(Guess start, Function<Guess, CandidateInvariant> move) {
        Guess best = start;
        for (int moves = 0; moves < MAX_MOVES && isWorthMoving(best); moves++) {
            Guess before = best;
            best = solve(move.apply(before), before.cost())
                    .filter(guess -> guess.cost() < before.cost())
                    .orElse(before);
            if (before.value() - best.value() <= WORTHWHILE * Math.abs(before.value())) {
                break;
            }
        }
        return best;
    }

    /** Empty too for a candidate that comes to the same program as an earlier one. */
    Optional<Guess> solve(CandidateInvariant candidate, double cutoff) {
        if (!isWritable(candidate) || work.isExhausted()) {
            solver.refuse();
            return Optional.empty();
        }
        if (!tried.add(List.of(geometry(candidate).map(Geometry::boxes), candidate.withInflation(0)))) {
            return Optional.empty();
        }
        task.progress()
                .report(String.format(
                        Locale.ROOT,
                        "sos: degree %d, rate %.4g",
                        candidate.degree(),
                        1 - candidate.rates().common()));
        double spent = work.spent();
        Optional<Guess> guess = program(candidate).flatMap(program -> program.solve(solver, cutoff, work));
        lastWork = work.spent() - spent;
        return guess;
    }

    private boolean isWritable(CandidateInvariant candidate) {
        return form.size(candidate.degree()) <= MAX_COEFFICIENTS;
    }

    private Optional<LocalProgram> program(CandidateInvariant candidate) {
        return geometry(candidate).map(geometry -> new LocalProgram(known, form, geometry, aims, candidate));
    }

    private Optional<Geometry> geometry(CandidateInvariant candidate) {
        return geometries.computeIfAbsent(
                candidate.inflation(),
                inflation -> Geometry.of(
                        task.seen(), known, form.scope(), form.detail(), inflation, NOISE * guessed.common()));
    }

    /** Has the guess checked. If it left too little room for rounding or for the residual, solves again with more. */
    Optional<Accepted> confirm(Guess first) {
        Optional<Guess> next = Optional.of(first);
        for (int repairs = 0; repairs <= MAX_REPAIRS && next.isPresent(); repairs++) {
            CandidateInvariant candidate = next.get().candidate();
            SublevelFact fact = next.get().fact();
            double slope = next.get().slope(fact);
            // The checker can take longer to reject a fact than the solver takes to mend it.
            Knowledge checked = slope > FAR_TOO_STEEP * candidate.slope() ? known : Completion.tried(known, fact);
            if (checked.facts().size() > known.facts().size()) {
                return Optional.of(new Accepted(candidate, checked));
            }
            next = solve(
                    slope > candidate.slope()
                            ? candidate.withSlope(1.5 * slope)
                            : candidate.withMargin(10 * candidate.margin()),
                    Double.POSITIVE_INFINITY);
        }
        return Optional.empty();
    }
}
