package dev.polyinv.frontend.slice;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.frontend.annotation.Binding;
import dev.polyinv.frontend.annotation.Goal;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.explore.Bindings;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Invalid;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.explore.Plan;
import dev.polyinv.frontend.explore.Plan.Form;
import dev.polyinv.frontend.explore.Watch;
import dev.polyinv.frontend.symbolic.Limits;
import dev.polyinv.frontend.symbolic.Scalars;
import dev.polyinv.frontend.symbolic.Snapshot.Kind;
import dev.polyinv.frontend.symbolic.Term;
import dev.polyinv.frontend.symbolic.Term.State;
import dev.polyinv.language.Name;
import dev.polyinv.model.NumberType;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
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

    public Demands(Plan plan, Graph graph, Watch watch, Property.Kind kind, Goal goal, List<Goal> templates) {
        this.plan = plan;
        this.graph = graph;
        this.watch = watch;
        this.kind = kind;
        this.goal = goal;
        this.templates = templates;
        if (graph.sites().isEmpty()
                || plan.watched().stream().anyMatch(name -> variable(name).isEmpty())) {
            throw unreached();
        }
        boolean anyVaries =
                goal.names().stream().anyMatch(name -> constant(name).isEmpty());
        for (Name name : plan.watched()) {
            Watch.Info info = watch.info(name).orElseThrow();
            Optional<Term> value = constant(name)
                    .filter(each ->
                            (anyVaries || info.isLiteral()) && info.type().getSort() != Type.BOOLEAN);
            meanings.put(name.text(), value.orElse(variable(name).orElseThrow()));
        }
        bounded = plan.bare()
                ? changing()
                : kind == Property.Kind.BOUNDED ? variablesOf(plan.watched().subList(0, 1)) : List.of();
    }

    /** No run comes to where the property applies, so a proof would say nothing. */
    private RuntimeException unreached() {
        String cause = plan.form() == Form.LOOP
                ? "no run reaches the loop"
                : graph.sites().isEmpty() ? "no run gets past the constructor" : "no call returns a result";
        return plan.subject().assumptions().isEmpty()
                ? new Refusal(
                        "never reached",
                        plan.subject().line(),
                        cause + ": the code throws or stops first",
                        "If the object must be configured, write a driver.")
                : new Invalid("under these assumptions " + cause
                        + ": they contradict each other, or the code throws or stops first.");
    }

    /** Whether it is a bare claim with nothing to bound. */
    public boolean isEmpty() {
        return kind == Property.Kind.BOUNDED && bounded.isEmpty();
    }

    /** A site that lacks {@code result} is left out, unless a part of the property applies without it. */
    public Map<Node, List<State>> bySite() {
        List<State> all = new ArrayList<>(bounded);
        variablesOf(plan.watched()).stream()
                .filter(variable -> !all.contains(variable))
                .forEach(all::add);
        Property.Site whole = Invalid.unless(() -> goal.site(0, bindings(all)));
        Map<Node, List<State>> demands = new LinkedHashMap<>();
        for (Node site : graph.sites()) {
            List<State> present = all.stream().filter(site::has).toList();
            boolean complete = kind == Property.Kind.BOUNDED
                    ? bounded.stream().anyMatch(site::has)
                    : whole.finite().stream().map(all::get).allMatch(site::has);
            List<State> partial = part(whole.condition(), all, present).variables().stream()
                    .map(all::get)
                    .toList();
            if (complete || !partial.isEmpty()) {
                demands.put(site, complete ? present : partial);
            }
        }
        return demands;
    }

    public Property property(Slice slice) {
        Bindings bindings = bindings(slice.variables());
        Property.Site whole = Invalid.unless(() -> goal.site(0, bindings));
        List<State> named = kind == Property.Kind.BOUNDED
                ? bounded
                : whole.finite().stream().map(slice.variables()::get).toList();
        List<Property.Site> sites = new ArrayList<>();
        slice.demands()
                .forEach((location, present) -> sites.add(new Property.Site(
                        location,
                        ImmutableSortedSet.copyOf(named.stream()
                                .filter(present::contains)
                                .map(slice.variables()::indexOf)
                                .toList()),
                        part(whole.condition(), slice.variables(), present))));
        return new Property(kind, sites, Invalid.unless(() -> goal.objective(bindings)));
    }

    public List<Quantity> templates(Slice slice) {
        if (slice.demands().values().stream()
                .anyMatch(present -> !slice.variables().containsAll(variablesOf(plan.watched())))) {
            throw new Invalid("a template names a variable that has no value where the property holds.");
        }
        Bindings bindings = bindings(slice.variables());
        return templates.stream()
                .map(template ->
                        Invalid.unless(() -> template.objective(bindings)).orElseThrow())
                .toList();
    }

    /** The reasons why a proof would say little. */
    public List<String> warnings() {
        List<State> named = kind == Property.Kind.BOUNDED ? bounded : variablesOf(goal.names());
        String names =
                named.stream().map(variable -> "`" + variable.name() + "`").collect(Collectors.joining(", "));
        // A head that is only passed has an arrival for each turn.
        if (plan.form() == Form.LOOP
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
                                edge.changes(variable) || (plan.form() != Form.LOOP && edge.creates(variable))));
        return changes
                ? List.of()
                : List.of(
                        (plan.form() == Form.LOOP ? "The loop never writes or changes " : "No call writes or changes ")
                                + (named.isEmpty() ? "anything that the property names" : names)
                                + ", so this covers only the first state.");
    }

    private static Condition part(Condition whole, List<State> variables, List<State> present) {
        List<Clause> clauses = whole.clauses().stream()
                .filter(clause ->
                        clause.variables().stream().map(variables::get).allMatch(present::contains))
                .toList();
        return new Condition(clauses);
    }

    /** The fields that change or, at a loop, its variables too. Ints count only if they are signals. */
    private List<State> changing() {
        Counters counters = new Counters(graph);
        Set<Kind> kinds = plan.form() == Form.LOOP
                ? Set.of(Kind.WATCHED, Kind.FIELD, Kind.LOCAL)
                : Set.of(Kind.WATCHED, Kind.FIELD);
        List<State> candidates = graph.sites().stream()
                .flatMap(site -> site.variables().stream()
                        .filter(variable -> kinds.contains(site.cell(variable).kind())
                                && !Scalars.isLong(site.cell(variable).value())))
                .distinct()
                .toList();
        List<State> changing = candidates.stream()
                .filter(variable -> graph.edges().stream()
                        .anyMatch(
                                edge -> edge.changes(variable) || (plan.form() != Form.LOOP && edge.creates(variable))))
                .filter(variable -> variable.type() != NumberType.INT || isSignal(variable, counters))
                .toList();
        return changing.isEmpty() && plan.form() != Form.STEP
                ? candidates.stream()
                        .filter(variable -> variable.type() != NumberType.INT)
                        .toList()
                : changing;
    }

    /** Whether an int is neither a counter nor the copy of one, and takes more values than a flag or a mode does. */
    private boolean isSignal(State variable, Counters counters) {
        boolean counts = counters.isCounter(variable)
                || graph.sites().stream()
                        .anyMatch(site -> site.has(variable)
                                && site.value(variable) instanceof State original
                                && counters.isCounter(original));
        return !counts
                && graph.edges().stream()
                        .filter(edge -> edge.changes(variable))
                        .anyMatch(edge -> !(edge.update(variable) instanceof Term.Constant)
                                && edge.path()
                                                .ranges()
                                                .of(edge.update(variable))
                                                .range()
                                                .width()
                                        > Limits.MODES);
    }

    private Bindings bindings(List<State> variables) {
        Bindings bindings = new Bindings(List::of);
        for (Name name : plan.watched()) {
            Term meaning = meanings.get(name.text());
            if (meaning instanceof Term.Constant constant) {
                bindings.put(name.text(), new Binding.Constant(constant.value()));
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
                .map(site -> site.has(variable) ? site.value(variable) : variable)
                .distinct()
                .toList();
        return Optional.of(values.get(0))
                .filter(value -> values.size() == 1
                        && value instanceof Term.Constant constant
                        && Double.isFinite(constant.value()));
    }
}
