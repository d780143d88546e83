package dev.polyinv.check.flowpipe;

import dev.polyinv.check.flowpipe.StateSet.Moment;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes a set of states along one branch, in Taylor models and enclosures side by side. */
final class Execution {
    /** Each value has a coefficient for each ε, so a long branch can't name all its errors. */
    private static final int MAX_SYMBOLS = 2048;

    /** A slice turns some θ into noise, which pays only if no more than this share of a guard's range is left. */
    private static final double WORTH_SLICING = 0.75;

    private static final Interval NOT_POSITIVE = new Interval(Double.NEGATIVE_INFINITY, 0);

    private final Route route;
    private final BranchBounds bounds;
    private final Arithmetic arithmetic;
    private final Monomials monomials;
    private final Value[] values;

    /** Numbers that a guard or an assumption has confined to less than their models hold. */
    private final List<Value> confined = new ArrayList<>();

    private int symbols;

    /** @param bounds hold on the runs that are to be followed */
    Execution(Route route, BranchBounds bounds, Arithmetic arithmetic, Monomials monomials, int symbols) {
        this.route = route;
        this.bounds = bounds;
        this.arithmetic = arithmetic;
        this.monomials = monomials;
        this.symbols = symbols;
        values = new Value[route.branch().body().size()];
    }

    /**
     * Holds each state that such a run has after the branch. Empty only if there is no such run.
     *
     * @param given by position, values that hold what the branch reads. Any other is known by its bounds alone
     */
    Optional<StateSet> run(Map<Integer, Value> given, Moment arrival, boolean slices) {
        for (int position = 0; position < values.length; position++) {
            Instruction instruction = route.branch().body().get(position);
            if (instruction instanceof Instruction.Value value) {
                Value found = value instanceof Compute compute
                        ? compute(compute, bounds.at(position))
                        : read(given.get(position), bounds.at(position));
                Value tight = tighten(found, value.type());
                values[position] = route.isShared(position) ? tight.with(named(tight.model())) : tight;
            } else if ((instruction instanceof Guard guard && !mayPass(guard))
                    || (instruction instanceof Assume && !mayHold(route.clauses(position)))) {
                return Optional.empty();
            }
        }
        List<Value> state = new ArrayList<>();
        route.branch().results().forEach(position -> state.add(values[position]));
        for (int index = 0; slices && index < confined.size(); index++) {
            slice(index, state);
        }
        return Optional.of(new StateSet(arrival, monomials, state, symbols));
    }

    private Value read(@Nullable Value given, Enclosure enclosure) {
        return given == null ? Value.of(monomials, enclosure) : new Value(enclosure, given.model());
    }

    /** The result is the real function of the operands, to within the JVM's rounding. */
    private Value compute(Compute compute, Enclosure outer) {
        List<Value> operands = new ArrayList<>();
        List<Enclosure> enclosures = new ArrayList<>();
        List<Interval> ranges = new ArrayList<>();
        boolean finite = true;
        for (int position : compute.operands()) {
            operands.add(values[position]);
            enclosures.add(values[position].enclosure());
            ranges.add(values[position].range());
            finite &= values[position].isFinite();
        }
        Operation operation = compute.operation();
        Enclosure inner = Rounding.enclose(operation, compute.type(), enclosures, arithmetic);
        Enclosure result = new Enclosure(
                inner.range().intersect(outer.range()).orElse(outer.range()), inner.mayBeNaN() && outer.mayBeNaN());
        if (!finite || !result.isFinite() || result.range().isPoint()) {
            return Value.of(monomials, result);
        }
        TaylorModel real = Expansions.of(operation, compute.type(), operands);
        return new Value(
                result, real.widen(Rounding.error(operation, compute.type(), ranges, result.range(), arithmetic)));
    }

    /** The model narrows the enclosure. Where it says much less than the enclosure, that takes its place. */
    private Value tighten(Value value, NumberType type) {
        if (!value.isFinite()) {
            return Value.of(monomials, value.enclosure());
        }
        Interval range = Expansions.both(value.model(), value.range());
        if (type.isWhole() && Math.ceil(range.lo()) <= Math.floor(range.hi())) {
            range = new Interval(Math.ceil(range.lo()), Math.floor(range.hi()));
        }
        Enclosure enclosure = Enclosure.of(range);
        return range.isPoint() || value.model().error() > range.width()
                ? Value.of(monomials, enclosure)
                : new Value(enclosure, value.model());
    }

    /** An error that has a symbol can cancel where the value's uses meet again. */
    private TaylorModel named(TaylorModel model) {
        return model.error() > 0 && model.isFinite() && symbols < MAX_SYMBOLS ? model.naming(symbols++) : model;
    }

    private boolean mayPass(Guard guard) {
        Value left = values[guard.left()];
        Value right = values[guard.right()];
        boolean equality = guard.comparison() == Comparison.EQUAL;
        if (!left.isFinite() || !right.isFinite() || (equality && !guard.outcome())) {
            return true;
        }
        Value lesser = guard.outcome() ? left : right;
        Value greater = guard.outcome() ? right : left;
        TaylorModel excess = lesser.model().minus(greater.model());
        Interval range = Expansions.both(excess, lesser.range().minus(greater.range()));
        boolean strict = guard.comparison() == (guard.outcome() ? Comparison.LESS : Comparison.LESS_OR_EQUAL);
        return !(strict && range.lo() >= 0) && confine(excess, range, equality ? Interval.ZERO : NOT_POSITIVE);
    }

    /** Each clause is a list of numbers of which one is at most zero. */
    private boolean mayHold(List<List<Formula>> clauses) {
        for (List<Formula> clause : clauses) {
            List<Value> open = clause.stream()
                    .map(formula -> formula.at(monomials, position -> values[position]))
                    .filter(excess -> excess.range().lo() <= 0)
                    .toList();
            if (open.isEmpty()) {
                return false;
            } else if (open.size() == 1 && open.get(0).isFinite()) {
                confine(open.get(0).model(), open.get(0).range(), NOT_POSITIVE);
            }
        }
        return true;
    }

    /** Notes that a number of this range is among the allowed. False only if it can't be. */
    private boolean confine(TaylorModel model, Interval range, Interval allowed) {
        Optional<Interval> left = range.intersect(allowed);
        if (left.isPresent() && !allowed.contains(range)) {
            confined.add(new Value(Enclosure.of(left.get()), model));
        }
        return left.isPresent();
    }

    /**
     * A confined number has two models: its own, and its range under a new ε. Their difference holds zero, so any multiple
     * of it may be added to any model. That of least squares moves the most of a value's spread onto the new ε.
     */
    private void slice(int index, List<Value> state) {
        TaylorModel number = confined.get(index).model();
        Interval range = Expansions.both(number, confined.get(index).range());
        double square = number.dot(number) + number.error() * number.error();
        if (!number.isFinite() || range.width() > WORTH_SLICING * number.range().width()) {
            return;
        }
        TaylorModel zero = named(named(number.constant(range)).minus(number));
        for (List<Value> list : List.of(state, confined)) {
            list.replaceAll(value -> {
                double multiple = value.model().dot(number) / square;
                return multiple != 0 && Double.isFinite(multiple)
                        ? value.with(value.model().combine(1, zero, multiple))
                        : value;
            });
        }
    }
}
