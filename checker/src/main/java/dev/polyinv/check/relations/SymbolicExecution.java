package dev.polyinv.check.relations;

import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.BranchBounds;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Follows a branch in exact polynomials. What it can't follow becomes a symbol that is known only by its range. */
public final class SymbolicExecution {
    /** The work of one instruction in one case. */
    private static final long INSTRUCTION = 25 * Work.MICROSECOND;

    /** Once a branch has this many cases, nothing more is split. */
    private static final int MAX_CASES = 16;

    private final Branch branch;
    private final BranchBounds bounds;
    private final Arithmetic arithmetic;
    private boolean maySplit;

    private SymbolicExecution(Branch branch, BranchBounds bounds, Arithmetic arithmetic) {
        this.branch = branch;
        this.bounds = bounds;
        this.arithmetic = arithmetic;
    }

    /** Cases that together cover every step that a run takes along a branch, from a state that satisfies the source. */
    public static List<SymbolicStep> of(Premises known, int index, Hypotheses source) throws UnmetObligation {
        Branch branch = known.narrowed(index);
        Optional<BranchBounds> bounds =
                BranchBounds.of(branch, Box.of(known.system().dimension(), source.box()::side), known.arithmetic());
        if (bounds.isEmpty()) {
            return List.of();
        }
        SymbolicExecution execution = new SymbolicExecution(branch, bounds.get(), known.arithmetic());
        List<SymbolicStep> cases = List.of(new SymbolicStep(branch, source.copy(), new Quotients()));
        for (int position = 0; position < branch.body().size(); position++) {
            known.spend(INSTRUCTION * cases.size());
            execution.maySplit = cases.size() < MAX_CASES;
            List<SymbolicStep> next = new ArrayList<>();
            for (SymbolicStep step : cases) {
                next.addAll(execution.visit(step, position));
            }
            cases = next;
        }
        return cases.stream().filter(step -> !step.known().isEmpty()).toList();
    }

    private List<SymbolicStep> visit(SymbolicStep step, int position) {
        Instruction instruction = branch.body().get(position);
        boolean finite = instruction.operands().stream().allMatch(step::isFinite);
        if (instruction instanceof Guard guard && finite) {
            return guard(step, guard);
        } else if (instruction instanceof Assume assume) {
            for (Inequality assumed : assume.condition().conjuncts()) {
                step.evaluate(assumed.excess().negate(), k -> k)
                        .ifPresent(slack -> assume(step, slack, assumed.strict()));
            }
        } else if (instruction instanceof Compute compute && finite) {
            List<Enclosure> operands = compute.operands().stream()
                    .map(k -> Enclosure.of(step.range(k)))
                    .toList();
            Enclosure enclosure =
                    meet(position, Rounding.enclose(compute.operation(), compute.type(), operands, arithmetic));
            if (compute.type().isWhole()) {
                return whole(step, position, compute, enclosure.range());
            } else if (enclosure.isFinite()) {
                fractional(step, position, compute, enclosure.range());
            }
        } else if (instruction instanceof Instruction.Value
                && bounds.at(position).isFinite()) {
            Interval range = bounds.at(position).range();
            if (instruction instanceof Load load) {
                step.known().limit(load.variable(), range);
                step.set(position, new Estimate(Polynomial.variable(load.variable()), 0, range));
                if (load.type().isWhole()) {
                    step.setResidue(position, step.known().residue(load.variable()), range);
                }
            } else if (range.isPoint()) {
                step.set(position, Estimate.constant(Rational.of(range.lo())));
            } else {
                step.setUnknown(position, range);
            }
        }
        return List.of(step);
    }

    private Enclosure meet(int position, Enclosure other) {
        Enclosure own = bounds.at(position);
        return new Enclosure(
                own.range().intersect(other.range()).orElse(own.range()), own.mayBeNaN() && other.mayBeNaN());
    }

    /** Both operands are finite, so a comparison that is false is the opposite comparison. */
    private List<SymbolicStep> guard(SymbolicStep step, Guard guard) {
        Estimate rise = rise(step, guard);
        if (guard.comparison() != Comparison.EQUAL) {
            assume(
                    step,
                    guard.outcome() ? rise : rise.negate(),
                    guard.outcome() == (guard.comparison() == Comparison.LESS));
        } else if (guard.outcome() && rise.error() == 0) {
            step.tested().add(rise.polynomial());
            step.known().assumeZero(rise.polynomial());
        } else if (!guard.outcome()
                && maySplit
                && step.known().unit(rise.polynomial()).isPresent()) {
            return split(step, List.of(each -> assume(each, rise, true), each -> assume(each, rise.negate(), true)));
        }
        return List.of(step);
    }

    /** The right operand less the left. For a test of equality, any small number that is congruent to that will do. */
    private Estimate rise(SymbolicStep step, Guard guard) {
        if (guard.comparison() == Comparison.EQUAL
                && branch.typeAt(guard.left()).isWhole()
                && branch.typeAt(guard.left()) == branch.typeAt(guard.right())) {
            Polynomial residue = step.residue(guard.right())
                    .polynomial()
                    .minus(step.residue(guard.left()).polynomial());
            Interval range = residue.range(step.known().box());
            if (range.magnitude() < Integer.MAX_VALUE) {
                return new Estimate(residue, 0, range);
            }
        }
        return step.value(guard.right()).plus(step.value(guard.left()).negate());
    }

    /** A number is at least zero, or above it. */
    private static void assume(SymbolicStep step, Estimate number, boolean strict) {
        if (!Double.isFinite(number.error())) {
            return;
        }
        Polynomial slack = number.polynomial().plus(number.error());
        step.tested().add(number.polynomial());
        step.known().assumeNonNegative(slack, strict);
        if (slack.variables().size() > 1 && step.known().isPlainlyWhole(slack)) {
            step.known().noticeEquality(slack, strict);
        }
    }

    /** Every point must be in one of the cases. */
    private static List<SymbolicStep> split(SymbolicStep step, List<Consumer<SymbolicStep>> cases) {
        List<SymbolicStep> steps = new ArrayList<>();
        for (Consumer<SymbolicStep> narrow : cases) {
            SymbolicStep copy = step.copy();
            narrow.accept(copy);
            if (!copy.known().isEmpty()) {
                steps.add(copy);
            }
        }
        return steps;
    }

    private List<SymbolicStep> whole(SymbolicStep step, int position, Compute compute, Interval range) {
        int first = compute.operands().get(0);
        int second = compute.operands().get(compute.operands().size() - 1);
        Operation operation = compute.operation();
        switch (operation) {
            case ADD, SUBTRACT, MULTIPLY, NEGATE -> {
                Optional<Estimate> residue = ring(operation, step.residue(first), step.residue(second));
                if (residue.isPresent()) {
                    step.setResidue(position, residue.get().polynomial(), range);
                    return List.of(step);
                }
            }
            case RESIZE -> {
                Estimate operand = compute.type() == NumberType.INT ? step.residue(first) : step.value(first);
                step.setResidue(position, operand.polynomial(), range);
                return List.of(step);
            }
            case CONVERT -> {
                Estimate operand = step.value(first);
                if (operand.error() == 0
                        && operand.range().magnitude() < compute.type().range().hi()
                        && step.known().isPlainlyWhole(operand.polynomial())) {
                    step.setResidue(position, operand.polynomial(), range);
                    return List.of(step);
                }
            }
            case UNSIGNED_SHIFT_RIGHT -> {
                // A residue from 0 up to the modulus is the operand, read without a sign.
                Polynomial bits = step.residue(first).polynomial();
                Interval unsigned = step.known().range(bits);
                Interval count = step.range(second);
                if (count.isPoint()
                        && count.lo() > 0
                        && count.lo() < compute.type().bits()
                        && unsigned.lo() >= 0
                        && unsigned.hi() < Math.scalb(1.0, compute.type().bits())) {
                    Estimate divisor = Estimate.constant(Rational.of(Math.scalb(1.0, (int) count.lo())));
                    divide(
                            step,
                            position,
                            Operation.FLOOR_DIVIDE,
                            new Estimate(bits, 0, unsigned),
                            divisor,
                            false,
                            range);
                    return List.of(step);
                }
            }
            case SATURATED_ADD, SATURATED_SUBTRACT, SATURATED_MULTIPLY -> {
                Optional<Estimate> ideal = ring(operation.wrapping(), step.value(first), step.value(second));
                if (ideal.isPresent() && maySplit) {
                    return saturate(step, position, ideal.get(), range);
                }
            }
            case MIN, MAX, ABS -> {
                if (maySplit) {
                    Estimate a = step.value(first);
                    Estimate b = operation == Operation.ABS ? a.negate() : step.value(second);
                    Estimate lead = operation == Operation.MIN ? b.plus(a.negate()) : a.plus(b.negate());
                    return split(
                            step,
                            List.of(
                                    each -> choose(each, lead, false, position, a, range),
                                    each -> choose(each, lead.negate(), true, position, b, range)));
                }
            }
            case DIVIDE, REMAINDER, FLOOR_DIVIDE, FLOOR_MOD -> {
                Estimate a = step.value(first);
                Estimate b = step.value(second);
                boolean truncates = operation == Operation.DIVIDE || operation == Operation.REMAINDER;
                if (b.range().lo() >= 1 && (!truncates || step.known().showsNonNegative(a.polynomial()))) {
                    divide(step, position, operation, a, b, false, range);
                    return List.of(step);
                } else if (b.range().lo() >= 1 && maySplit) {
                    return split(
                            step,
                            List.of(
                                    each -> {
                                        assume(each, a, false);
                                        divide(each, position, operation, a, b, false, range);
                                    },
                                    each -> {
                                        assume(each, a.negate(), true);
                                        divide(each, position, operation, a, b, true, range);
                                    }));
                }
            }
            default -> {}
        }
        step.setUnknown(position, range);
        return List.of(step);
    }

    /** Where the lead isn't negative, the value is congruent to the chosen number. */
    private static void choose(
            SymbolicStep step, Estimate lead, boolean strict, int position, Estimate chosen, Interval range) {
        assume(step, lead, strict);
        step.setResidue(position, chosen.polynomial(), range);
    }

    private List<SymbolicStep> saturate(SymbolicStep step, int position, Estimate ideal, Interval range) {
        Estimate top = Estimate.constant(SymbolicStep.greatest(branch.typeAt(position)));
        Estimate bottom =
                Estimate.constant(Rational.of(branch.typeAt(position).range().lo()));
        Estimate headroom = top.plus(ideal.negate());
        Estimate height = ideal.plus(bottom.negate());
        return split(
                step,
                List.of(
                        each -> {
                            assume(each, headroom, false);
                            choose(each, height, false, position, ideal, range);
                        },
                        each -> choose(each, headroom.negate(), true, position, top, range),
                        each -> choose(each, height.negate(), true, position, bottom, range)));
    }

    /** Truncation rounds a negative quotient as its mirror image is rounded down. */
    private static void divide(
            SymbolicStep step,
            int position,
            Operation operation,
            Estimate a,
            Estimate b,
            boolean mirrored,
            Interval range) {
        Quotients.Division division = step.quotients().floor(step.known(), mirrored ? a.negate() : a, b);
        Polynomial result = operation == Operation.DIVIDE || operation == Operation.FLOOR_DIVIDE
                ? division.quotient()
                : division.remainder();
        step.setResidue(position, mirrored ? result.negate() : result, range);
    }

    private static Optional<Estimate> ring(Operation operation, Estimate a, Estimate b) {
        return switch (operation) {
            case ADD -> Optional.of(a.plus(b));
            case SUBTRACT -> Optional.of(a.plus(b.negate()));
            case NEGATE -> Optional.of(a.negate());
            case CONVERT, FROM_LONG -> Optional.of(a);
            case MULTIPLY ->
                Estimate.canMultiply(a.polynomial(), b.polynomial()) ? Optional.of(a.times(b)) : Optional.empty();
            case DIVIDE ->
                b.range().isPoint() && b.range().lo() != 0
                        ? Optional.of(a.times(Estimate.constant(
                                Rational.ONE.dividedBy(Rational.of(b.range().lo())))))
                        : Optional.empty();
            default -> Optional.empty();
        };
    }

    /** A finite float or double, from finite operands. */
    private void fractional(SymbolicStep step, int position, Compute compute, Interval range) {
        NumberType type = compute.type();
        Estimate a = step.value(compute.operands().get(0));
        Estimate b = step.value(compute.operands().get(compute.operands().size() - 1));
        Optional<Estimate> real = ring(compute.operation(), a, b);
        if (real.isPresent()) {
            List<Interval> operands =
                    compute.operands().stream().map(step::range).toList();
            // The type holds each multiple of its spacing at the result's size, up to that size.
            Rational spacing = Rational.of(Math.min(type.spacing(range.magnitude()), Double.MAX_VALUE));
            boolean held = real.get().error() == 0
                    && step.known().isPlainlyWhole(real.get().polynomial().times(Rational.ONE.dividedBy(spacing)));
            double rounding = held ? 0 : Rounding.error(compute.operation(), type, operands, range, arithmetic);
            if (Double.isFinite(2 * (rounding + real.get().error()))) {
                step.setRounded(position, real.get(), rounding, range);
                return;
            }
        } else if (compute.operation() == Operation.DIVIDE && b.range().lo() > 0) {
            Interval ratio = Quotients.ratio(step.known(), a, b);
            Interval rounded = new Interval(type.floor(ratio.lo()), type.ceiling(ratio.hi()));
            step.setUnknown(position, rounded.intersect(range).orElse(range));
            return;
        }
        step.setUnknown(position, range);
    }
}
