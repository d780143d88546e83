package dev.polyinv.frontend.confirm;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.effects.Usage;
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
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Value;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of the bytecode on concrete values. A subclass gives the values, and picks what to do wherever control rests. */
abstract class ConcreteRun implements Script, Interpreter.Observer {
    /** Ends a run from within the interpreter. */
    static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1;

        Stop() {
            super(null, null, false, false);
        }
    }

    protected final Harness harness;
    protected final Explorer explorer;
    protected final Workspace workspace;
    private final Protocol protocol;

    private @Nullable Machine machine;

    /** Whether the interpreter is to be started again once it has stopped. */
    private boolean goesOn;

    ConcreteRun(Harness harness) {
        this.harness = harness;
        explorer = harness.explorer;
        workspace = explorer.workspace();
        protocol = explorer.protocol(
                (arrived, place, interest) -> arrive(arrived, place, Suppliers.memoize(interest::get)));
    }

    /** Whether control rests at the head of the loop where a machine stands. */
    abstract boolean restsAt(Machine at, Loop loop);

    /** The run has come to a place, of the property or not. The machine stands for the run unless that is a dead end. */
    abstract void visit(Machine at, Place place, Supplier<Interest> interest);

    /** A step has ended at a loop head, or else between calls. It throws {@link Stop} if none is to follow. */
    abstract void rest(Optional<Site> head, Supplier<Interest> interest);

    /** The method to call next. */
    abstract Method nextCall();

    /** The arguments break an assumption, and nothing has run yet. True if others are to be tried. */
    boolean retries() {
        return false;
    }

    /** Runs until the code ends, the subclass stops it, or a value breaks an assumption. */
    final void run(Start start) {
        follow(() -> {
            Machine blank = protocol.blank(new Path(workspace.terms(), this));
            machine = blank;
            workspace.program().initialisers(explorer.plan().type()).stream()
                    .flatMap(initialiser -> workspace.hazards().certainIn(initialiser.owner()).stream())
                    .findFirst()
                    .ifPresent(this::fail);
            protocol.start(blank, start);
            explorer.interpreter().run(blank, this, workspace.budget());
        });
    }

    /** The same, from where a snapshot was taken. */
    final void resume(Machine resumed) {
        follow(() -> replace(resumed));
    }

    private void follow(Runnable beginning) {
        try {
            beginning.run();
            while (goesOn) {
                goesOn = false;
                if (machine().frames.isEmpty()) {
                    call();
                }
                explorer.interpreter().run(machine(), this, workspace.budget());
            }
        } catch (Stop | Environment.Impossible | Precision.Restart | Invalid e) {
            goesOn = false;
        }
    }

    private void call() {
        while (true) {
            workspace.budget().spend(machine(), Limits.STATEMENTS_PER_FORK);
            try {
                protocol.call(machine(), nextCall());
                return;
            } catch (Environment.Impossible e) {
                if (explorer.plan().form() == Usage.LOOP || !retries()) {
                    throw e;
                }
                startStep();
            }
        }
    }

    final Machine machine() {
        return requireNonNull(machine);
    }

    /** The run goes on with another machine that is at rest, in place of its own. */
    final void replace(Machine resumed) {
        if (machine != null) {
            machine.frames.clear();
        }
        machine = resumed;
        goesOn = true;
        startStep();
    }

    final Snapshot snapshot(Machine at, Interest interest) {
        return new Snapshot(workspace, explorer.interpreter().store().statics(), at, interest);
    }

    /** Only what is known to be false ends the run. */
    @Override
    public boolean admits(Premise premise) {
        return harness.mayHold(premise);
    }

    @Override
    public void returned(Machine at, Method method, Optional<Value> result) {
        protocol.returned(at, method, result);
    }

    @Override
    public void threw(Machine at, Method method, Value exception) {
        protocol.threw(at, method, exception);
    }

    @Override
    public void reached(Machine at, Loop loop) {
        if (restsAt(at, loop)) {
            protocol.sites().cutHead(at, loop);
        } else {
            protocol.sites().passedHead(at, loop);
        }
    }

    private void arrive(Machine at, Place place, Supplier<Interest> interest) {
        visit(at, place, interest);
        if (!place.kind().isDeadEnd()) {
            goesOn = at.frames.isEmpty();
            rest(goesOn ? Optional.empty() : Optional.of(at.top().site()), interest);
            startStep();
        }
    }

    private void startStep() {
        machine().path = new Path(workspace.terms(), this);
        machine().progress =
                new CallProgress(machine().heap.allocated(), machine().frames.isEmpty());
    }
}
