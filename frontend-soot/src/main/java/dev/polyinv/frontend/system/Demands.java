package dev.polyinv.frontend.system;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Bindings;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Names;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.explore.Plan;
import dev.polyinv.frontend.explore.Watch;
import dev.polyinv.frontend.heap.Snapshot.Kind;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.language.Name;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.property.Timing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** What a claim asks at each site of a graph: first the variables that it needs, and then the property over a slice. */
public final class Demands {
    private final Plan plan;
    private final Graph graph;
    private final Watch watch;
    private final Property.Kind kind;
    private final Goal goal;
    private final List<Goal> templates;

    /** The variable of each watched name, or its value where that is the same constant at every site. */
    private final Map<String, Term> meanings = new LinkedHashMap<>();

    /** What a bare claim bounds. */
    private final List<State> bounded;

    private final Workspace workspace;

    /** What the property itself asks for at each of its places. */
    private final Map<Node, List<State>> asked = new LinkedHashMap<>();

    /** The variables of the property, and the property over them. */
    private final List<State> all = new ArrayList<>();

    private final Property.Site whole;
    private final Map<List<List<State>>, Condition> parts = new HashMap<>();

    public Demands(Explorer explorer, Graph graph, Property.Kind kind, Goal goal, List<Goal> templates) {
        plan = explorer.plan();
        watch = explorer.watch();
        workspace = explorer.workspace();
        this.graph = graph;
        this.kind = kind;
        this.goal = goal;
        this.templates = templates;
        if (graph.sites().isEmpty()
                || plan.named().stream().anyMatch(name -> variable(name).isEmpty())) {
            throw unreached();
        }
        if (explorer.pace().areExact() && !explorer.pace().goesOn(graph)) {
            throw Obstacle.ENDLESS_CALL.at(plan.subject().line()).refusal();
        }
        boolean anyVaries =
                goal.names().stream().anyMatch(name -> constant(name).isEmpty());
        for (Name name : plan.watched()) {
            variable(name).ifPresent(variable -> {
                Watch.Info info = watch.info(name).orElseThrow();
                Optional<Term> value = constant(name)
                        .filter(each -> (anyVaries || info.literal().isPresent())
                                && info.type().getSort() != Type.BOOLEAN);
                meanings.put(name.text(), value.orElse(variable));
            });
        }
        bounded = plan.bare()
                ? new ChangingState(plan, graph, workspace).variables()
                : kind == Property.Kind.BOUNDED ? variablesOf(plan.named()) : List.of();
        Stream.concat(bounded.stream(), variablesOf(plan.named()).stream())
                .distinct()
                .forEach(all::add);
        whole = Invalid.unless(() -> goal.site(0, bindings(all)));
        graph.sites().forEach(this::ask);
    }

    /** A site that lacks {@code result} is left out, unless a part of the property applies without it. */
    private void ask(Node site) {
        bounded.stream().filter(site::hides).findFirst().ifPresent(variable -> {
            throw Obstacle.SHARED_PART.at(site.place().line(), variable.name()).refusal();
        });
        List<State> present = all.stream().filter(site::has).toList();
        boolean complete = kind == Property.Kind.BOUNDED
                ? bounded.stream().anyMatch(site::has)
                : whole.finite().stream().map(all::get).allMatch(site::has);
        Condition part = part(all, present);
        List<State> elements = variablesOf(
                        plan.named().stream().filter(Names::isEachElement).toList())
                .stream()
                .filter(site::has)
                .toList();
        for (State element : elements) {
            int index = all.indexOf(element);
            if (isNumber()
                    ? !complete
                    : whole.condition().clauses().stream()
                            .anyMatch(clause -> clause.variables().contains(index)
                                    && !part.clauses().contains(clause))) {
                throw Obstacle.ELEMENT_IN_A_LOOP
                        .at(site.place().line(), element.name())
                        .refusal();
            }
        }
        if (complete) {
            asked.put(site, present);
        } else if (!part.clauses().isEmpty() && !isNumber()) {
            asked.put(site, part.variables().stream().map(all::get).toList());
        }
    }

    private boolean isNumber() {
        return kind == Property.Kind.BOUND || kind == Property.Kind.ERROR;
    }

    /** No run comes to where the property applies, so a proof would say nothing. */
    private RuntimeException unreached() {
        String cause = plan.form() == Usage.LOOP
                ? graph.sites().isEmpty() ? "no run reaches the loop" : "no run comes back to the loop head"
                : graph.sites().isEmpty()
                        ? "no run gets past the constructor"
                        : plan.named().stream().anyMatch(Names::isEachElement)
                                ? "no call writes an element"
                                : "no call returns a result";
        return plan.subject().assumptions().isEmpty()
                ? Obstacle.NEVER_REACHED.at(plan.subject().line(), cause).refusal()
                : new Invalid("under these assumptions " + cause
                        + ": they contradict each other, or the code throws or stops first.");
    }

    /** Whether it is a bare claim with nothing to bound. */
    public boolean isEmpty() {
        return kind == Property.Kind.BOUNDED && bounded.isEmpty();
    }

    /** The variables that are needed at each place of the property: its own, and those of the templates that exist there. */
    public Map<Node, List<State>> bySite() {
        plan.templateNames().stream()
                .filter(name -> !meanings.containsKey(name.text()))
                .findFirst()
                .ifPresent(name -> {
                    throw watch.rejection(name)
                            .orElseGet(() -> new Invalid("a template names `" + name.text()
                                    + "`, which has no value where the property holds."));
                });
        List<State> ofTemplates = variablesOf(plan.templateNames());
        Map<Node, List<State>> needed = new LinkedHashMap<>();
        asked.forEach((site, own) -> needed.put(
                site,
                Stream.concat(own.stream(), ofTemplates.stream().filter(site::has))
                        .distinct()
                        .toList()));
        return needed;
    }

    /** The cells that are variables of the property. It takes its other names for constants. */
    public Set<String> varying() {
        return all.stream().map(State::name).collect(toSet());
    }

    /** A system, and what is asked of it. */
    public record Question(Pps system, Property property) {}

    /** The property over a slice. A bound that is no polynomial becomes one more variable of the system. */
    public Question over(Slice slice) {
        Bindings bindings = bindings(slice.variables());
        Optional<Quantity> objective = Invalid.unless(() -> goal.objective(bindings));
        if (objective.isPresent() || !isNumber()) {
            return new Question(slice.system(), property(slice, objective, List.of()));
        }
        if (kind == Property.Kind.ERROR) {
            throw Obstacle.ERROR_OF_A_QUOTIENT.at(plan.subject().line()).refusal();
        }
        int added = slice.variables().size();
        return new Question(
                Invalid.unless(
                        () -> goal.overestimate(slice.system(), slice.sites().keySet(), bindings)),
                property(slice, Optional.of(Quantity.of(Polynomial.variable(added))), List.of(added)));
    }

    private Property property(Slice slice, Optional<Quantity> objective, List<Integer> added) {
        List<State> variables = slice.variables();
        List<Property.Site> sites = new ArrayList<>();
        slice.sites().forEach((location, node) -> {
            List<State> present = asked.getOrDefault(node, List.of());
            sites.add(new Property.Site(
                    location,
                    ImmutableSortedSet.copyOf(Stream.concat(present.stream().map(variables::indexOf), added.stream())
                            .toList()),
                    part(variables, present)));
        });
        return new Property(kind, sites, objective, new Timing(goal.horizon(), slice.heads()));
    }

    /** The names of the variables whose proved ranges are true as printed, at every place of the property. */
    public Set<String> reportable(Slice slice) {
        return slice.covered().stream().map(State::name).collect(toSet());
    }

    public List<Quantity> templates(Slice slice) {
        if (!slice.variables().containsAll(variablesOf(plan.templateNames()))) {
            throw new Invalid("a template names a variable that has no value where the property holds.");
        }
        Bindings bindings = bindings(slice.variables());
        return templates.stream()
                .map(
                        template -> Invalid.unless(() -> template.objective(bindings))
                                .orElseThrow(
                                        () -> new Invalid(
                                                "a template can have no root, and no variable in a divisor. Ask for its bound instead.")))
                .toList();
    }

    /** The reasons why a proof would say little. */
    public List<String> warnings() {
        List<State> named = kind == Property.Kind.BOUNDED ? bounded : variablesOf(goal.names());
        String names =
                named.stream().map(variable -> "`" + variable.name() + "`").collect(Collectors.joining(", "));
        // A head that is only passed has an arrival for each turn.
        if (plan.form() == Usage.LOOP
                && graph.sites().stream()
                        .allMatch(site -> graph.from(site).isEmpty()
                                && (site.place().kind() != Node.Kind.PASSED_HEAD
                                        || graph.into(site).size() == 1))) {
            return List.of(
                    "The loop is never entered, or never comes back to its head, so this covers only the first state.");
        }
        boolean changes = named.stream()
                .anyMatch(variable -> graph.edges().stream()
                        .anyMatch(edge ->
                                edge.changes(variable) || (plan.form() != Usage.LOOP && edge.creates(variable))));
        return changes
                ? plan.bare() ? new ChangingState(plan, graph, workspace).warnings() : List.of()
                : List.of(
                        (plan.form() == Usage.LOOP ? "The loop never writes or changes " : "No call writes or changes ")
                                + (named.isEmpty() ? "anything that the property names" : names)
                                + ", so this covers only the first state.");
    }

    /** What the property says of the variables that are present. */
    private Condition part(List<State> variables, List<State> present) {
        return parts.computeIfAbsent(
                List.of(List.copyOf(variables), present),
                key -> Invalid.unless(() -> goal.site(
                                0,
                                bindings(variables),
                                name -> !(meanings.get(name.text()) instanceof State variable)
                                        || present.contains(variable)))
                        .condition());
    }

    private Bindings bindings(List<State> variables) {
        Bindings bindings = new Bindings(List::of);
        for (Name name : plan.watched()) {
            Term meaning = meanings.get(name.text());
            if (meaning instanceof Term.Constant constant) {
                bindings.putValue(
                        name.text(), watch.info(name).orElseThrow().literal().orElse(constant), true);
            } else if (meaning != null && variables.contains(meaning)) {
                bindings.putVariable(
                        name.text(),
                        variables.indexOf(meaning),
                        meaning.type(),
                        watch.info(name).orElseThrow().type());
            }
        }
        return bindings;
    }

    private List<State> variablesOf(List<Name> names) {
        return names.stream()
                .map(name -> meanings.get(name.text()))
                .filter(State.class::isInstance)
                .map(State.class::cast)
                .distinct()
                .toList();
    }

    private Optional<State> variable(Name name) {
        List<State> found = watch.info(name).stream()
                .flatMap(info -> graph.sites().stream()
                        .flatMap(site -> site.variables().stream()
                                .filter(variable -> variable.name().equals(info.cell())
                                        && site.cell(variable).kind() == Kind.WATCHED)))
                .distinct()
                .toList();
        if (found.size() > 1) {
            throw new Invalid(
                    "`" + name.text() + "` names variables of different types at different loops. Rename one of them.");
        }
        return found.stream().findFirst();
    }

    private Optional<Term> constant(Name name) {
        State variable = variable(name).orElseThrow();
        List<Term> values = graph.sites().stream()
                .filter(site -> site.has(variable) || site.place().kind() != Node.Kind.WRITTEN_ELEMENT)
                .map(site -> site.has(variable) ? site.value(variable) : variable)
                .distinct()
                .toList();
        return Optional.of(values.get(0))
                .filter(value -> values.size() == 1
                        && value instanceof Term.Constant constant
                        && Double.isFinite(constant.value()));
    }
}
