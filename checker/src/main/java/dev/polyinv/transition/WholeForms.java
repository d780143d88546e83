package dev.polyinv.transition;

import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Rounding;
import dev.polyinv.model.WholeNumbers;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.transition.Transition.Extra;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The forms of quotients, remainders and shifts of whole numbers. All rest on a = qb + r. */
final class WholeForms {
    /** A division that rounds down, or towards zero. The operands are positions. */
    private record Division(int dividend, int divisor, Operation remainder) {}

    private final Branch branch;
    private final BranchBounds bounds;
    private final TransitionDomain domain;
    private final IntFunction<PolynomialModel> forms;
    private final boolean exact;
    private final Map<Division, PolynomialModel> remainders = new HashMap<>();

    WholeForms(
            Branch branch,
            BranchBounds bounds,
            TransitionDomain domain,
            IntFunction<PolynomialModel> forms,
            boolean exact) {
        this.exact = exact;
        this.branch = branch;
        this.bounds = bounds;
        this.domain = domain;
        this.forms = forms;
    }

    /** Holds the values of a type that lie in a range. Empty only if there is none. */
    static Optional<Interval> values(NumberType type, Interval range) {
        if (!type.isWhole()) {
            return Optional.of(range);
        }
        double lo = Math.ceil(range.lo());
        return lo <= range.hi() ? Optional.of(new Interval(lo, Math.floor(range.hi()))) : Optional.empty();
    }

    /** Null if the operation has no form of this kind. Its operands must have forms. */
    @Nullable
    PolynomialModel of(int position, Compute compute) {
        int a = compute.operands().get(0);
        int b = compute.operands().get(compute.operands().size() - 1);
        Operation operation = compute.operation();
        if (operation == Operation.CONVERT) {
            return fits(compute.type(), range(a)) ? truncated(position, a) : null;
        } else if (operation == Operation.SHIFT_RIGHT) {
            return shifted(position, compute.type(), a, b);
        } else if (!operation.divides()
                || range(b).contains(0)
                || WholeNumbers.mayOverflow(operation, compute.type(), List.of(range(a), range(b)))) {
            return null;
        }
        boolean floors = operation == Operation.FLOOR_DIVIDE || operation == Operation.FLOOR_MOD;
        Division division = new Division(a, b, floors ? Operation.FLOOR_MOD : Operation.REMAINDER);
        return operation == division.remainder
                ? remainder(position, division, compute.type())
                : quotient(position, division, compute.type());
    }

    /** A cast moves a number towards zero, by less than 1. */
    private @Nullable PolynomialModel truncated(int position, int operand) {
        Interval range = range(operand);
        if (isRounded(operand)) {
            return forms.apply(operand);
        } else if (!exact || (range.lo() < 0 && range.hi() > 0)) {
            return null;
        }
        Interval fractions = range.lo() >= 0 ? new Interval(0, 1) : new Interval(-1, 0);
        return forms.apply(operand).minus(domain.extra(new Extra("fraction#" + position, position, false), fractions));
    }

    private boolean isRounded(int position) {
        return branch.body().get(position) instanceof Compute compute
                && List.of(Operation.FLOOR, Operation.CEIL, Operation.RINT).contains(compute.operation());
    }

    private static boolean fits(NumberType type, Interval range) {
        return type.range().lo() <= range.lo() && range.hi() < type.range().hi();
    }

    /** (a - r) / b for a constant b. The remainder is a variable if the branch computes it too, and else an error. */
    private @Nullable PolynomialModel quotient(int position, Division division, NumberType type) {
        if (!range(division.divisor).isPoint()) {
            return null;
        }
        List<Integer> operands = List.of(division.dividend, division.divisor);
        boolean isComputed = branch.body().stream()
                .anyMatch(each -> each instanceof Compute other
                        && other.operation() == division.remainder
                        && other.operands().equals(operands));
        Interval rest = enclose(division.remainder, division, type);
        PolynomialModel remainder = isComputed
                ? remainder(position, division, type)
                : PolynomialModel.constant(rest.midpoint()).blur(rest.radius());
        Rational divisor = Rational.of(range(division.divisor).lo());
        return forms.apply(division.dividend)
                .minus(remainder)
                .times(PolynomialModel.constant(Rational.ONE.dividedBy(divisor)));
    }

    private PolynomialModel remainder(int position, Division division, NumberType type) {
        return remainders.computeIfAbsent(division, unused -> {
            PolynomialModel a = forms.apply(division.dividend);
            PolynomialModel b = forms.apply(division.divisor);
            Operation divide = division.remainder == Operation.FLOOR_MOD ? Operation.FLOOR_DIVIDE : Operation.DIVIDE;
            Interval quotient = enclose(divide, division, type);
            if (quotient.isPoint()
                    && !WholeNumbers.mayOverflow(
                            divide, type, List.of(range(division.dividend), range(division.divisor)))) {
                return a.minus(b.times(PolynomialModel.constant(quotient.lo())));
            }
            PolynomialModel rest = domain.extra(
                    new Extra("remainder#" + position, position, false), enclose(division.remainder, division, type));
            if (!range(division.divisor).isPoint()) {
                PolynomialModel largest =
                        (range(division.divisor).lo() > 0 ? b : b.negate()).minus(PolynomialModel.constant(1));
                domain.requireNonNegative(largest.minus(rest));
                domain.requireNonNegative(largest.plus(rest));
            }
            return rest;
        });
    }

    /** a >> n is as - f, where s is 1 / 2^n and 0 <= f <= 1 - s. */
    private @Nullable PolynomialModel shifted(int position, NumberType type, int a, int distance) {
        Interval n = range(distance);
        if (n.lo() < 0 || n.hi() >= type.bits()) {
            return null;
        }
        Interval scales = new Interval(Math.scalb(1.0, (int) -n.hi()), Math.scalb(1.0, (int) -n.lo()));
        Interval fraction = Interval.ONE.minus(Interval.point(scales.lo())).hull(Interval.ZERO);
        PolynomialModel scale = domain.extra(new Extra("scale#" + position, position, false), scales);
        return forms.apply(a)
                .times(scale)
                .minus(PolynomialModel.constant(fraction.midpoint()).blur(fraction.radius()));
    }

    private Interval enclose(Operation operation, Division division, NumberType type) {
        List<Enclosure> operands = List.of(bounds.at(division.dividend), bounds.at(division.divisor));
        return Rounding.enclose(operation, type, operands, Arithmetic.JVM).range();
    }

    private Interval range(int position) {
        return bounds.at(position).range();
    }
}
