package dev.polyinv.frontend.interpret;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.heap.Exceptions;
import dev.polyinv.frontend.heap.Store;
import dev.polyinv.frontend.machine.AssertStatement;
import dev.polyinv.frontend.machine.Environment;
import dev.polyinv.frontend.machine.ExtractionBudget;
import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.reason.Obstacle;
import dev.polyinv.frontend.value.Script;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.model.Comparison;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import soot.Local;
import soot.Unit;
import soot.jimple.AssignStmt;
import soot.jimple.CaughtExceptionRef;
import soot.jimple.ConditionExpr;
import soot.jimple.EnterMonitorStmt;
import soot.jimple.GotoStmt;
import soot.jimple.IdentityStmt;
import soot.jimple.IfStmt;
import soot.jimple.LookupSwitchStmt;
import soot.jimple.ReturnStmt;
import soot.jimple.ReturnVoidStmt;
import soot.jimple.Stmt;
import soot.jimple.SwitchStmt;
import soot.jimple.TableSwitchStmt;
import soot.jimple.ThrowStmt;

/** Runs statements, down every path from a machine, depth first. */
public final class Interpreter {
    /** Learns how each path ends. If it starts another call on the machine, the path goes on. */
    public interface Observer {
        void returned(Machine machine, Method method, Optional<Value> result);

        /** An exception has left the outermost frame. */
        void threw(Machine machine, Method method, Value exception);

        /** The machine stands at the head of a loop that is cut. A concrete run stands so at every head, and goes on. */
        void reached(Machine machine, Loop loop);

        /** The machine is passing the head of a loop that is being unrolled. */
        default void passed(Machine machine, Loop loop, int turns, int symbolicTurns) {}

        /** Whether the path is worth another statement. */
        default boolean wants(Machine machine) {
            return true;
        }
    }

    private final Workspace workspace;
    private final Store store;
    private final Conditions conditions;
    private final Expressions expressions;
    private final Calls calls;

    public Interpreter(Workspace workspace) {
        this.workspace = workspace;
        store = Store.of(workspace, this::initialise);
        OpaqueCalls opaque = new OpaqueCalls(workspace, store);
        conditions = new Conditions(workspace, store);
        expressions = new Expressions(workspace, store, conditions, opaque);
        calls = new Calls(workspace, store, opaque);
    }

    public Store store() {
        return store;
    }

    public void run(Machine start, Observer observer, ExtractionBudget budget) {
        new Run(observer, budget).follow(List.of(start), null);
    }

    /** The paths from one machine. */
    private final class Run {
        private final Observer observer;
        private final ExtractionBudget budget;
        private int paths = 1;
        private int forks;

        Run(Observer observer, ExtractionBudget budget) {
            this.observer = observer;
            this.budget = budget;
        }

        /** Follows machines to their ends, or to a join. Gives those that stop there, and those that have ended before it. */
        List<Machine> follow(List<Machine> starts, @Nullable Join join) {
            List<Machine> stopped = new ArrayList<>();
            Deque<Machine> pending = new ArrayDeque<>(starts);
            while (!pending.isEmpty()) {
                Machine machine = pending.pop();
                if (machine.frames.isEmpty() || (join != null && join.stops(machine)) || !observer.wants(machine)) {
                    if (join != null) {
                        stopped.add(machine);
                    } else {
                        workspace.hazards().close(machine);
                    }
                    continue;
                }
                Optional<Join> inner = merges(machine) ? Join.after(machine) : Optional.empty();
                budget.spend(machine, 1);
                step(machine, observer);
                if (machine.forks.isEmpty()) {
                    pending.push(machine);
                    continue;
                }
                List<Machine> next = new ArrayList<>(List.of(machine));
                next.addAll(takeForks(machine, join != null));
                Lists.reverse(inner.isPresent() ? meet(next, inner.get()) : next)
                        .forEach(pending::push);
            }
            return stopped;
        }

        /** Only what the paths of an initialiser agree on is kept, so merging many of them loses little. */
        private boolean merges(Machine machine) {
            return machine.initialises == null
                    ? workspace.merging().isOn()
                            && workspace.merging().mergesAfter(machine.top().site())
                    : forks > Limits.INITIALISER_FORKS;
        }

        /** Within a join, a run that supposes an exception is none of the paths that must meet there. */
        private List<Machine> takeForks(Machine machine, boolean withinJoin) {
            List<Machine> forks = Lists.reverse(List.copyOf(machine.forks));
            machine.forks.clear();
            budget.spend(machine, (long) forks.size() * Limits.STATEMENTS_PER_FORK);
            paths += forks.size();
            this.forks += forks.size();
            workspace.merging().requireFew(paths, machine);
            follow(forks.stream().filter(fork -> withinJoin && goesApart(fork)).toList(), null);
            return forks.stream()
                    .filter(fork -> !withinJoin || !goesApart(fork))
                    .toList();
        }

        private static boolean goesApart(Machine fork) {
            return fork.throwing != null || AssertStatement.startsAt(fork);
        }

        private List<Machine> meet(List<Machine> machines, Join join) {
            List<Machine> arrivals = follow(machines, join);
            Optional<Machine> merged = join.merge(arrivals, workspace.merging());
            if (merged.isEmpty()) {
                return arrivals;
            }
            arrivals.forEach(workspace.hazards()::close);
            paths -= arrivals.size() - 1;
            takeForks(merged.get(), true);
            return List.of(merged.get());
        }
    }

    /** A path that throws leaves a class that no code can use. */
    private List<Machine> initialise(Machine start) {
        List<Machine> ends = new ArrayList<>();
        run(
                start,
                new Observer() {
                    @Override
                    public void returned(Machine machine, Method method, Optional<Value> result) {
                        ends.add(machine);
                    }

                    @Override
                    public void threw(Machine machine, Method method, Value exception) {}

                    @Override
                    public void reached(Machine machine, Loop loop) {
                        throw Obstacle.INITIALISER_TOO_LONG
                                .at(0, machine.outermost().owner())
                                .refusal();
                    }
                },
                workspace.budget().another(Limits.INITIALISER_STATEMENTS));
        return ends;
    }

    private void step(Machine machine, Observer observer) {
        try {
            if (machine.throwing != null) {
                machine.assertion = null;
                unwind(machine, machine.throwing, observer);
            } else if (AssertStatement.endsAt(machine)) {
                machine.frames.clear();
            } else if (isHead(machine)) {
                enterLoop(machine, observer);
            } else {
                execute(machine, machine.top().code.statement(machine.top().position), observer);
            }
        } catch (Exceptions.Thrown e) {
            requireNonNull(machine.throwing);
        } catch (Environment.Impossible e) {
            machine.frames.clear();
        }
    }

    private static boolean isHead(Machine machine) {
        Frame frame = machine.top();
        return frame.code.isMarker(frame.position)
                && frame.code.loopAt(frame.position).isPresent();
    }

    private void enterLoop(Machine machine, Observer observer) {
        Frame frame = machine.top();
        Loop loop = frame.code.loopAt(frame.position).orElseThrow();
        if (machine.isConcrete()) {
            observer.reached(machine, loop);
            frame.advance();
        } else if (loop.exits().isEmpty() || workspace.precision().cut.has(frame.site())) {
            store.exceptions().reachLoopHead(machine);
            observer.reached(machine, loop);
            machine.frames.clear();
        } else {
            Frame.Turn turn = LoopUnrolling.turn(machine, loop, workspace);
            observer.passed(machine, loop, turn.turns(), turn.symbolicTurns());
            frame.advance();
        }
    }

    private void unwind(Machine machine, Value exception, Observer observer) {
        if (!store.exceptions().handle(machine, exception)) {
            Frame done = machine.frames.remove(machine.frames.size() - 1);
            if (machine.frames.isEmpty()) {
                machine.throwing = null;
                observer.threw(machine, done.code.method(), exception);
            }
        }
    }

    private void execute(Machine machine, Stmt statement, Observer observer) {
        Frame frame = machine.top();
        if (statement.containsInvokeExpr() && !frame.code.isMarker(frame.position)) {
            calls.invoke(machine, statement.getInvokeExpr(), expressions.arguments(machine, statement.getInvokeExpr()));
        } else if (statement instanceof AssignStmt assignment) {
            expressions.assign(machine, assignment);
        } else if (statement instanceof IfStmt jump) {
            branch(machine, jump);
        } else if (statement instanceof SwitchStmt jump) {
            frame.jump(frame.code.position(select(machine, jump)));
        } else if (statement instanceof GotoStmt jump) {
            frame.jump(frame.code.position(jump.getTarget()));
        } else if (statement instanceof ReturnStmt exit) {
            leave(machine, Optional.of(expressions.evaluate(machine, exit.getOp())), observer);
        } else if (statement instanceof ReturnVoidStmt) {
            leave(machine, Optional.empty(), observer);
        } else if (statement instanceof ThrowStmt exit) {
            Value exception = expressions.evaluate(machine, exit.getOp());
            if (exception instanceof Value.Ref thrown
                    && machine.heap.header(thrown).type().equals("java/lang/AssertionError")) {
                machine.notice(Script.Hazard.ASSERTION);
            }
            throw exception instanceof Value.Null
                    ? store.exceptions().raise(machine, Exceptions.NULL_POINTER)
                    : store.exceptions().raise(machine, exception);
        } else {
            if (statement instanceof IdentityStmt identity && identity.getRightOp() instanceof CaughtExceptionRef) {
                frame.registers[((Local) identity.getLeftOp()).getNumber()] = frame.caught;
                frame.caught = null;
            } else if (statement instanceof EnterMonitorStmt monitor) {
                store.memory().dereference(machine, expressions.evaluate(machine, monitor.getOp()));
            }
            frame.advance();
        }
    }

    private void branch(Machine machine, IfStmt jump) {
        Frame frame = machine.top();
        ConditionExpr condition = (ConditionExpr) jump.getCondition();
        Value left = expressions.evaluate(machine, condition.getOp1());
        Value right = expressions.evaluate(machine, condition.getOp2());
        boolean taken = conditions.holds(machine, condition.getSymbol().trim(), left, right);
        LoopUnrolling.noteJump(frame, isConstant(machine, left) && isConstant(machine, right));
        LoopUnrolling.cutIfLeftOnData(machine, workspace);
        frame.jump(taken ? frame.code.position(jump.getTarget()) : frame.position + 1);
    }

    private Unit select(Machine machine, SwitchStmt jump) {
        Term key = machine.term(expressions.evaluate(machine, jump.getKey()));
        LoopUnrolling.noteJump(machine.top(), key instanceof Constant);
        for (int k = 0; k < jump.getTargets().size(); k++) {
            int label = jump instanceof TableSwitchStmt table
                    ? table.getLowIndex() + k
                    : ((LookupSwitchStmt) jump).getLookupValue(k);
            if (machine.decide(Comparison.EQUAL, key, Term.of(label))) {
                return jump.getTarget(k);
            }
        }
        return jump.getDefaultTarget();
    }

    private void leave(Machine machine, Optional<Value> returned, Observer observer) {
        Frame.Assumed assumed = machine.top().assumed;
        if (assumed != null && returned.isPresent()) {
            // The caller goes on with another object in its place.
            store.callers().mayBeTheSame(machine, assumed.result(), returned.get());
            store.memory()
                    .escape(
                            machine,
                            returned.get(),
                            Obstacle.HANDED_OUT.at(
                                    machine.line(), machine.top().code.method()));
        }
        Frame done = machine.frames.remove(machine.frames.size() - 1);
        if (machine.frames.isEmpty()) {
            observer.returned(machine, done.code.method(), returned);
        } else if (assumed != null) {
            calls.completeAsAssumed(machine, assumed);
        } else {
            machine.complete(returned);
        }
    }

    private static boolean isConstant(Machine machine, Value value) {
        if (value instanceof Value.Ordering ordering) {
            return (ordering.left() instanceof Constant && ordering.right() instanceof Constant)
                    || (machine.keepsRounding()
                            && Term.closure(List.of(ordering.left(), ordering.right())).stream()
                                    .allMatch(part -> part instanceof Constant || part instanceof Term.Op));
        }
        return value instanceof Constant
                || value instanceof Value.Null
                || (value instanceof Value.Ref ref && !machine.heap.header(ref).isOutside());
    }
}
