package dev.polyinv.frontend.extract;

import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.confirm.InterpretedBytecode;
import dev.polyinv.frontend.effects.Summaries;
import dev.polyinv.frontend.explore.Caveats;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Plan;
import dev.polyinv.frontend.explore.Planner;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.machine.Merging;
import dev.polyinv.frontend.machine.Notes;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.reason.Reason;
import dev.polyinv.frontend.reason.Refusal;
import dev.polyinv.frontend.system.Demands;
import dev.polyinv.frontend.system.Slice;
import dev.polyinv.property.Property;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Takes one claim through the stages: plan, explore, slice, bind. */
final class Extractor {
    private final Summaries summaries;
    private final Subject subject;
    private final Property.Kind kind;
    private final ExtractionBudget budget;
    private final Goal goal;
    private final List<Goal> templates;

    Extractor(Summaries summaries, Subject subject, Claim claim, ExtractionBudget budget) {
        this.summaries = summaries;
        this.subject = subject;
        this.budget = budget;
        kind = claim.kind();
        goal = Invalid.unless(() -> Goal.parse(claim));
        templates = subject.templates().stream()
                .map(text -> Invalid.unless(() -> Goal.template(text)))
                .toList();
    }

    Extraction extract() {
        Planner planner = new Planner(summaries.program(), subject, templates);
        if (kind == Property.Kind.SAFE) {
            return extract(planner.safety(summaries.flows(), goal.horizon())).orElseThrow();
        }
        for (Plan plan : kind == Property.Kind.BOUNDED
                ? planner.bare(summaries.flows())
                : List.of(planner.named(goal.names()))) {
            Optional<Extraction> extraction = extract(plan);
            if (extraction.isPresent()) {
                return extraction.get();
            }
        }
        throw Obstacle.NOTHING_TO_BOUND.at(subject.line()).refusal();
    }

    /** A short loop with a test in it has too many paths when it is unrolled, and few when it is not. */
    private Optional<Extraction> extract(Plan plan) {
        try {
            return extractUnrolled(plan);
        } catch (Refusal first) {
            Obstacle obstacle = first.reason().obstacle();
            if (obstacle != Obstacle.TOO_MANY_PATHS && obstacle != Obstacle.TOO_MANY_BRANCHES) {
                throw first;
            }
            try {
                return extract(plan, new Merging(Merging.Mode.CUTTING));
            } catch (Refusal second) {
                throw first;
            }
        }
    }

    /** Paths are merged only where they are too many, and not where the unknown values of a merge stand in the way. */
    private Optional<Extraction> extractUnrolled(Plan plan) {
        try {
            return extract(plan, new Merging(Merging.Mode.UNTIL_NEEDED));
        } catch (Merging.Needed tooMany) {
            Merging merging = new Merging(Merging.Mode.ON);
            while (true) {
                try {
                    return extract(plan, merging);
                } catch (Slice.TooCoarse e) {
                    budget.requireTime();
                } catch (Refusal e) {
                    if (e.reason().obstacle().isLimit() && e.reason().obstacle() != Obstacle.RECURSION) {
                        throw e;
                    }
                    return extract(plan, new Merging(Merging.Mode.OFF));
                }
            }
        }
    }

    /** Empty if a bare claim finds nothing to bound under this plan. */
    private Optional<Extraction> extract(Plan plan, Merging merging) {
        Explorer explorer = new Explorer(
                summaries,
                plan,
                Stream.concat(Stream.of(goal), templates.stream()).toList(),
                merging,
                budget);
        try {
            return extract(explorer);
        } catch (Refusal refusal) {
            throw withMissingMaker(refusal, explorer.workspace().notes());
        }
    }

    /** An unknown object doesn't record where it came from, and a missing library is the likeliest place. */
    private static Refusal withMissingMaker(Refusal refusal, Notes notes) {
        Reason reason = refusal.reason();
        boolean isOfAnObject = reason.obstacle() == Obstacle.UNKNOWN_OBJECT || reason.obstacle() == Obstacle.JDK_RESULT;
        return isOfAnObject && !notes.missingMakers.isEmpty()
                ? Obstacle.MISSING_MAKER
                        .at(
                                reason.line(),
                                reason.details().get(0),
                                notes.missingMakers.iterator().next())
                        .refusal()
                : refusal;
    }

    private Optional<Extraction> extract(Explorer explorer) {
        while (true) {
            Graph graph = explorer.explore();
            if (kind == Property.Kind.SAFE) {
                Optional<Extraction.Safety> safety = new SafetyExtractor(explorer, graph, goal).extract();
                if (safety.isPresent()) {
                    return Optional.of(safety.get());
                }
                continue;
            }
            Demands demands = new Demands(explorer, graph, kind, goal, templates);
            if (demands.isEmpty()) {
                return Optional.empty();
            }
            Optional<Slice> cut = Slice.of(explorer.workspace(), graph, demands.bySite());
            if (cut.isPresent()) {
                return Optional.of(bind(explorer, graph, demands, cut.get()));
            }
        }
    }

    private Extraction.Extracted bind(Explorer explorer, Graph graph, Demands demands, Slice slice) {
        Caveats caveats = explorer.caveats(graph);
        Demands.Question question = demands.over(slice);
        return new Extraction.Extracted(
                question.system(),
                question.property(),
                demands.templates(slice),
                Stream.concat(
                                caveats.assumptions(slice.variables()).stream(),
                                explorer.workspace().notes().takenAsInputs.stream()
                                        .map(method -> "the result of " + method
                                                + " is an input, which the exact run gets too"))
                        .toList(),
                Stream.concat(demands.warnings().stream(), caveats.warnings(slice.system()).stream())
                        .toList(),
                demands.reportable(slice),
                new InterpretedBytecode(explorer, graph, goal, demands.varying(), slice),
                slice.counted().map(counted -> bind(explorer, graph, demands, counted)));
    }
}
