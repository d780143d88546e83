package dev.polyinv.check.error;

import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The quantity whose error is wanted: the greatest of some polynomials. Its difference is no larger than the largest of
 * theirs, and each of those is the gradient somewhere between the two states, times their difference.
 */
final class Objective {
    final List<Integer> variables;
    private final int dimension;
    private final List<List<Polynomial>> gradients = new ArrayList<>();
    private final List<Interval[]> constant;

    Objective(Quantity quantity, int dimension) throws UnmetObligation {
        this.dimension = dimension;
        variables = quantity.variables().asList();
        for (Quantity.Piece piece : quantity.pieces()) {
            UnmetObligation.unless(
                    piece.guards().isEmpty(),
                    "the expression has an `abs` inside a product or a difference. Ask for the error of its parts");
            List<Polynomial> gradient =
                    variables.stream().map(piece.value()::derivative).toList();
            if (!gradients.contains(gradient.stream().map(Polynomial::negate).toList())) {
                gradients.add(gradient);
            }
        }
        constant = gradients.stream().flatMap(List::stream).allMatch(Polynomial::isConstant)
                ? on(Box.entire(dimension))
                : List.of();
    }

    /** Each gradient, where each variable is in its range. Other variables get zero. */
    List<Interval[]> directions(IntFunction<Interval> ranges) {
        return constant.isEmpty()
                ? on(Box.of(dimension, k -> variables.contains(k) ? ranges.apply(k) : Interval.ZERO))
                : constant;
    }

    private List<Interval[]> on(Box box) {
        List<Interval[]> directions = new ArrayList<>();
        for (List<Polynomial> gradient : gradients) {
            Interval[] direction = new Interval[dimension];
            Arrays.fill(direction, Interval.ZERO);
            for (int j = 0; j < variables.size(); j++) {
                direction[variables.get(j)] = gradient.get(j).range(box);
            }
            directions.add(direction);
        }
        return directions;
    }
}
