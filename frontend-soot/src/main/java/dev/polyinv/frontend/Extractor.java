package dev.polyinv.frontend;

import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.FieldUses;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.explore.ConstantLoops;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Invalid;
import dev.polyinv.frontend.explore.Plan;
import dev.polyinv.frontend.explore.Planner;
import dev.polyinv.frontend.slice.Demands;
import dev.polyinv.frontend.slice.Slice;
import dev.polyinv.frontend.symbolic.Budget;
import dev.polyinv.property.Property;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Takes one claim through the stages: plan, explore, slice, bind. */
final class Extractor {
    private final Program program;
    private final FieldUses uses;
    private final Subject subject;
    private final Property.Kind kind;
    private final Budget budget;
    private final Goal goal;
    private final List<Goal> templates;

    Extractor(Program program, FieldUses uses, Subject subject, Claim claim, Budget budget) {
        this.budget = budget;
        this.program = program;
        this.uses = uses;
        this.subject = subject;
        kind = claim.kind();
        goal = Invalid.unless(() -> Goal.parse(claim));
        templates = subject.templates().stream()
                .map(text -> Invalid.unless(() -> Goal.template(text)))
                .toList();
    }

    Extraction extract(ConstantLoops constantLoops) {
        Planner planner = new Planner(program, subject, templates);
        List<Plan> plans = kind == Property.Kind.BOUNDED ? planner.bare(uses) : List.of(planner.named(goal.names()));
        return plans.stream()
                .flatMap(plan -> extract(plan, constantLoops).stream())
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        "nothing to bound",
                        subject.line(),
                        "no number that is followed changes from one step to the next, so there is nothing to bound",
                        "Name the variables in the property."));
    }

    /** Empty if a bare claim finds nothing to bound under this plan. */
    private Optional<Extraction> extract(Plan plan, ConstantLoops constantLoops) {
        Explorer explorer = new Explorer(
                program,
                uses,
                plan,
                Stream.concat(Stream.of(goal), templates.stream()).toList(),
                budget,
                constantLoops);
        while (true) {
            Graph graph = explorer.explore();
            Demands demands = new Demands(plan, graph, explorer.watch(), kind, goal, templates);
            if (demands.isEmpty()) {
                return Optional.empty();
            }
            Optional<Slice> slice = Slice.of(explorer.context(), graph, demands.bySite());
            if (slice.isPresent()) {
                return Optional.of(new Extraction.Extracted(
                        slice.get().system(),
                        demands.property(slice.get()),
                        demands.templates(slice.get()),
                        explorer.caveats().assumptions(slice.get().variables()),
                        Stream.concat(
                                        demands.warnings().stream(),
                                        explorer.caveats().warnings(slice.get().system()).stream())
                                .toList()));
            }
        }
    }
}
