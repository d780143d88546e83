package dev.polyinv.check.flowpipe;

import dev.polyinv.polynomial.Monomial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The monomials up to an order, numbered by rising degree. Number 0 is the constant, and 1 + i is symbol i. */
public final class Monomials {
    /** A table of products has up to the square of this many entries. */
    private static final int MAX_SIZE = 512;

    private final int symbols;
    private final int order;
    private final int[] degrees;
    private final boolean[] squares;
    private final int[][] products;

    /** The order is lowered, and then the symbols are, until the table fits. */
    Monomials(int wantedSymbols, int wantedOrder) {
        symbols = Math.min(wantedSymbols, MAX_SIZE - 1);
        List<Monomial> all = new ArrayList<>(List.of(Monomial.ONE));
        int degree = 0;
        for (int from = 0; degree < wantedOrder && count(symbols, degree + 1) <= MAX_SIZE; degree++) {
            List<Monomial> highest = List.copyOf(all.subList(from, all.size()));
            from = all.size();
            for (Monomial lower : highest) {
                for (int symbol = degree == 0 ? 0 : lower.factor(degree - 1); symbol < symbols; symbol++) {
                    all.add(lower.times(Monomial.variable(symbol)));
                }
            }
        }
        order = degree;
        Map<Monomial, Integer> numbers = new HashMap<>();
        all.forEach(monomial -> numbers.put(monomial, numbers.size()));
        degrees = all.stream().mapToInt(Monomial::degree).toArray();
        squares = new boolean[all.size()];
        products = new int[all.size()][];
        for (int i = 0; i < all.size(); i++) {
            Monomial left = all.get(i);
            squares[i] = left.variables().allMatch(symbol -> left.exponent(symbol) % 2 == 0);
            products[i] = all.stream()
                    .takeWhile(right -> left.degree() + right.degree() <= order)
                    .map(left::times)
                    .mapToInt(product -> numbers.getOrDefault(product, -1))
                    .toArray();
        }
    }

    private static double count(int symbols, int order) {
        return order == 0 ? 1 : count(symbols, order - 1) * (symbols + order) / order;
    }

    int symbols() {
        return symbols;
    }

    int order() {
        return order;
    }

    public int size() {
        return degrees.length;
    }

    int degree(int monomial) {
        return degrees[monomial];
    }

    /** Whether it is never negative. */
    boolean isSquare(int monomial) {
        return squares[monomial];
    }

    /** The numbers of its products with monomials 0, 1 and so on, for as long as those are within the order. */
    int[] products(int monomial) {
        return products[monomial];
    }
}
