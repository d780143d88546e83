package dev.polyinv.frontend.explore;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Streams;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.heap.Snapshot;
import dev.polyinv.frontend.heap.Snapshot.Cell;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.language.Hazard;
import dev.polyinv.model.NumberType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

/** Collects the nodes and edges of one pass, and knows which nodes have changed since their paths were followed. */
final class GraphBuilder {
    /** An int from outside becomes a mode only if it has this few values. Beyond that it is a signal. */
    private static final int MAX_INPUT_MODES = 8;

    private final Workspace workspace;
    private final Store store;
    private final Pace pace;
    private final Map<List<Object>, Node> nodes = new LinkedHashMap<>();
    private final Map<Optional<Node>, List<Edge>> edges = new LinkedHashMap<>();
    private final Set<Node> stale = new LinkedHashSet<>();
    private final SetMultimap<String, Term> modeValues = LinkedHashMultimap.create();
    private Optional<Node> source = Optional.empty();
    private Optional<Start> start = Optional.empty();
    private Optional<Method> call = Optional.empty();
    private int hazardNodes;

    GraphBuilder(Workspace workspace, Store store, Pace pace) {
        this.pace = pace;
        this.store = store;
        this.workspace = workspace;
    }

    /** The next node whose paths must be followed. Its earlier edges are dropped. */
    Optional<Node> next() {
        source = stale.stream().findFirst();
        source.ifPresent(node -> {
            stale.remove(node);
            edges.remove(source);
        });
        return source;
    }

    /** Says what the following paths start with. */
    void begin(Optional<Start> newStart, Optional<Method> newCall) {
        start = newStart;
        call = newCall;
    }

    void arrive(Machine machine, Node.Place place, Snapshot.Interest interest) {
        Snapshot snapshot = new Snapshot(workspace, store.statics(), machine, interest);
        boolean isHazard = place.kind() == Node.Kind.HAZARD;
        if (!isHazard && workspace.hazards().rulesOut(Hazard.NONFINITE)) {
            learnTainted(snapshot, machine.path);
        }
        List<Cell> modes = snapshot.cells().stream()
                .filter(cell -> !isHazard && workspace.precision().isMode(cell.name()) && isInt(cell))
                .toList();
        for (Cell mode : modes) {
            Term term = Scalars.term(mode.value()).orElseThrow();
            if (!(term instanceof Term.Constant)) {
                int limit = mode.value() instanceof Value.EnumTerm ? Limits.MODES : MAX_INPUT_MODES;
                if (machine.path.ranges().of(term).range().width() >= limit) {
                    throw giveUp(mode.name());
                }
                machine.cases(term).forEach(one -> arrive(one, place, interest));
                return;
            } else if (modeValues.put(mode.name(), term)
                    && modeValues.get(mode.name()).size() > Limits.MODES) {
                throw giveUp(mode.name());
            }
        }
        List<Object> key =
                List.of(place, snapshot.shape(), modes.stream().map(Cell::value).toList(), sentinels(snapshot));
        Path path = machine.copy().path;
        Node node = nodes.get(key);
        if (node == null) {
            requireRoom(place);
            node = new Node(
                    new Node.Place(place.kind(), place.name() + describe(modes), place.line(), place.isSite()),
                    pace.at(machine, place),
                    snapshot,
                    path.ranges());
            nodes.put(key, node);
            stale.add(node);
        } else {
            Streams.forEachPair(snapshot.headers().stream(), node.headers().stream(), workspace.footprint()::represent);
            if (node.join(snapshot, path.ranges(), workspace.precision())) {
                stale.add(node);
            }
        }
        edges.computeIfAbsent(source, from -> new ArrayList<>())
                .add(new Edge(source, node, start, call, path, snapshot.cells()));
    }

    Graph build() {
        List<Edge> reached = new ArrayList<>(edges.getOrDefault(Optional.empty(), List.of()));
        Set<Node> seen = new LinkedHashSet<>();
        for (int k = 0; k < reached.size(); k++) {
            if (seen.add(reached.get(k).to())) {
                reached.addAll(edges.getOrDefault(Optional.of(reached.get(k).to()), List.of()));
            }
        }
        return new Graph(List.copyOf(seen), reached);
    }

    /** Code sets a field to NaN to say that it has no value yet. Joined with its later values, it would have no range. */
    private long sentinels(Snapshot snapshot) {
        return snapshot.cells().stream()
                .filter(cell -> cell.value() instanceof Term.Constant constant
                        && (workspace.hazards().isAsked()
                                ? !Double.isFinite(constant.value())
                                : Double.isNaN(constant.value())))
                .filter(cell -> !cell.name().endsWith("]"))
                .count();
    }

    private void learnTainted(Snapshot snapshot, Path path) {
        for (Cell cell : snapshot.cells()) {
            if (cell.value() instanceof Term term
                    && !term.type().isWhole()
                    && workspace.hazards().isTainted(path, term)) {
                workspace.precision().tainted.learn(cell.name());
            }
        }
    }

    private static boolean isInt(Cell cell) {
        return Scalars.term(cell.value())
                .filter(term -> term.type() == NumberType.INT)
                .isPresent();
    }

    private void requireRoom(Node.Place place) {
        if (place.kind() == Node.Kind.HAZARD) {
            hazardNodes++;
        } else if (nodes.size() - hazardNodes >= Limits.LOCATIONS) {
            throw modeValues.keySet().stream()
                    .max(Comparator.comparingInt(name -> modeValues.get(name).size()))
                    .<RuntimeException>map(this::giveUp)
                    .orElseGet(() -> giveUpContainers()
                            ? new Precision.Restart()
                            : Obstacle.GROWING_HEAP.at(place.line()).refusal());
        }
    }

    /** Several short collections together may have too many sizes. False if there is none left to sum up. */
    private boolean giveUpContainers() {
        int known = workspace.precision().size();
        nodes.values().stream()
                .flatMap(node -> node.headers().stream())
                .filter(header -> header.container().isPresent())
                .forEach(workspace.precision().tooLong::learn);
        return workspace.precision().size() > known;
    }

    private Precision.Restart giveUp(String mode) {
        workspace.precision().tooManyModes.learn(mode);
        return new Precision.Restart();
    }

    private String describe(List<Cell> modes) {
        StringJoiner text = new StringJoiner(", ", " (", ")").setEmptyValue("");
        for (Cell mode : modes) {
            int value = (int) ((Term.Constant) Scalars.term(mode.value()).orElseThrow()).value();
            List<Field> constants = mode.value() instanceof Value.EnumTerm term
                    ? store.statics().enumConstants(term.type())
                    : List.of();
            text.add(mode.name() + " = "
                    + (constants.isEmpty()
                            ? String.valueOf(value)
                            : constants.get(value).name()));
        }
        return text.toString();
    }
}
