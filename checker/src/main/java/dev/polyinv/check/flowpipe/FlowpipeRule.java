package dev.polyinv.check.flowpipe;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import dev.polyinv.certificate.FlowpipeFact;
import dev.polyinv.certificate.FlowpipeFact.Cell;
import dev.polyinv.certificate.FlowpipeFact.Cut;
import dev.polyinv.certificate.FlowpipeFact.Goal;
import dev.polyinv.certificate.FlowpipeFact.Leaf;
import dev.polyinv.certificate.StepwiseFact;
import dev.polyinv.check.flowpipe.StateSet.Moment;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.premise.Span;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A run is a chain of parts, each from a start to a restart. So the flowpipes of cells that cover the starts hold it. */
public final class FlowpipeRule {
    private final int dimension;
    private final Flowpipe flowpipe;
    private final Map<Integer, GoalEvaluator> evaluators = new HashMap<>();
    private final Map<Moment, Extent> extents = new HashMap<>();

    private FlowpipeRule(FlowpipeFact fact, Premises known, Collection<Integer> heads, long last)
            throws UnmetObligation {
        for (int location : fact.restarts()) {
            known.requireLocation(location);
        }
        for (Goal goal : known.byLocation(fact.goals(), Goal::location).values()) {
            for (Polynomial form : goal.forms()) {
                known.requireState(Clause.of(Inequality.atMostZero(form)));
            }
            for (Clause clause : goal.clauses()) {
                known.requireState(clause);
            }
            evaluators.put(goal.location(), new GoalEvaluator(goal));
        }
        dimension = known.system().dimension();
        flowpipe = new Flowpipe(known, fact.restarts(), heads, last);
        List<StartCell> starts = StartCell.all(known, fact.restarts());
        UnmetObligation.unless(starts.size() == fact.starts().size(), "a flowpipe doesn't have cells for each start");
        for (int index = 0; index < starts.size(); index++) {
            cover(starts.get(index), fact.starts().get(index));
        }
    }

    /** For each location, a region that holds each state that a run has there. */
    public static Map<Integer, Region> establish(FlowpipeFact fact, Premises known) throws UnmetObligation {
        Map<Integer, Extent> all = new HashMap<>();
        new FlowpipeRule(fact, known, List.of(), Long.MAX_VALUE)
                .extents.forEach((moment, extent) -> all.merge(moment.location(), extent, Extent::hull));
        return known.onlyAt(all, Extent::region);
    }

    /** For each step up to the last, regions that hold each state that a run has at that step. */
    public static List<Span> establish(StepwiseFact fact, Premises known) throws UnmetObligation {
        FlowpipeRule rule = new FlowpipeRule(
                fact.flowpipe(), known, known.timeline().timing().heads(), fact.last());
        ListMultimap<Long, Moment> moments = Multimaps.index(rule.extents.keySet(), Moment::step);
        Map<Integer, Extent> lasting = new HashMap<>();
        List<Span> spans = new ArrayList<>();
        long end = moments.keySet().stream().max(Long::compare).orElse(-1L);
        for (long step = 0; step <= end; step++) {
            Map<Integer, Extent> now = new HashMap<>(lasting);
            for (Moment moment : moments.get(step)) {
                Extent extent = requireNonNull(rule.extents.get(moment));
                now.merge(moment.location(), extent, Extent::hull);
                if (moment.lasting()) {
                    lasting.merge(moment.location(), extent, Extent::hull);
                }
            }
            spans.add(new Span(step, step, known.onlyAt(now, Extent::region)));
        }
        if (end < fact.last()) {
            spans.add(new Span(end + 1, fact.last(), known.onlyAt(lasting, Extent::region)));
        }
        return spans;
    }

    private void cover(StartCell start, Cell cell) throws UnmetObligation {
        if (cell instanceof Cut cut) {
            Interval range = start.ranges().get(cut.position());
            if (range == null || !range.contains(cut.at())) {
                throw new UnmetObligation("a cell is cut where it has no finite value");
            }
            List<StartCell> halves = start.cut(cut.position(), cut.at());
            cover(halves.get(0), cut.below());
            cover(halves.get(1), cut.above());
        } else {
            flowpipe.follow(start, (Leaf) cell, this::note);
        }
    }

    private void note(StateSet set) {
        GoalEvaluator evaluator = evaluators.computeIfAbsent(
                set.moment().location(), location -> new GoalEvaluator(new Goal(location, List.of(), List.of())));
        extents.merge(set.moment(), Extent.of(set, dimension, evaluator), Extent::hull);
    }
}
