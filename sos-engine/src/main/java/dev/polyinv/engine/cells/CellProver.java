package dev.polyinv.engine.cells;

import dev.polyinv.certificate.CellFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Rejection;
import dev.polyinv.engine.cells.Exploration.Outcome;
import dev.polyinv.engine.search.Attempt;
import dev.polyinv.engine.search.Prover;
import dev.polyinv.engine.search.Task;
import dev.polyinv.polynomial.Box;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Proves nonlinear and switching loops of a few variables, by pushing cells forward until they land in each other. */
public final class CellProver implements Prover {
    private static final int MAX_VARIABLES = 24;

    /** How far past the simulated ranges to look, in half ranges. The second is for when simulation fell short. */
    private static final List<Double> ROOMS = List.of(1.0, 16.0);

    /** The work for a first proof, and then for tightening it: a few seconds each. */
    private static final double FIRST_PROOF = 1.5e9;

    private static final double TIGHTENING = 2e9;

    /** Each stage asks for this share of the last one's gap. */
    private static final double STRIDE = 0.3;

    private static final double FINAL_GAP = 0.9 * Task.GOOD_ENOUGH;

    /** Beyond this, a simulated value is on its way to overflow. */
    private static final double HUGE = 1e100;

    @Override
    public Attempt attempt(Task task, Knowledge known) {
        if (task.seen().modelled().boxes().isEmpty() || task.seen().diverges()) {
            return Attempt.of(known, "");
        }
        Box seen = Frame.hull(task.seen());
        List<Integer> variables = IntStream.range(0, seen.dimension())
                .filter(k -> seen.side(k).magnitude() < HUGE)
                .boxed()
                .toList();
        if (variables.isEmpty() || variables.size() > MAX_VARIABLES) {
            return Attempt.of(known, "");
        }
        Effort effort = new Effort(task.deadline().share(0.75));
        effort.allow(FIRST_PROOF);
        for (double room : ROOMS) {
            Frame frame = new Frame(known, task.seen(), variables, room);
            Exploration exploration = new Exploration(frame, Gauges.of(task, known, frame), effort);
            task.progress().report("cells: looking for a first proof");
            Outcome outcome = exploration.close(Double.POSITIVE_INFINITY);
            if (outcome == Outcome.CLOSED) {
                effort.allow(TIGHTENING);
                return check(tighten(exploration, task), known);
            }
            if (outcome == Outcome.GAVE_UP) {
                return Attempt.of(known, "cells: %d cells were not enough".formatted(exploration.cells()));
            }
        }
        return Attempt.of(known, "cells: some run seems to leave the region that was to be proved");
    }

    private static CellFact tighten(Exploration exploration, Task task) {
        while (true) {
            CellFact fact = exploration.fact();
            double gap = exploration.gap();
            task.progress()
                    .report(String.format(
                            Locale.ROOT, "cells: within %.3g%% with %d cells", 100 * gap, exploration.cells()));
            if (gap <= Task.GOOD_ENOUGH || exploration.close(Math.max(FINAL_GAP, STRIDE * gap)) != Outcome.CLOSED) {
                return fact;
            }
        }
    }

    private static Attempt check(CellFact fact, Knowledge known) {
        try {
            return Attempt.of(known.with(fact), "cells: the ranges found are too wide");
        } catch (Rejection rejection) {
            return Attempt.of(known, "cells: " + rejection.getMessage());
        }
    }
}
