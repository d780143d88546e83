package dev.polyinv.engine.sublevel;

import dev.polyinv.certificate.SublevelFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.sublevel.LocalProgram.Guess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Searches over the rate and the box at one degree. Success is monotone in neither, so it tries before it climbs. */
final class Tuning {
    private static final List<Double> INFLATIONS = List.of(1.03, 1.12, 1.3, 1.7, 2.5, 5.0, 20.0);

    /** The first tries, as an inflation and a multiple of the guessed decay, the likeliest first. */
    private static final double[][] LADDER = {
        {1.12, 1}, {1.7, 1}, {1.3, 0.25}, {5, 1}, {2.5, 0.25}, {1.12, 0.25}, {1.3, 3}, {1.03, 1}, {20, 0.1}, {1.7, 0.03}
    };

    /** An error that would take this share of a bound through the slope becomes a variable. */
    private static final double NOISE = 3e-4;

    /** A move that lowers the value by less than this share is the last in its direction. */
    private static final double WORTHWHILE = 0.04;

    private static final int MAX_MOVES = 5;
    private static final int MAX_REPAIRS = 4;

    private final Task task;
    private final Knowledge known;
    private final Scope scope;
    private final Aims aims;
    private final Budget budget;
    private final Map<Double, Optional<Geometry>> geometries = new HashMap<>();
    private final Set<List<Object>> tried = new HashSet<>();
    private final double decay;

    Tuning(Task task, Knowledge known, Scope scope, Aims aims, Budget budget) {
        this.task = task;
        this.known = known;
        this.scope = scope;
        this.aims = aims;
        this.budget = budget;
        this.decay = Geometry.of(task.seen(), known, scope, INFLATIONS.get(0), Double.POSITIVE_INFINITY)
                .map(Contraction::of)
                .orElse(1.0);
    }

    /** The best guess that it finds, starting from a candidate that worked before if there is one. */
    Optional<Guess> best(int degree, Optional<Candidate> before) {
        List<Candidate> starts = new ArrayList<>();
        before.ifPresent(candidate -> starts.add(candidate.withDegree(degree)));
        for (double[] rung : LADDER) {
            starts.add(Candidate.of(degree, rung[0], 1).withDecay(rung[1] * decay));
        }
        for (Candidate start : starts) {
            double spent = budget.spent();
            Optional<Guess> guess = solve(start, Double.POSITIVE_INFINITY);
            if (guess.isPresent()) {
                return Optional.of(climb(guess.get(), budget.spent() - spent));
            }
        }
        return Optional.empty();
    }

    private Guess climb(Guess start, double work) {
        Guess best = along(start, work, c -> c.withDecay(c.decay() / 2), c -> c.withDecay(c.decay() * 1.6));
        return along(best, work, c -> inflated(c, -1), c -> inflated(c, 1));
    }

    private static Candidate inflated(Candidate candidate, int by) {
        int position = INFLATIONS.indexOf(candidate.inflation()) + by;
        return candidate.withInflation(INFLATIONS.get(Math.max(0, Math.min(INFLATIONS.size() - 1, position))));
    }

    /** Moves one way while that helps, or else the other way. It leaves most of the work to higher degrees. */
    private Guess along(Guess start, double work, UnaryOperator<Candidate> one, UnaryOperator<Candidate> other) {
        Guess best = start;
        for (UnaryOperator<Candidate> move : List.of(one, other)) {
            for (int moves = 0;
                    moves < MAX_MOVES && best.value() > aims.enough() && 6 * work < budget.left();
                    moves++) {
                Guess before = best;
                best = solve(move.apply(best.candidate()), best.cost())
                        .filter(guess -> guess.cost() < before.cost())
                        .orElse(best);
                if (before.value() - best.value() <= WORTHWHILE * Math.abs(before.value())) {
                    break;
                }
            }
            if (best.value() < start.value()) {
                break;
            }
        }
        return best;
    }

    private Optional<Guess> solve(Candidate candidate, double cutoff) {
        if (budget.isExhausted()) {
            return Optional.empty();
        }
        Optional<Geometry> geometry = geometries.computeIfAbsent(
                candidate.inflation(), inflation -> Geometry.of(task.seen(), known, scope, inflation, NOISE * decay));
        if (geometry.isEmpty() || !tried.add(List.of(geometry.get().boxes(), candidate.withInflation(0)))) {
            return Optional.empty();
        }
        task.progress()
                .report(String.format(
                        Locale.ROOT, "sos: degree %d, rate %.4g", candidate.degree(), 1 - candidate.decay()));
        Optional<Guess> guess = new LocalProgram(known, geometry.get(), aims, candidate).solve(budget, cutoff);
        return guess;
    }

    /** A guess that the checker accepted. */
    record Accepted(Candidate candidate, Knowledge known) {}

    /** Has the guess checked. If it left too little room for rounding or for the residual, solves again with more. */
    Optional<Accepted> confirm(Guess first) {
        Optional<Guess> next = Optional.of(first);
        for (int repairs = 0; repairs <= MAX_REPAIRS && next.isPresent(); repairs++) {
            Candidate candidate = next.get().candidate();
            SublevelFact fact = next.get().fact();
            double slope = next.get().slope(fact);
            if (slope > candidate.slope()) {
                next = solve(candidate.withSlope(1.5 * slope), Double.POSITIVE_INFINITY);
                continue;
            }
            try {
                return Optional.of(new Accepted(candidate, known.with(fact)));
            } catch (Rejection rejection) {
                next = solve(candidate.withMargin(10 * candidate.margin()), Double.POSITIVE_INFINITY);
            }
        }
        return Optional.empty();
    }
}
