package dev.polyinv.transition;

import com.google.common.math.IntMath;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.Elementary;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.model.Instruction.Value;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.Transition.Extra;
import dev.polyinv.transition.Transition.Update;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows one case of a branch, and gives each finite value a polynomial and a bound on its distance from it. A value
 * that may be infinite or NaN gets none, and a guard on it says nothing. A finite value with no polynomial of a useful
 * size becomes a variable of its own.
 */
final class Polynomials {
    /** The work for each term of a value's polynomial, and each of its factors. */
    private static final long TERM = 5 * Work.MICROSECOND;

    /** Past these sizes a product's factors become variables, so that repeated squaring can't exhaust memory. */
    private static final int MAX_DEGREE = 16;

    private static final int MAX_TERMS = 4096;

    private final Branch branch;
    private final BranchBounds bounds;
    private final Arithmetic arithmetic;
    private final Detail detail;
    private final TransitionDomain domain;
    private final Map<Integer, PolynomialModel> forms = new HashMap<>();
    private final Map<Integer, PolynomialModel> reciprocals = new HashMap<>();
    private final WholeForms wholeForms;

    Polynomials(Branch branch, Box states, BranchBounds bounds, Arithmetic arithmetic, Detail detail) {
        this.branch = branch;
        this.bounds = bounds;
        this.arithmetic = arithmetic;
        this.detail = detail;
        this.domain = new TransitionDomain(states);
        this.wholeForms = new WholeForms(branch, bounds, domain, this::form, detail.exact());
    }

    /** Empty only if no run takes this case of the original branch. Values that the time doesn't reach get no polynomial. */
    Optional<Transition> transition(Branch original, Work work) {
        for (int position = 0; position < branch.body().size() && !work.isExhausted(); position++) {
            Instruction instruction = branch.body().get(position);
            if (instruction instanceof Value value && bounds.at(position).isFinite()) {
                forms.put(position, formOf(position, value).within(range(position)));
                Polynomial made = form(position).polynomial();
                work.spend(TERM * (1 + (long) made.terms().size() * Math.max(1, made.degree())));
            } else if (instruction instanceof Guard guard && haveForms(guard.operands())) {
                require(guard);
            } else if (instruction instanceof Assume assume) {
                assume.condition().conjuncts().forEach(this::require);
            }
        }
        return domain.box(work)
                .flatMap(box -> updates(box)
                        .map(updates ->
                                new Transition(original, box, domain.extras(), domain.hypothesesOn(box), updates)));
    }

    private Optional<List<Update>> updates(Box box) {
        List<Update> updates = new ArrayList<>();
        for (int position : branch.results()) {
            PolynomialModel form = forms.get(position);
            if (form == null) {
                updates.add(new Update(
                        Polynomial.ZERO,
                        Double.POSITIVE_INFINITY,
                        bounds.at(position).asSide()));
                continue;
            }
            Optional<Interval> range = WholeForms.values(
                            branch.typeAt(position),
                            form.polynomial().range(box).widen(form.error()))
                    .flatMap(range(position)::intersect);
            if (range.isEmpty()) {
                return Optional.empty();
            }
            updates.add(new Update(form.polynomial(), form.error(), range.get()));
        }
        return Optional.of(updates);
    }

    /** Both operands are finite, so a comparison that is false is the opposite comparison. */
    private void require(Guard guard) {
        PolynomialModel rise = form(guard.right()).minus(form(guard.left()));
        if (guard.comparison() != Comparison.EQUAL) {
            boolean strict = guard.outcome() == (guard.comparison() == Comparison.LESS);
            boolean whole =
                    guard.operands().stream().allMatch(k -> branch.typeAt(k).isWhole());
            domain.requireNonNegative(
                    (guard.outcome() ? rise : rise.negate()).minus(PolynomialModel.constant(strict && whole ? 1 : 0)));
        } else if (guard.outcome()) {
            domain.requireZero(rise);
        }
    }

    private void require(Inequality assumed) {
        if (!haveForms(assumed.excess().variables().asList())) {
            return;
        }
        PolynomialModel excess = PolynomialModel.constant(0);
        for (Map.Entry<Monomial, Rational> term : assumed.excess().terms().entrySet()) {
            PolynomialModel product = PolynomialModel.constant(term.getValue());
            for (int i = 0; i < term.getKey().degree(); i++) {
                PolynomialModel factor = form(term.getKey().factor(i));
                if (tooLarge(product, factor)) {
                    return;
                }
                product = product.times(factor);
            }
            excess = excess.plus(product);
        }
        domain.requireNonNegative(excess.negate());
    }

    private PolynomialModel formOf(int position, Value value) {
        Interval range = range(position);
        if (value instanceof Load load) {
            return domain.state(load.variable(), range);
        }
        if (value instanceof Input input) {
            return domain.extra(new Extra(input.name(), position, true), range);
        }
        if (value instanceof Compute compute
                && (!range.isPoint() || tiesOperands(compute))
                && haveForms(compute.operands())) {
            PolynomialModel whole = compute.type().isWhole() ? wholeForms.of(position, compute) : null;
            if (whole != null && Double.isFinite(whole.error())) {
                return whole;
            }
            double rounding =
                    Rounding.error(compute.operation(), compute.type(), operandRanges(compute), range, arithmetic);
            PolynomialModel real = Double.isFinite(rounding) ? realResult(position, compute) : null;
            if (real != null && Double.isFinite(real.blur(rounding).error())) {
                return real.blur(rounding);
            }
        }
        return ownVariable(position, range);
    }

    /** A difference that guards fix at one value still says how its operands lie to each other. */
    private boolean tiesOperands(Compute compute) {
        return detail.lifted()
                && compute.operation() == Operation.SUBTRACT
                && operandRanges(compute).stream().noneMatch(Interval::isPoint);
    }

    /** The real function of the computed operands. */
    private @Nullable PolynomialModel realResult(int position, Compute compute) {
        int first = compute.operands().get(0);
        int second = compute.operands().get(Math.min(1, compute.operands().size() - 1));
        PolynomialModel a = form(first);
        return switch (compute.operation().wrapping()) {
            case ADD -> a.plus(form(second));
            case SUBTRACT -> a.minus(form(second));
            case MULTIPLY -> product(first, second);
            case FMA -> product(first, second).plus(form(compute.operands().get(2)));
            case DIVIDE, FLOOR_DIVIDE -> quotient(position, first, second);
            case CONVERT, FROM_LONG, RESIZE -> a;
            case NEGATE -> a.negate();
            case ABS -> range(first).lo() >= 0 ? a : range(first).hi() <= 0 ? a.negate() : null;
            case MIN, MAX -> extreme(position, compute.operation(), first, second);

            case REMAINDER -> range(first).magnitude() < range(second).abs().lo() ? a : null;
            case FLOOR -> a.plus(PolynomialModel.constant(-0.5)).blur(0.5);
            case CEIL -> a.plus(PolynomialModel.constant(0.5)).blur(0.5);
            case RINT -> a.blur(0.5);
            case SQRT -> squareRoot(position, first);
            case POW ->
                Operation.isSmallPower(range(second))
                        ? power(first, (int) range(second).lo())
                        : null;
            case HYPOT -> length(position, first, second);
            case SCALB ->
                range(second).isPoint() && range(second).magnitude() <= Double.MAX_EXPONENT
                        ? a.times(PolynomialModel.constant(
                                Math.scalb(1.0, (int) range(second).lo())))
                        : null;
            default ->
                compute.operation()
                        .elementary()
                        .map(function -> detail.lifted() && detail.order() == 1
                                ? inSector(position, function, first)
                                : fitted(function, first))
                        .orElse(null);
        };
    }

    private PolynomialModel product(int first, int second) {
        if (tooLarge(form(first), form(second))) {
            rename(first);
            rename(second);
        }
        return form(first).times(form(second));
    }

    private PolynomialModel power(int base, int exponent) {
        if (tooLarge(form(base), exponent)) {
            rename(base);
        }
        PolynomialModel power = PolynomialModel.constant(1);
        for (int i = 0; i < exponent; i++) {
            power = power.times(form(base));
        }
        return power;
    }

    /** a / b = a r, where r is a new variable with r b = 1. Divisions by one value share it. */
    private @Nullable PolynomialModel quotient(int position, int dividend, int divisor) {
        Interval inverse = Interval.ONE.dividedBy(range(divisor));
        if (!inverse.isBounded()) {
            return null;
        }
        if (range(divisor).isPoint()) {
            return form(dividend)
                    .times(PolynomialModel.constant(
                            Rational.ONE.dividedBy(Rational.of(range(divisor).lo()))));
        }
        PolynomialModel reciprocal =
                reciprocals.computeIfAbsent(divisor, unused -> reciprocal(position, divisor, inverse));
        if (tooLarge(form(dividend), reciprocal)) {
            rename(dividend);
        }
        return form(dividend).times(reciprocal);
    }

    /** Lifted, r is the reciprocal of the divisor's polynomial P, so rP is exactly 1, and |1/b - r| = |b - P| |r| / |b|. */
    private PolynomialModel reciprocal(int position, int divisor, Interval inverse) {
        Extra extra = new Extra("reciprocal#" + position, position, false);
        PolynomialModel b = form(divisor);
        Interval values = range(divisor).widen(b.error());
        Interval inverses = Interval.ONE.dividedBy(values);
        boolean exact = detail.lifted() && inverses.isBounded();
        PolynomialModel r = domain.extra(extra, exact ? inverses : inverse);
        domain.requireZero(r.times(exact ? new PolynomialModel(b.polynomial(), 0, values.magnitude()) : b)
                .minus(PolynomialModel.constant(1)));
        return exact ? r.blur(inverses.times(inverse).times(b.error()).magnitude()) : r;
    }

    /** A new variable z >= 0 with z² = a. */
    private @Nullable PolynomialModel squareRoot(int position, int operand) {
        if (range(operand).lo() < 0) {
            return null;
        }
        PolynomialModel root = domain.extra(
                new Extra("root#" + position, position, false), range(operand).sqrt());
        domain.requireZero(root.times(root).minus(form(operand)));
        return root;
    }

    /** A new variable z >= 0 with z² = a² + b². */
    private @Nullable PolynomialModel length(int position, int first, int second) {
        Interval lengths = Operation.HYPOT.realRange(List.of(range(first), range(second)));
        if (!lengths.isBounded()) {
            return null;
        }
        PolynomialModel length = domain.extra(new Extra("root#" + position, position, false), lengths);
        domain.requireZero(length.times(length).minus(product(first, first)).minus(product(second, second)));
        return length;
    }

    private PolynomialModel extreme(int position, Operation operation, int first, int second) {
        boolean least = operation == Operation.MIN;
        Optional<Integer> smaller = Transitions.smallerOf(branch, bounds, first, second);
        if (smaller.isPresent()) {
            return form((smaller.get() == first) == least ? first : second);
        }
        PolynomialModel extreme = ownVariable(position, range(position));
        PolynomialModel toFirst = form(first).minus(extreme);
        PolynomialModel toSecond = form(second).minus(extreme);
        domain.requireNonNegative(least ? toFirst : toFirst.negate());
        domain.requireNonNegative(least ? toSecond : toSecond.negate());
        if (detail.lifted() && !tooLarge(toFirst, toSecond)) {
            domain.requireZero(toFirst.times(toSecond));
        }
        return extreme;
    }

    /** |f(a) - Q(T)| <= |f(a) - Q(t)| + |Q'| |t - T|, where t is the scaled operand and T its polynomial. */
    private @Nullable PolynomialModel fitted(Elementary function, int operand) {
        Interval values = function.range(range(operand));
        if (detail.order() == 0 || !values.isBounded()) {
            return null;
        }
        if (range(operand).isPoint()) {
            return PolynomialModel.constant(values.midpoint()).blur(values.radius());
        }
        Fit fit = new Fit(function, range(operand), detail.order());
        double fitError = fit.error();
        if (!(fitError < values.radius())) {
            return null;
        }
        if (tooLarge(form(operand), fit.degree())) {
            rename(operand);
        }
        PolynomialModel t = form(operand)
                .minus(PolynomialModel.constant(fit.centre()))
                .times(PolynomialModel.constant(fit.scale()));
        Polynomial composed = Polynomial.ZERO;
        for (int power = fit.degree(); power >= 0; power--) {
            composed = composed.times(t.polynomial()).plus(fit.coefficient(power));
        }
        double carried = Directed.multiplyUp(fit.steepest(Directed.addUp(1, t.error())), t.error());
        return new PolynomialModel(composed, Directed.addUp(fitError, carried), values.magnitude());
    }

    /**
     * f(a) is a line in a, plus a new variable for the rest. And f(a) - f(c) = s (a - c) for a slope s of a chord from
     * c, so it lies between the lines through c with the least and the greatest of these slopes.
     */
    private @Nullable PolynomialModel inSector(int position, Elementary function, int operand) {
        Interval range = range(operand).intersect(domain.range(form(operand))).orElse(range(operand));
        Interval values = function.range(range);
        if (range.isPoint() || !values.isBounded() || tooLarge(form(operand), 2)) {
            return fitted(function, operand);
        }
        PolynomialModel a = form(operand).within(range);
        Fit line = new Fit(function, range, 1);
        double rest = line.error();
        if (!Double.isFinite(rest)) {
            return null;
        }
        PolynomialModel value = a.minus(PolynomialModel.constant(line.centre()))
                .times(PolynomialModel.constant(line.scale()))
                .times(PolynomialModel.constant(line.degree() == 0 ? 0 : line.coefficient(1)))
                .plus(PolynomialModel.constant(line.coefficient(0)))
                .plus(domain.extra(new Extra("rest#" + position, position, false), Interval.symmetric(rest)))
                .within(values);
        double anchor = range.contains(0) ? 0 : range.midpoint();
        Interval slopes = Chords.slopes(function, anchor, range);
        if (slopes.isBounded()) {
            Interval there = function.range(Interval.point(anchor));
            PolynomialModel rise =
                    value.minus(PolynomialModel.constant(there.midpoint()).blur(there.radius()));
            PolynomialModel run = a.minus(PolynomialModel.constant(anchor));
            domain.requireNonNegative(rise.minus(run.times(PolynomialModel.constant(slopes.lo())))
                    .times(run.times(PolynomialModel.constant(slopes.hi())).minus(rise)));
        }
        return value;
    }

    private static boolean tooLarge(PolynomialModel left, PolynomialModel right) {
        Polynomial p = left.polynomial();
        Polynomial q = right.polynomial();
        return p.degree() + q.degree() > MAX_DEGREE
                || (long) p.terms().size() * q.terms().size() > MAX_TERMS;
    }

    private static boolean tooLarge(PolynomialModel base, int exponent) {
        Polynomial p = base.polynomial();
        // A power of n terms and a constant has at most C(n + exponent, exponent) terms.
        return p.degree() * exponent > MAX_DEGREE
                || IntMath.binomial(p.terms().size() + exponent, exponent) > MAX_TERMS;
    }

    /** From here on a value is a variable of its own, tied to its old polynomial by hypotheses. */
    private void rename(int position) {
        PolynomialModel old = form(position);
        if (old.polynomial().degree() > 1 || old.polynomial().terms().size() > 1) {
            PolynomialModel renamed = ownVariable(position, range(position));
            domain.requireZero(renamed.minus(old));
            forms.put(position, renamed);
        }
    }

    private PolynomialModel ownVariable(int position, Interval range) {
        String name = branch.body().get(position) instanceof Compute compute
                ? compute.operation().name().toLowerCase(Locale.ROOT)
                : "value";
        return domain.extra(new Extra(name + "#" + position, position, false), range);
    }

    private boolean haveForms(List<Integer> positions) {
        return forms.keySet().containsAll(positions);
    }

    private PolynomialModel form(int position) {
        return Objects.requireNonNull(forms.get(position));
    }

    private Interval range(int position) {
        return bounds.at(position).range();
    }

    private List<Interval> operandRanges(Compute compute) {
        return compute.operands().stream().map(this::range).toList();
    }
}
