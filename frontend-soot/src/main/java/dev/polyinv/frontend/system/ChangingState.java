package dev.polyinv.frontend.system;

import static java.util.stream.Collectors.toSet;

import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.effects.Storage;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.explore.Graph;
import dev.polyinv.frontend.explore.Node;
import dev.polyinv.frontend.explore.Plan;
import dev.polyinv.frontend.heap.Snapshot;
import dev.polyinv.frontend.heap.Snapshot.Kind;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.value.Slot.Part;
import dev.polyinv.frontend.value.Slot.Peak;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.model.NumberType;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;

/** Finds what a bare {@code @Invariant} bounds. */
final class ChangingState {
    private static final Pattern COLLECTS_NUMBERS = Pattern.compile(
            "<.*(Ljava/lang/(Number|Byte|Short|Integer|Long|Float|Double);|\\[[SIJFD])|/atomic/(Atomic(Integer|Long)|Long|Double)");

    private final Plan plan;
    private final Graph graph;
    private final Workspace workspace;
    private final Counters counters;

    ChangingState(Plan plan, Graph graph, Workspace workspace) {
        this.plan = plan;
        this.graph = graph;
        this.workspace = workspace;
        counters = new Counters(graph);
    }

    /** The fields that change or, at a loop, its variables too. Ints count only if they are signals. */
    List<State> variables() {
        unfollowed().filter(workspace.notes().read::contains).findFirst().ifPresent(storage -> {
            throw workspace.effects().lost(storage).orElseThrow().refusal();
        });
        List<State> candidates = graph.sites().stream()
                .flatMap(site -> site.variables().stream().filter(variable -> isCandidate(site, variable)))
                .distinct()
                .toList();
        List<State> changing = candidates.stream()
                .filter(variable -> graph.edges().stream()
                        .anyMatch(edge ->
                                edge.changes(variable) || (plan.form() != Usage.LOOP && edge.creates(variable))))
                .filter(variable -> !variable.type().isWhole() || isSignal(variable))
                .toList();
        return changing.isEmpty() && plan.form() != Usage.STEP
                ? candidates.stream()
                        .filter(variable -> !variable.type().isWhole())
                        .toList()
                : changing;
    }

    /** What is written and never read again can't feed the state, so it is only left out. */
    List<String> warnings() {
        return Stream.concat(
                        unfollowed()
                                .map(storage -> storage.field()
                                                .map(field -> "`" + field + "`")
                                                .orElse("An array")
                                        + " is written, and is not covered: "
                                        + workspace
                                                .effects()
                                                .lost(storage)
                                                .orElseThrow()
                                                .text()),
                        collectionsGivenUp())
                .distinct()
                .toList();
    }

    /** What is read from such a collection is unknown, so the other state is bounded whatever it holds. */
    private Stream<String> collectionsGivenUp() {
        Program program = workspace.program();
        return Stream.concat(plan.calls().stream(), workspace.notes().inlined.stream())
                .filter(method -> !method.isInitializer())
                .flatMap(Method::instructions)
                .flatMap(each ->
                        each instanceof FieldInsnNode access ? Stream.of(program.field(access)) : Stream.empty())
                .distinct()
                .filter(this::collectsNumbers)
                .flatMap(field -> workspace
                        .footprint()
                        .outlasting(field)
                        .flatMap(storage -> workspace.effects().lostBehind(storage).stream())
                        .limit(1)
                        .map(reason -> "The numbers in `" + field + "` are not covered: " + reason.text()));
    }

    /** Whether a field's type is an atomic number, or has a boxed one among its type arguments. */
    private boolean collectsNumbers(Field field) {
        return workspace.program().type(field.owner()).stream()
                .flatMap(type -> type.fields.stream())
                .filter(node -> node.name.equals(field.name()))
                .anyMatch(node -> COLLECTS_NUMBERS
                        .matcher(Objects.requireNonNullElse(node.signature, node.desc))
                        .find());
    }

    /** The floating-point state that the calls write, and that isn't followed. */
    private Stream<Storage> unfollowed() {
        return workspace.footprint().outlasting(workspace.notes().written).filter(storage -> {
            Type type = storage.field()
                    .map(Field::type)
                    .orElseGet(() -> storage.object().elementType());
            return (type.equals(Type.DOUBLE_TYPE) || type.equals(Type.FLOAT_TYPE))
                    && workspace.effects().lost(storage).isPresent();
        });
    }

    /** A local array that only collects results is none of the loop's state. */
    private boolean isCandidate(Node site, State variable) {
        Snapshot.Cell cell = site.cell(variable);
        boolean isPeak = variable.name().endsWith(new Peak().suffix());
        if (cell.kind() != Kind.WATCHED
                && (Part.isSummary(variable.name()) || variable.name().equals(Machine.CLOCK))) {
            return false;
        }
        return cell.kind() == Kind.WATCHED
                || cell.kind() == Kind.FIELD
                || (cell.kind() == Kind.LOCAL && plan.form() == Usage.LOOP && (!isPeak || isRead(variable)));
    }

    private boolean isRead(State peak) {
        return graph.edges().stream()
                .flatMap(edge -> edge.path().premises().stream())
                .anyMatch(premise -> Term.closure(premise.terms()).contains(peak));
    }

    /** Whether an int is neither a counter nor the copy of one, and takes more values than a flag or a mode does. */
    private boolean isSignal(State variable) {
        boolean counts = counters.isCounter(variable)
                || countsOnMergedPaths(variable)
                || graph.sites().stream()
                        .anyMatch(site -> site.has(variable)
                                && site.value(variable) instanceof State original
                                && counters.isCounter(original));
        return !counts
                && graph.edges().stream()
                        .filter(edge -> edge.changes(variable))
                        .anyMatch(edge -> !(edge.update(variable) instanceof Constant)
                                && edge.path()
                                                .ranges()
                                                .of(edge.update(variable))
                                                .range()
                                                .width()
                                        > Limits.MODES);
    }

    private boolean countsOnMergedPaths(State variable) {
        Set<Term> sources = graph.edges().stream()
                .filter(edge -> workspace.merging().isOn() && edge.changes(variable))
                .flatMap(edge -> workspace.merging().sources(edge.update(variable)).stream())
                .collect(toSet());
        return sources.contains(variable)
                && sources.stream()
                        .allMatch(part -> part.type() == NumberType.INT
                                && !(part instanceof Input input && input.source() != Source.MERGED));
    }
}
