package dev.polyinv.property;

import com.google.common.collect.ImmutableSortedSet;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The exact value of an expression with {@code abs}: the greatest value among the pieces that apply at a point. Some
 * piece applies everywhere. So {@code abs(x)} is the pieces x and -x, and {@code abs(x) <= 1} needs no case split.
 */
public record Quantity(List<Piece> pieces) {
    /** Each {@code abs} doubles the pieces. Ten of them fit. */
    public static final int MAX_PIECES = 1024;

    /** A polynomial that counts wherever all of its guards hold. */
    public record Piece(List<Inequality> guards, Polynomial value) {
        public Piece {
            guards = List.copyOf(guards);
        }
    }

    public Quantity {
        TooLargeException.check(pieces.size(), MAX_PIECES, "cases");
        pieces = List.copyOf(pieces);
    }

    public static Quantity of(Polynomial value) {
        return new Quantity(List.of(new Piece(List.of(), value)));
    }

    public Quantity plus(Quantity other) {
        return combine(other, Polynomial::plus);
    }

    public Quantity minus(Quantity other) {
        return plus(other.negate());
    }

    public Quantity negate() {
        return times(of(Polynomial.ONE.negate()));
    }

    public Quantity times(Quantity other) {
        // A maximum passes through a factor that is a positive constant, and through no other.
        return isPositiveConstant() || other.isPositiveConstant()
                ? combine(other, Polynomial::times)
                : exclusive().combine(other.exclusive(), Polynomial::times);
    }

    public Quantity pow(int exponent) {
        return new Quantity(exclusive().pieces.stream()
                .map(piece -> new Piece(piece.guards, piece.value.pow(exponent)))
                .toList());
    }

    public Quantity abs() {
        Stream<Piece> negated = exclusive().pieces.stream().map(piece -> new Piece(piece.guards, piece.value.negate()));
        return new Quantity(Stream.concat(pieces.stream(), negated).distinct().toList());
    }

    /** {@code this <= 0}, or {@code this < 0} if strict. */
    public Condition atMostZero(boolean strict) {
        Condition all = Condition.TRUE;
        for (Piece piece : pieces) {
            Condition fine = Condition.of(new Inequality(piece.value, strict));
            for (Inequality guard : piece.guards) {
                fine = fine.or(Condition.of(guard.negate()));
            }
            all = all.and(fine);
        }
        return all;
    }

    public Condition atMost(double limit) {
        return plus(of(Polynomial.constant(-limit))).atMostZero(false);
    }

    /** The exact value at a point whose coordinates are finite wherever this quantity reads them. */
    public Rational valueAt(double[] point) {
        return pieces.stream()
                .filter(piece -> piece.guards.stream().allMatch(guard -> guard.holdsAt(point)))
                .map(piece -> piece.value.valueAt(point))
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    public ImmutableSortedSet<Integer> variables() {
        return ImmutableSortedSet.copyOf(pieces.stream()
                .flatMap(piece -> Stream.concat(
                        Stream.of(piece.value), piece.guards.stream().map(Inequality::excess)))
                .flatMap(polynomial -> polynomial.variables().stream())
                .iterator());
    }

    public Quantity substitute(IntFunction<Polynomial> replacement) {
        return new Quantity(pieces.stream()
                .map(piece -> new Piece(
                        piece.guards.stream()
                                .map(guard -> guard.substitute(replacement))
                                .toList(),
                        piece.value.substitute(replacement)))
                .toList());
    }

    private boolean isPositiveConstant() {
        Polynomial first = pieces.get(0).value;
        return pieces.size() == 1 && first.isConstant() && first.constantTerm().signum() > 0;
    }

    private Quantity combine(Quantity other, BinaryOperator<Polynomial> operator) {
        TooLargeException.check((long) pieces.size() * other.pieces.size(), MAX_PIECES, "cases");
        List<Piece> combined = new ArrayList<>();
        for (Piece left : pieces) {
            for (Piece right : other.pieces) {
                combined.add(new Piece(both(left.guards, right.guards), operator.apply(left.value, right.value)));
            }
        }
        return new Quantity(combined);
    }

    /** The same quantity, with pieces that apply only where they are the greatest. */
    private Quantity exclusive() {
        List<Piece> winners = new ArrayList<>();
        for (Piece piece : pieces) {
            List<List<Inequality>> ways = List.of(piece.guards);
            for (Piece rival : pieces) {
                ways = rival.equals(piece) ? ways : beating(ways, piece, rival);
                TooLargeException.check(winners.size() + ways.size(), MAX_PIECES, "cases");
            }
            ways.forEach(guards -> winners.add(new Piece(guards, piece.value)));
        }
        return new Quantity(winners);
    }

    /** Extends each list of guards in every way that makes the rival no greater, or not apply. */
    private static List<List<Inequality>> beating(List<List<Inequality>> ways, Piece piece, Piece rival) {
        List<Inequality> escapes = both(
                List.of(Inequality.atMostZero(rival.value.minus(piece.value))),
                rival.guards.stream().map(Inequality::negate).toList());
        return ways.stream()
                .flatMap(guards -> escapes.stream()
                        .filter(escape -> !guards.contains(escape.negate()))
                        .map(escape -> both(guards, List.of(escape))))
                .distinct()
                .toList();
    }

    private static List<Inequality> both(List<Inequality> first, List<Inequality> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
