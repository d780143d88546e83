package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.explore.Node.Place;
import dev.polyinv.frontend.heap.Snapshot;
import dev.polyinv.frontend.heap.Snapshot.Interest;
import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.value.Origin.Site;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import soot.IntegerType;
import soot.Local;
import soot.ValueBox;
import soot.jimple.AssignStmt;
import soot.jimple.InvokeExpr;
import soot.jimple.NewArrayExpr;
import soot.jimple.NewMultiArrayExpr;
import soot.jimple.Stmt;

/**
 * Repeats a run's last step a few times on a copy of its state, with symbols in some cells. Each test goes as it does
 * for the values behind the symbols, and is kept as a guard. So the result holds for every state that passes the guards.
 */
final class StepTracer extends ConcreteRun {
    private static final Set<String> ARRAY_METHODS = Set.of("arraycopy", "copyOf");

    private final CheckedRun run;
    private final BytecodeWitness.Step step;
    private final Optional<Site> head;
    private final Map<Term, Term> values;
    private final Map<Test, Boolean> guards = new LinkedHashMap<>();
    private int stepsLeft;
    private int given;
    private boolean threw;
    private Optional<Snapshot> end = Optional.empty();

    /** @param values the constant behind each symbol */
    StepTracer(CheckedRun run, Optional<Site> head, int steps, Map<Term, Constant> values) {
        super(run.harness);
        this.run = run;
        this.head = head;
        this.values = new HashMap<>(values);
        step = run.log.last();
        stepsLeft = steps;
    }

    /** Empty unless each step was given the same and came back to the same place. */
    Optional<Snapshot> end() {
        return end;
    }

    Map<Test, Boolean> guards() {
        return guards;
    }

    @Override
    boolean restsAt(Machine at, Loop loop) {
        return run.restsAt(at, loop);
    }

    @Override
    void visit(Machine at, Place place, Supplier<Interest> interest) {}

    @Override
    void rest(Optional<Site> reached, Supplier<Interest> interest) {
        if (!reached.equals(head) || given != step.values().size() || threw != step.threw()) {
            throw new Stop();
        } else if (--stepsLeft == 0) {
            end = Optional.of(snapshot(machine(), interest.get()));
            throw new Stop();
        }
        given = 0;
        threw = false;
    }

    @Override
    Method nextCall() {
        return step.call().orElseThrow(Stop::new);
    }

    @Override
    public void threw(Machine at, Method method, Value exception) {
        threw = true;
        super.threw(at, method, exception);
    }

    /** An index or a length keeps its value, so that every element stays a cell of its own. */
    @Override
    public boolean wants(Machine at) {
        Frame frame = at.top();
        for (soot.Value operand : positions(frame.code.statement(frame.position))) {
            if (operand instanceof Local local
                    && frame.registers[local.getNumber()] instanceof Term index
                    && !(index instanceof Constant)) {
                Constant value = evaluate(index);
                guards.put(new Test(Comparison.EQUAL, index, value), true);
                frame.registers[local.getNumber()] = value;
            }
        }
        return true;
    }

    private static List<? extends soot.Value> positions(Stmt statement) {
        if (statement.containsArrayRef()) {
            return List.of(statement.getArrayRef().getIndex());
        } else if (statement.containsInvokeExpr()) {
            InvokeExpr call = statement.getInvokeExpr();
            return ARRAY_METHODS.contains(call.getMethodRef().getName())
                    ? call.getArgs().stream()
                            .filter(argument -> argument.getType() instanceof IntegerType)
                            .toList()
                    : List.of();
        }
        return statement instanceof AssignStmt assignment
                        && (assignment.getRightOp() instanceof NewArrayExpr
                                || assignment.getRightOp() instanceof NewMultiArrayExpr)
                ? assignment.getRightOp().getUseBoxes().stream()
                        .map(ValueBox::getValue)
                        .toList()
                : List.of();
    }

    @Override
    public void fail(Risk risk) {
        throw new Stop();
    }

    @Override
    public void risksRejection() {
        throw new Stop();
    }

    @Override
    public Constant value(String name, NumberType type, Enclosure range) {
        if (given == step.values().size() || !step.values().get(given).name().equals(name)) {
            throw new Stop();
        }
        return step.values().get(given++).value();
    }

    @Override
    public boolean admits(Premise premise) {
        return premise.terms().stream().allMatch(Constant.class::isInstance) && super.admits(premise);
    }

    @Override
    public boolean outcome(Test test, int line) {
        boolean holds = machine()
                .path
                .outcome(new Test(test.comparison(), evaluate(test.left()), evaluate(test.right())))
                .orElseThrow(Stop::new);
        guards.put(test, holds);
        return holds;
    }

    private Constant evaluate(Term term) {
        for (Term part : Term.closure(List.of(term), values::containsKey)) {
            values.put(
                    part,
                    part instanceof Term.Op op
                            ? workspace
                                    .terms()
                                    .apply(
                                            op.operation(),
                                            op.type(),
                                            op.operands().stream()
                                                    .map(values::get)
                                                    .toList(),
                                            op.line())
                            : part);
        }
        if (values.get(term) instanceof Constant constant) {
            return constant;
        }
        throw new Stop();
    }

    @Override
    public boolean isTracing() {
        return true;
    }

    @Override
    public boolean frees(String name, Value held) {
        return false;
    }
}
