package dev.polyinv.analyzer.html;

import dev.polyinv.analyzer.replay.Steps;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.engine.simulate.SampleRuns.State;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Thins runs out to the few states that a plot needs. */
final class Runs {
    /** A state is drawn once it is this share of the plot away from the one before. */
    private static final double VISIBLE_MOVE = 0.015;

    /** A run is cut off when it has crossed the plot this many times, before it tangles the picture. */
    private static final double LONGEST_PATH = 4;

    /** What coming to the location adds to a run's path. */
    private static final double ARRIVAL = 0.1;

    /** About a plot's width in pixels, halved. */
    private static final int COLUMNS = 250;

    record Visit(long step, State state) {}

    private Runs() {}

    /** Each stay of a run at a location, where the plot spans about this box. */
    static List<List<Visit>> sketch(List<State> run, int location, Box extent) {
        List<List<Visit>> stays = new ArrayList<>();
        List<Visit> stay = new ArrayList<>();
        double path = 0;
        for (int step = 0; step < run.size() && path < LONGEST_PATH; step++) {
            State state = run.get(step);
            if (state.location() != location) {
                stay = new ArrayList<>();
                continue;
            }
            if (stay.isEmpty()) {
                stays.add(stay);
            }
            double move = stay.isEmpty()
                    ? ARRIVAL
                    : distance(stay.get(stay.size() - 1).state(), state, extent);
            if (move >= VISIBLE_MOVE) {
                stay.add(new Visit(step, state));
                path += move;
            }
        }
        return stays;
    }

    private static double distance(State from, State to, Box extent) {
        double greatest = 0;
        for (int k = 0; k < extent.dimension(); k++) {
            Interval side = extent.side(k);
            double share = Math.abs(to.values().get(k) - from.values().get(k)) / side.width();
            greatest = Double.isFinite(share) ? Math.max(greatest, share) : greatest;
        }
        return greatest;
    }

    /** A counterexample's visits to its last location: in each column of the plot, one variable's lowest and highest. */
    static List<Visit> outline(Pps system, Counterexample run, int variable) {
        Outline outline = new Outline(run, variable);
        new Steps(system, run)
                .forEach(step -> outline.accept(new State(system.branches().get(step.branch()), step.state())));
        return List.copyOf(outline.kept.values());
    }

    private static final class Outline implements Consumer<State> {
        final TreeMap<Long, Visit> kept = new TreeMap<>();
        private final Counterexample run;
        private final int variable;
        private final List<Visit> extremes = new ArrayList<>();
        private long step = -1;

        Outline(Counterexample run, int variable) {
            this.run = run;
            this.variable = variable;
        }

        @Override
        public void accept(State state) {
            step++;
            if (state.location() == run.location()) {
                Visit visit = new Visit(step, state);
                if (extremes.isEmpty()) {
                    extremes.addAll(List.of(visit, visit));
                } else if (value(visit) < value(extremes.get(0))) {
                    extremes.set(0, visit);
                } else if (value(visit) > value(extremes.get(1))) {
                    extremes.set(1, visit);
                }
                if (step == run.steps()) {
                    extremes.add(visit);
                }
            }
            if (step % (run.steps() / COLUMNS + 1) == 0 || step == run.steps()) {
                extremes.forEach(visit -> kept.put(visit.step(), visit));
                extremes.clear();
            }
        }

        private double value(Visit visit) {
            return visit.state().values().get(variable);
        }
    }
}
