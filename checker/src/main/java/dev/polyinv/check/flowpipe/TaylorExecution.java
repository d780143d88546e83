package dev.polyinv.check.flowpipe;

import dev.polyinv.check.flowpipe.StateSet.Moment;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Takes a set of states along one branch, in Taylor models and enclosures side by side. */
final class TaylorExecution {
    /** Each value has a coefficient for each ε, so a long branch can't name all its errors. */
    private static final int MAX_SYMBOLS = 2048;

    /** A slice turns some θ into noise, which pays only if no more than this share of a guard's range is left. */
    private static final double WORTH_SLICING = 0.75;

    /** The same for a number that is nearly all one symbol, where a slice loses nothing else. */
    private static final double WORTH_TRIMMING = 0.999;

    /** Rounding leaves slivers along a guard. A slice that moves no value by this share of its size only adds noise. */
    private static final double NEGLIGIBLE = 1e-3;

    private static final Interval NOT_POSITIVE = new Interval(Double.NEGATIVE_INFINITY, 0);

    private final PreparedBranch route;
    private final IntFunction<Enclosure> bounds;
    private final Arithmetic arithmetic;
    private final Monomials monomials;
    private final TaylorValue[] values;

    /** Numbers that a guard or an assumption has confined to less than their models hold. */
    private final List<TaylorValue> confined = new ArrayList<>();

    /** The inputs have the next symbols, the same in each branch, so that they survive a join. */
    private final int inherited;

    private int symbols;

    /** @param bounds hold on the runs that are to be followed */
    TaylorExecution(
            PreparedBranch route,
            IntFunction<Enclosure> bounds,
            Arithmetic arithmetic,
            Monomials monomials,
            int symbols) {
        this.route = route;
        this.bounds = bounds;
        this.arithmetic = arithmetic;
        this.monomials = monomials;
        inherited = symbols;
        this.symbols = symbols + route.inputs().size();
        values = new TaylorValue[route.branch().body().size()];
    }

    /**
     * Holds each state that such a run has after the branch. Empty only if there is no such run.
     *
     * @param given by position, values that hold what the branch reads. Any other is known by its bounds alone
     * @param before the values of the set that the runs come from, or none
     */
    Optional<StateSet> run(Map<Integer, TaylorValue> given, List<TaylorValue> before, Moment arrival, boolean slices) {
        for (int position = 0; position < values.length; position++) {
            Instruction instruction = route.branch().body().get(position);
            if (instruction instanceof Instruction.Value value) {
                TaylorValue known = given.get(position);
                TaylorValue found = value instanceof Compute compute && (known == null || !known.isFinite())
                        ? compute(compute, bounds.apply(position))
                        : read(known, bounds.apply(position));
                if (found.isFinite()
                        && (found.model().range().intersect(found.range()).isEmpty()
                                || (known != null
                                        && known.range()
                                                .intersect(found.range())
                                                .isEmpty()))) {
                    return Optional.empty();
                }
                TaylorValue tight = tighten(found, value.type());
                if (!route.isTested(position)
                        && (tight.range().isPoint()
                                || tight.model().error() > tight.range().width())) {
                    // The enclosure says more. A guard needs the model all the same, to tell which states pass.
                    tight = TaylorValue.of(monomials, tight.enclosure());
                }
                int slot = value instanceof Input input ? route.inputs().indexOf(input.name()) : -1;
                values[position] = slot >= 0
                        ? tight.with(tight.model().naming(inherited + slot))
                        : route.isShared(position) ? tight.with(named(tight.model())) : tight;
            } else if ((instruction instanceof Guard guard && !mayPass(guard))
                    || (instruction instanceof Assume && !mayHold(route.clauses(position)))) {
                return Optional.empty();
            }
        }
        List<TaylorValue> state = new ArrayList<>();
        route.branch().results().forEach(position -> state.add(values[position]));
        for (Hoisting.Use use : route.hoisted()) {
            TaylorValue old = before.isEmpty() ? TaylorValue.of(monomials, Enclosure.ANY) : before.get(state.size());
            state.add(
                    !use.kept()
                            ? TaylorValue.of(monomials, Enclosure.ANY)
                            : use.position() >= 0 ? values[use.position()] : old);
        }
        for (int index = 0; slices && index < confined.size(); index++) {
            slice(index, state);
        }
        return Optional.of(new StateSet(arrival, monomials, state, confined, symbols));
    }

    private TaylorValue read(@Nullable TaylorValue given, Enclosure enclosure) {
        if (given == null || !given.isFinite()) {
            return TaylorValue.of(monomials, enclosure);
        }
        return new TaylorValue(
                Enclosure.of(given.range().intersect(enclosure.range()).orElse(enclosure.range())), given.model());
    }

    /** The result is the real function of the operands, to within the JVM's rounding. */
    private TaylorValue compute(Compute compute, Enclosure outer) {
        List<TaylorValue> operands = new ArrayList<>();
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
        if (operation == Operation.MULTIPLY
                && compute.operands().get(0).equals(compute.operands().get(1))) {
            enclosures.replaceAll(factor -> new Enclosure(factor.range().abs(), factor.mayBeNaN()));
        }
        Enclosure inner = Rounding.enclose(operation, compute.type(), enclosures, arithmetic);
        Enclosure result = new Enclosure(
                inner.range().intersect(outer.range()).orElse(outer.range()), inner.mayBeNaN() && outer.mayBeNaN());
        if (!finite || !result.isFinite() || inner.range().isPoint()) {
            return TaylorValue.of(monomials, result);
        }
        TaylorModel real = Expansions.of(operation, compute.type(), operands);
        return new TaylorValue(
                result, real.widen(Rounding.error(operation, compute.type(), ranges, result.range(), arithmetic)));
    }

    /** The model narrows the enclosure. */
    private TaylorValue tighten(TaylorValue value, NumberType type) {
        if (!value.isFinite()) {
            return TaylorValue.of(monomials, value.enclosure());
        }
        Interval range = Expansions.both(value.model(), value.range());
        if (type.isWhole() && Math.ceil(range.lo()) <= Math.floor(range.hi())) {
            range = new Interval(Math.ceil(range.lo()), Math.floor(range.hi()));
        }
        return new TaylorValue(Enclosure.of(range), value.model());
    }

    /** An error that has a symbol can cancel where the value's uses meet again. */
    private TaylorModel named(TaylorModel model) {
        return model.error() > 0 && model.isFinite() && symbols < MAX_SYMBOLS ? model.naming(symbols++) : model;
    }

    private boolean mayPass(Guard guard) {
        TaylorValue left = values[guard.left()];
        TaylorValue right = values[guard.right()];
        boolean equality = guard.comparison() == Comparison.EQUAL;
        if (!left.isFinite() || !right.isFinite() || (equality && !guard.outcome())) {
            return true;
        }
        TaylorValue lesser = guard.outcome() ? left : right;
        TaylorValue greater = guard.outcome() ? right : left;
        TaylorModel excess = lesser.model().minus(greater.model());
        Optional<Interval> range = excess.range().intersect(lesser.range().minus(greater.range()));
        boolean strict = guard.comparison() == (guard.outcome() ? Comparison.LESS : Comparison.LESS_OR_EQUAL);
        return range.isPresent()
                && !(strict && range.get().lo() >= 0)
                && confine(excess, range.get(), equality ? Interval.ZERO : NOT_POSITIVE);
    }

    /** Each clause is a list of numbers of which one is at most zero. */
    private boolean mayHold(List<List<TaylorEvaluator>> clauses) {
        for (List<TaylorEvaluator> clause : clauses) {
            List<TaylorValue> open = clause.stream()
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
        if (left.isPresent() && !allowed.contains(model.range())) {
            confined.add(new TaylorValue(Enclosure.of(left.get()), model));
        }
        return left.isPresent();
    }

    /**
     * A confined number has two models: its own, and its range under a new ε. Their difference holds zero, so any multiple
     * of it may be added to any model. That of least squares moves the most of a value's spread onto the new ε.
     */
    private void slice(int index, List<TaylorValue> state) {
        TaylorModel number = confined.get(index).model();
        Interval range = Expansions.both(number, confined.get(index).range());
        double square = number.dot(number) + number.error() * number.error();
        double width = number.range().width();
        double worth = 2 * Math.sqrt(square) > WORTH_TRIMMING * width ? WORTH_TRIMMING : WORTH_SLICING;
        if (!number.isFinite() || range.width() > worth * width) {
            return;
        }
        if (state.stream()
                .noneMatch(value -> Math.abs(value.model().dot(number)) / square * width
                        > NEGLIGIBLE * value.range().magnitude())) {
            return;
        }
        TaylorModel zero = named(named(number.constant(range)).minus(number));
        for (List<TaylorValue> list : List.of(state, confined)) {
            list.replaceAll(value -> {
                double multiple = value.model().dot(number) / square;
                return multiple != 0 && Double.isFinite(multiple)
                        ? value.with(value.model().combine(1, zero, multiple))
                        : value;
            });
        }
    }
}
