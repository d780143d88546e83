package dev.polyinv.engine.sublevel;

import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Region;
import dev.polyinv.check.sublevel.End;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.search.Task;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Draws what follows from a new invariant: ranges, the property's bounds and the templates' bounds. */
final class Tightening {
    /** A round that leaves this share of the gap is the last. */
    static final double STALLED = 0.9;

    private static final int MAX_POLICIES = 4;

    private final Task task;
    private final ProblemSolver solver;

    Tightening(Task task, ProblemSolver solver) {
        this.task = task;
        this.solver = solver;
    }

    /** Bounds the ends and the aims on the known region. An invariant is of no use without this, so it may take all the work. */
    Knowledge complete(Knowledge start, List<End> ends) {
        Completion completion = new Completion(task, solver);
        Knowledge known = completion.ranges(start, ends);
        // What is only written, or only delayed, follows from the boxes of what is read.
        if (ends.stream().anyMatch(end -> isMissing(end.variable(), start))) {
            known = BoxProver.fine().attempt(task, known).known();
        }
        return completion.bounds(known, aims(known));
    }

    private boolean isMissing(int variable, Knowledge known) {
        boolean inTemplate = task.templates().stream()
                .anyMatch(template -> template.variables().contains(variable));
        return task.property().sites().stream().anyMatch(site -> {
            Region region = known.at(site.location());
            return (inTemplate || site.finite().contains(variable))
                    && !region.isEmpty()
                    && !region.box().side(variable).isBounded();
        });
    }

    /** Lowers the bounds by policy iteration, while the gap closes. */
    Knowledge iterate(Knowledge start, List<End> ends, Detail detail, Work work) {
        Knowledge known = start;
        double gap = task.gap(known);
        for (int round = 0; round < MAX_POLICIES && !work.isExhausted(); round++) {
            if (gap <= Aims.TIGHT && (round > 0 || task.templates().isEmpty())) {
                break;
            }
            double before = gap;
            known = new PolicyIteration(task, known, ends, aims(known), solver, work).improve(detail);
            gap = task.gap(known);
            if (gap >= STALLED * before) {
                break;
            }
        }
        return known;
    }

    /** The objective or the open clauses, and both sides of each template. */
    private List<SublevelTarget> aims(Knowledge known) {
        List<SublevelTarget> aims = new ArrayList<>(Aims.stated(task, known));
        for (Quantity template : task.templates()) {
            for (Property.Site site : task.property().sites()) {
                Stream.concat(template.pieces().stream(), template.negate().pieces().stream())
                        .forEach(piece ->
                                aims.add(new SublevelTarget(site.location(), piece.value(), Aims.guards(piece), 0, 1)));
            }
        }
        return aims;
    }
}
