package dev.polyinv.engine.simulate;

import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows many runs at once, and keeps at each step those that are furthest out in some direction. The directions are
 * the costates of a target's best run, and blends of them. Unlike a {@link Sweep} it isn't tied to that run's timing, so
 * it gets past the local peaks that varying gains and clamps make.
 */
final class BeamSearch {
    private static final int DIRECTIONS = 128;

    /** A costate that has shrunk to this share of its greatest size belongs to a step that hardly matters. */
    private static final double FADED = 0.01;

    /** A run, by its last move. */
    private static final class Run {
        private final @Nullable Run past;
        private final Move move;
        private final Walker end;

        Run(@Nullable Run past, Move move, Walker walker) {
            this.past = past;
            this.move = move;
            this.end = walker.copy();
        }

        InputSchedule plan() {
            List<Move> moves = new ArrayList<>();
            for (Run run = this; run != null; run = run.past) {
                moves.add(run.move);
            }
            Collections.reverse(moves);
            return InputSchedule.of(moves);
        }
    }

    private final ScheduleRunner player;
    private final Walker walker;
    private final PlanSampler dice;
    private final Target target;
    private final double[][] directions = new double[DIRECTIONS][];
    private @Nullable Run best;
    private double height = Double.NEGATIVE_INFINITY;

    BeamSearch(ScheduleRunner player, PlanSampler dice, Target target) {
        this.player = player;
        this.walker = player.walker;
        this.dice = dice;
        this.target = target;
    }

    /** Leaves the peak's run where its steps begin to matter, goes on for twice as long, and plays the best that it met. */
    void improve(Peak peak, Work allowed) {
        Trace trace = player.trace(peak.plan, peak.steps);
        List<double[]> costates = costates(trace, target.gradientAt(peak.state));
        if (costates.isEmpty()) {
            return;
        }
        int own = Math.min(DIRECTIONS / 2, costates.size());
        Arrays.setAll(
                directions,
                i -> i < own ? costates.get(i * costates.size() / own) : dice.blend(directions[i % own], costates));
        walker.restart();
        Run start = null;
        for (int step = 0; step <= trace.last() - costates.size(); step++) {
            walker.step(trace.move(step));
            start = new Run(start, trace.move(step), walker);
        }
        List<Run> beam = start == null ? List.of() : List.of(start);
        for (int step = 0; step < 2 * costates.size() && !allowed.isExhausted(); step++) {
            beam = advance(beam);
        }
        if (best != null) {
            player.play(best.plan(), best.end.steps());
        }
    }

    /** From the last step back, for the steps that matter. */
    private static List<double[]> costates(Trace trace, double[] costate) {
        List<double[]> costates = new ArrayList<>();
        double[] scratch = new double[costate.length];
        double greatest = 0;
        double size = 0;
        for (int step = trace.last(); step > 0 && size >= FADED * greatest; step--) {
            costates.add(costate.clone());
            trace.pullBack(step, costate, scratch);
            size = 0;
            for (int k = 0; k < costate.length; k++) {
                size += trace.move(step).routine.branch.keeps(k) ? 0 : Math.abs(costate[k]);
            }
            greatest = Math.max(greatest, size);
        }
        return costates;
    }

    private List<Run> advance(List<Run> beam) {
        Map<Integer, Leaders> byLocation = new TreeMap<>();
        List<Move> moves = dice.someMoves();
        for (Run run : beam) {
            for (Move wanted : moves) {
                walker.resume(run.end);
                Move move = walker.step(wanted);
                if (move != null) {
                    Run longer = new Run(run, move, walker);
                    byLocation
                            .computeIfAbsent(walker.location(), unused -> new Leaders())
                            .offer(longer);
                    if (walker.location() == target.location()
                            && walker.isInHorizon()
                            && target.valueAt(walker.state) > height) {
                        height = target.valueAt(walker.state);
                        best = longer;
                    }
                }
            }
        }
        return byLocation.values().stream()
                .flatMap(leaders -> Arrays.stream(leaders.runs))
                .distinct()
                .toList();
    }

    /** For each direction, the run that has come furthest in it. */
    private final class Leaders {
        private final Run[] runs = new Run[DIRECTIONS];
        private final double[] reaches = new double[DIRECTIONS];

        void offer(Run run) {
            double[] state = run.end.state;
            player.machine.work.spend(DIRECTIONS * (2L + state.length));
            for (int i = 0; i < DIRECTIONS; i++) {
                double reach = 0;
                for (int k = 0; k < state.length; k++) {
                    reach += directions[i][k] * state[k];
                }
                if (runs[i] == null || reach > reaches[i]) {
                    runs[i] = run;
                    reaches[i] = reach;
                }
            }
        }
    }
}
