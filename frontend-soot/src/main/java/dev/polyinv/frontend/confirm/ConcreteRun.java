package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.explore.Edge;
import dev.polyinv.frontend.explore.Explorer;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.explore.Protocol;
import dev.polyinv.frontend.explore.Start;
import dev.polyinv.frontend.heap.Snapshot;
import dev.polyinv.frontend.heap.Snapshot.Interest;
import dev.polyinv.frontend.interpret.Interpreter;
import dev.polyinv.frontend.machine.CallProgress;
import dev.polyinv.frontend.machine.Environment;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Term.Input;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** One run of the bytecode on concrete values. A subclass gives the values, and picks what to do wherever control rests. */
abstract class ConcreteRun implements Script, Interpreter.Observer {
    /** Ends a run from within the interpreter. */
    static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1;

        Stop() {
            super(null, null, false, false);
        }
    }

    protected final Places places;
    private final Explorer explorer;
    private final Workspace workspace;
    private final Protocol protocol;
    private final Set<String> given = new HashSet<>();

    /** The edge that the run is meant to follow until it next rests. */
    private Edge edge;

    private boolean isAtRest;

    ConcreteRun(Explorer explorer, Places places, Edge entry) {
        this.explorer = explorer;
        this.places = places;
        workspace = explorer.workspace();
        protocol = explorer.protocol(this::arrive);
        edge = entry;
    }

    /** The edge to follow from a place. It throws {@link Stop} if there is none. */
    abstract Edge next(Optional<Site> place);

    /** The run is at a place of the property. */
    abstract void visit(Place place, Supplier<List<Snapshot.Cell>> cells);

    abstract double choose(String name, NumberType type, Enclosure range);

    /** Runs until the code ends, the subclass stops it, or a value breaks an assumption. */
    final void run(Start start) {
        try {
            Machine machine = protocol.blank(new Path(workspace.terms(), this));
            protocol.start(machine, start);
            explorer.interpreter().run(machine, this, workspace.budget());
            while (isAtRest) {
                isAtRest = false;
                workspace.budget().spend(machine, Limits.STATEMENTS_PER_FORK);
                protocol.call(machine, edge.call().orElseThrow(Stop::new));
                explorer.interpreter().run(machine, this, workspace.budget());
            }
        } catch (Stop | Environment.Impossible | Precision.Restart | Invalid e) {
            isAtRest = false;
        }
    }

    final Edge edge() {
        return edge;
    }

    /** The input of this name on the current edge. */
    final Optional<Input> onEdge(String name) {
        return edge.path().inputs().stream()
                .filter(input -> input.name().equals(name))
                .findFirst();
    }

    @Override
    public final double value(String name, NumberType type, Enclosure range) {
        given.add(name);
        return choose(name, type, range);
    }

    @Override
    public final boolean expects(String name) {
        return !given.contains(name) && onEdge(name).isPresent();
    }

    @Override
    public final void returned(Machine machine, Method method, Optional<Value> result) {
        protocol.returned(machine, method, result);
    }

    @Override
    public final void threw(Machine machine, Method method, Value exception) {
        protocol.threw(machine, method, exception);
    }

    @Override
    public final void reached(Machine machine, Loop loop) {
        if (places.isHead(machine.top().site())) {
            protocol.sites().cutHead(machine, loop);
        } else {
            protocol.sites().passedHead(machine, loop);
        }
    }

    private void arrive(Machine machine, Place place, Supplier<Interest> interest) {
        if (place.isSite()) {
            visit(
                    place,
                    () -> new Snapshot(workspace, explorer.interpreter().store().statics(), machine, interest.get())
                            .cells());
        }
        if (!place.kind().isDeadEnd()) {
            isAtRest = machine.frames.isEmpty();
            edge = next(isAtRest ? Optional.empty() : Optional.of(machine.top().site()));
            given.clear();
            machine.path = new Path(workspace.terms(), this);
            machine.progress = new CallProgress(machine.heap.allocated(), isAtRest);
        }
    }
}
