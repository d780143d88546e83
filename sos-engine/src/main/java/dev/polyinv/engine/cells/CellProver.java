package dev.polyinv.engine.cells;

import dev.polyinv.certificate.CellFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.engine.cells.Exploration.Outcome;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Box;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Proves nonlinear and switching loops of a few variables, by pushing cells forward until they land in each other. */
public final class CellProver implements Prover {
    private static final int MAX_VARIABLES = 24;

    /** With more moving variables than this, cells succeed soon or not at all, so they get a part of the work. */
    private static final int FEW_VARIABLES = 4;

    private static final double PART = 0.3;

    /** How far past the simulated ranges to look, in half ranges. The second is for when simulation fell short. */
    private static final List<Double> ROOMS = List.of(1.0, 16.0);

    /** The most work for a first proof, and again for tightening it. */
    private static final double MOST_WORK = 2.5 * Work.SECOND;

    /** Each stage asks for this share of the last one's gap, and may use this share of the work that is left. */
    private static final double STRIDE = 0.5;

    private static final double STAGE_SHARE = 0.6;

    private static final double FINAL_GAP = 0.9 * Task.GOOD_ENOUGH;

    /** The rest of the work is left for the checker, which pushes each cell once more. */
    private static final double SEARCH_TURN = 0.75;

    /** Beyond this, a simulated value is on its way to overflow. */
    private static final double HUGE = 1e100;

    /** Follows every variable that simulation saw bounded, and if that fails, lets those with known ranges be inputs. */
    @Override
    public Attempt attempt(Task task, Knowledge known) {
        if (task.seen().modelled().boxes().isEmpty() || task.seen().diverges()) {
            return Attempt.of(known, "");
        }
        Box seen = task.seen().modelled().hull();
        List<Integer> all = IntStream.range(0, seen.dimension())
                .filter(k -> seen.side(k).magnitude() < HUGE)
                .boxed()
                .toList();
        Task timed = task.within(task.work().share(SEARCH_TURN));
        Attempt first = follow(all, 1, timed, known);
        List<Integer> needed = all.stream()
                .filter(k -> task.property().variables().contains(k) || !known.isBounded(k))
                .toList();
        if (first.known().facts().size() > known.facts().size() || needed.equals(all)) {
            return first;
        }
        Attempt second = follow(needed, PART, timed, known);
        return second.note().isEmpty() ? first : second;
    }

    private static Attempt follow(List<Integer> variables, double shareOfWork, Task task, Knowledge known) {
        if (variables.isEmpty() || variables.size() > MAX_VARIABLES) {
            return Attempt.of(known, "");
        }
        long moving =
                variables.stream().filter(k -> !known.system().isParameter(k)).count();
        double most = MOST_WORK * Math.min(shareOfWork, moving <= FEW_VARIABLES ? 1 : PART);
        Work first = task.work().atMost(most);
        task.progress().report("cells: looking for a first proof");
        for (double room : ROOMS) {
            SearchScale frame = new SearchScale(known, task.seen(), variables, room);
            Exploration exploration = new Exploration(frame, Thresholds.of(task, known, frame), task.work());
            Outcome outcome = exploration.close(Double.POSITIVE_INFINITY, first);
            if (outcome == Outcome.CLOSED) {
                return check(tighten(exploration, task.work().atMost(most), task), known);
            }
            if (outcome == Outcome.GAVE_UP) {
                return Attempt.of(known, "cells: " + exploration.cells() + " cells were not enough");
            }
        }
        return Attempt.of(known, "cells: some run seems to leave the region that was to be proved");
    }

    /** A stage that runs out of work is followed by one more modest one, which gains from the cells already cut. */
    private static CellFact tighten(Exploration exploration, Work work, Task task) {
        CellFact fact = exploration.fact();
        double gap = exploration.gap();
        for (double stride : List.of(STRIDE, Math.sqrt(STRIDE))) {
            while (gap > Task.GOOD_ENOUGH) {
                task.progress().report(String.format(Locale.ROOT, "cells: within %.3g%%", 100 * gap));
                if (exploration.close(Math.max(FINAL_GAP, stride * gap), work.share(STAGE_SHARE)) != Outcome.CLOSED) {
                    break;
                }
                fact = exploration.fact();
                gap = exploration.gap();
            }
        }
        return fact;
    }

    private static Attempt check(CellFact fact, Knowledge known) {
        try {
            return Attempt.of(known.with(fact), "cells: the ranges found are too wide");
        } catch (UnmetObligation rejection) {
            return Attempt.of(known, "cells: " + rejection.getMessage());
        }
    }
}
