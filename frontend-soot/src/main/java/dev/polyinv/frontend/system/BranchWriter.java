package dev.polyinv.frontend.system;

import static java.util.Objects.requireNonNull;

import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Source;
import dev.polyinv.frontend.value.Term.State;
import dev.polyinv.frontend.value.Test;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes one step as a straight-line program: the inputs with their assumptions, the guards in order, the updates. */
final class BranchWriter {
    /** Without these bits, any long is a double. */
    private static final long LOW_BITS = 0xFFF;

    private final List<State> variables;
    private final Set<Term> unrealizable;
    private final List<Instruction> body = new ArrayList<>();
    private final Map<Term, Integer> positions = new HashMap<>();

    BranchWriter(List<State> variables, Set<Term> unrealizable) {
        this.variables = variables;
        this.unrealizable = unrealizable;
    }

    Branch write(BranchDraft step, int from, int to) {
        body.addAll(step.choices());
        Set<Premise> pending = new LinkedHashSet<>(step.premises());
        for (Premise premise : step.premises()) {
            if (pending.contains(premise)) {
                premise.terms().forEach(this::position);
                List<Premise> ready = pending.stream()
                        .filter(each -> each.terms().stream().allMatch(positions::containsKey))
                        .toList();
                ready.forEach(pending::remove);
                body.add(new Instruction.Assume(
                        ready.stream().map(this::condition).reduce(Condition.TRUE, Condition::and)));
            }
        }
        step.tests().forEach(this::guard);
        List<Integer> results = variables.stream()
                .map(variable -> position(step.updates().getOrDefault(variable, new Term.Constant(variable.type(), 0))))
                .toList();
        return new Branch(step.label(), from, to, body, results);
    }

    private Condition condition(Premise premise) {
        return premise.condition()
                .substitute(k -> Polynomial.variable(position(premise.terms().get(k))));
    }

    private void guard(Test test, Test.Outcome outcome) {
        int left = position(test.left());
        int right = position(test.right());
        // Ints have no NaN, so a negated order can be turned round, which is easier to read.
        boolean turned = !outcome.holds() && test.left().type().isWhole() && test.comparison() == Comparison.LESS;
        body.add(
                turned
                        ? new Instruction.Guard(Comparison.LESS_OR_EQUAL, right, left, true, outcome.line())
                        : new Instruction.Guard(test.comparison(), left, right, outcome.holds(), outcome.line()));
    }

    private int position(Term term) {
        for (Term part : Term.closure(List.of(term), positions::containsKey)) {
            body.add(instruction(part));
            positions.put(part, body.size() - 1);
            if (part instanceof Term.Input input) {
                assumeRange(input.range(), input.type());
            }
        }
        return requireNonNull(positions.get(term));
    }

    private void assumeRange(Enclosure range, NumberType type) {
        if (range.isFinite() && !range.equals(Enclosure.any(type))) {
            Polynomial input = Polynomial.variable(body.size() - 1);
            body.add(new Instruction.Assume(
                    Condition.between(range.range().lo(), input, range.range().hi())));
        }
    }

    private Instruction instruction(Term term) {
        if (term instanceof Term.Constant constant
                && constant.type() == NumberType.LONG
                && !constant.enclosure().range().isPoint()) {
            long low = constant.whole() & LOW_BITS;
            List<Integer> parts = List.of(position(Term.of(constant.whole() - low)), position(Term.of(low)));
            return new Instruction.Compute(Operation.ADD, NumberType.LONG, parts, 0);
        } else if (term instanceof Term.Constant constant) {
            return new Instruction.Constant(constant.type(), constant.value());
        } else if (term instanceof State variable) {
            return new Instruction.Load(variables.indexOf(variable), variable.type());
        } else if (term instanceof Term.Input input) {
            boolean realizable =
                    (input.source() == Source.GIVEN || input.source() == Source.FLAG) && !unrealizable.contains(input);
            return new Instruction.Input(input.name(), input.type(), realizable, input.line());
        }
        Term.Op op = (Term.Op) term;
        return new Instruction.Compute(
                op.operation(),
                op.type(),
                op.operands().stream().map(positions::get).toList(),
                op.line());
    }
}
