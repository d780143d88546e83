package dev.polyinv.frontend.symbolic;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Refusal;
import dev.polyinv.frontend.symbolic.Term.Constant;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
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
        void threw(Machine machine, Method method, boolean mayHaveWritten);

        /** The machine stands at the head of a loop that is cut. */
        void reached(Machine machine, Loop loop);

        /** The machine is passing the head of a loop that is being unrolled. */
        default void passed(Machine machine, Loop loop, int turns, int symbolicTurns) {}

        /** Whether the path is worth another statement. */
        boolean wants(Machine machine);
    }

    private final Context context;
    private final Expressions expressions;

    Interpreter(Context context) {
        this.context = context;
        expressions = new Expressions(context);
    }

    public void run(Machine start, Observer observer) {
        Deque<Machine> pending = new ArrayDeque<>(List.of(start));
        for (int paths = 1; !pending.isEmpty(); paths++) {
            Machine machine = pending.pop();
            if (paths > Limits.PATHS) {
                throw new Refusal(
                        "too many paths",
                        machine.line(),
                        "one step has more than " + Limits.PATHS + " paths",
                        "Write clamps with Math.min and Math.max, which add none, or check one channel at a time.");
            }
            while (!machine.frames.isEmpty() && observer.wants(machine)) {
                step(machine, observer);
                context.budget.spend(machine, (long) machine.forks.size() * Limits.STATEMENTS_PER_FORK);
                machine.forks.forEach(pending::push);
                machine.forks.clear();
            }
        }
    }

    private void step(Machine machine, Observer observer) {
        (machine.heap == context.statics.heap ? context.statics.budget : context.budget).spend(machine, 1);
        try {
            if (machine.throwing != null) {
                unwind(machine, machine.throwing, observer);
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
        if (loop.exits().isEmpty() || context.lessons.cut.has(frame.site())) {
            context.exceptions.reachLoopHead(machine);
            observer.reached(machine, loop);
            machine.frames.clear();
        } else {
            Unrolling.Progress progress = Unrolling.turn(machine, loop, context.lessons);
            observer.passed(machine, loop, progress.turns(), progress.symbolicTurns());
            frame.advance();
        }
    }

    private void unwind(Machine machine, Value exception, Observer observer) {
        if (!context.exceptions.handle(machine, exception)) {
            Frame done = machine.frames.remove(machine.frames.size() - 1);
            if (machine.frames.isEmpty()) {
                machine.throwing = null;
                observer.threw(machine, done.code.method(), machine.exposure.hasWritten);
            }
        }
    }

    private void execute(Machine machine, Stmt statement, Observer observer) {
        Frame frame = machine.top();
        if (statement.containsInvokeExpr() && !frame.code.isMarker(frame.position)) {
            context.calls.invoke(
                    machine, statement.getInvokeExpr(), expressions.arguments(machine, statement.getInvokeExpr()));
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
            throw exception instanceof Value.Null
                    ? context.exceptions.raise(machine, Exceptions.NULL_POINTER)
                    : context.exceptions.raise(machine, exception);
        } else {
            if (statement instanceof IdentityStmt identity && identity.getRightOp() instanceof CaughtExceptionRef) {
                frame.registers[((Local) identity.getLeftOp()).getNumber()] = frame.caught;
                frame.caught = null;
            } else if (statement instanceof EnterMonitorStmt monitor) {
                context.memory.dereference(machine, expressions.evaluate(machine, monitor.getOp()));
            }
            frame.advance();
        }
    }

    private void branch(Machine machine, IfStmt jump) {
        Frame frame = machine.top();
        ConditionExpr condition = (ConditionExpr) jump.getCondition();
        Value left = expressions.evaluate(machine, condition.getOp1());
        Value right = expressions.evaluate(machine, condition.getOp2());
        boolean taken = context.conditions.holds(machine, condition.getSymbol().trim(), left, right);
        if (isConstant(machine, left) && isConstant(machine, right)) {
            Unrolling.noteConstantJump(frame);
        }
        frame.jump(taken ? frame.code.position(jump.getTarget()) : frame.position + 1);
    }

    private Unit select(Machine machine, SwitchStmt jump) {
        Term key = Numbers.term(machine, expressions.evaluate(machine, jump.getKey()));
        if (key instanceof Constant) {
            Unrolling.noteConstantJump(machine.top());
        }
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

    private static void leave(Machine machine, Optional<Value> returned, Observer observer) {
        Frame done = machine.frames.remove(machine.frames.size() - 1);
        Optional<Value> result = Optional.ofNullable(done.assumedResult).or(() -> returned);
        if (machine.frames.isEmpty()) {
            observer.returned(machine, done.code.method(), result);
        } else {
            Calls.complete(machine, result);
        }
    }

    private static boolean isConstant(Machine machine, Value value) {
        if (value instanceof Value.Ordering ordering) {
            return ordering.left() instanceof Constant && ordering.right() instanceof Constant;
        }
        return value instanceof Constant
                || value instanceof Value.Null
                || (value instanceof Value.Ref ref && !machine.heap.header(ref).isOutside());
    }

    /** The value of a boxed number or a string, as class files and the JDK hold them. */
    static Value constant(Object boxed) {
        if (boxed instanceof Long value) {
            return new Value.LongConstant(value);
        } else if (boxed instanceof Double value) {
            return Term.of(value);
        } else if (boxed instanceof Float value) {
            return new Constant(NumberType.FLOAT, value);
        } else if (boxed instanceof Number value) {
            return Term.of(value.intValue());
        } else if (boxed instanceof Character value) {
            return Term.of(value);
        } else if (boxed instanceof Boolean value) {
            return Term.of(value ? 1 : 0);
        }
        return new Value.Text(boxed.toString());
    }
}
