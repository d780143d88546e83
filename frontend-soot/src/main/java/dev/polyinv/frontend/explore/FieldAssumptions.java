package dev.polyinv.frontend.explore;

import static java.util.stream.Collectors.joining;

import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.machine.Merging;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.reason.Refusal;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.language.Name;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Inequality;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the assumptions on a loop method's fields that the class's own code may not keep to. */
record FieldAssumptions(Plan plan, Workspace workspace) {
    /** This only words a warning, so it gets far less work than a proof. */
    private static final long MAX_STATEMENTS = 200_000;

    List<String> warnings(Collection<Conjunct> conjuncts) {
        return conjuncts.stream()
                .filter(conjunct -> !isKept(conjunct))
                .map(conjunct ->
                        "`" + conjunct.text() + "` is taken to hold on every entry, but the class's own code may leave "
                                + conjunct.names().stream()
                                        .map(name -> "`" + name.text() + "`")
                                        .collect(joining(", ")) + " outside it.")
                .distinct()
                .toList();
    }

    /** Follows the fields through the constructors and any calls, and looks at their ranges between calls. */
    private boolean isKept(Conjunct conjunct) {
        Subject own = plan.subject();
        Subject whole = new Subject(
                own.name(),
                own.className(),
                Optional.empty(),
                own.file(),
                own.line(),
                List.of(),
                List.of(),
                List.of(),
                List.of());
        Explorer explorer = new Explorer(
                workspace.summaries(),
                new Planner(workspace.program(), whole, List.of()).ofClass(conjunct.names()),
                List.of(),
                new Merging(Merging.Mode.OFF),
                workspace.budget().another(MAX_STATEMENTS));
        try {
            return explorer.explore().sites().stream().allMatch(site -> holds(conjunct, site, explorer.watch()));
        } catch (Refusal | Invalid e) {
            return false;
        }
    }

    private static boolean holds(Conjunct conjunct, Node site, Watch watch) {
        List<Found> values = new ArrayList<>();
        List<Interval> sides = new ArrayList<>();
        for (Name name : conjunct.names()) {
            Watch.Info info = watch.info(name).orElseThrow();
            State variable = site.variables().stream()
                    .filter(each -> each.name().equals(info.cell()))
                    .findFirst()
                    .orElseThrow();
            values.add(new Found(site.value(variable), info.type()));
            sides.add(site.range(variable).asSide());
        }
        Box box = Box.of(sides.size(), sides::get);
        return sides.stream().allMatch(Interval::isBounded)
                && conjunct.condition(values, true).clauses().stream()
                        .allMatch(clause -> clause.alternatives().stream().anyMatch(each -> holds(each, box)));
    }

    /** A limit on one variable is tested exactly, since a clamp leaves no room for rounding. */
    private static boolean holds(Inequality inequality, Box box) {
        Polynomial excess = inequality.excess();
        if (excess.degree() > 1) {
            return excess.range(box).hi() < 0;
        }
        return inequality.holdsAt(IntStream.range(0, box.dimension())
                .mapToDouble(k -> excess.linearCoefficient(k).signum() > 0
                        ? box.side(k).hi()
                        : box.side(k).lo())
                .toArray());
    }
}
