package dev.polyinv.engine.relations;

import com.google.common.math.LongMath;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.relations.Ideal;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/**
 * Guesses the polynomials that are zero on some states, by the Buchberger-Möller algorithm. Monomials are taken in
 * rising order, and one whose values are a combination of the earlier ones' gives an equality. It works modulo a prime.
 */
final class NullSpace {
    private static final int PRIME_BITS = 61;
    private static final long PRIME = (1L << PRIME_BITS) - 1;

    /** A fraction with larger terms is taken for chance. */
    private static final long MAX_TERM = 1 << 26;

    /** Enough for degree 2 in 12 variables, 3 in 6, and 6 in 3. */
    private static final int MAX_MONOMIALS = 96;

    /** With fewer states than this beyond the monomials, a polynomial may fit them by chance. */
    private static final int SPARE_STATES = 8;

    /** The values on the states, then the coefficients of the monomials that give them. It is 1 at its pivot. */
    private static final class Row {
        final int pivot;
        final long[] entries;

        Row(int pivot, long[] entries) {
            this.pivot = pivot;
            this.entries = entries;
        }
    }

    private final List<ImmutableDoubleArray> states;
    private final List<Monomial> independent = new ArrayList<>();
    private final List<Row> rows = new ArrayList<>();
    private final List<Polynomial> found = new ArrayList<>();
    private Ideal ideal = Ideal.NONE;

    private NullSpace(Collection<ImmutableDoubleArray> all) {
        List<ImmutableDoubleArray> shuffled = new ArrayList<>(all);
        Collections.shuffle(shuffled, new Random(0));
        states = shuffled.subList(0, Math.min(shuffled.size(), 3 * MAX_MONOMIALS));
    }

    static List<Polynomial> of(Collection<ImmutableDoubleArray> states, List<Integer> variables, int maxDegree) {
        NullSpace space = new NullSpace(states);
        Set<Monomial> level = new TreeSet<>(List.of(Monomial.ONE));
        for (int degree = 0; degree <= maxDegree; degree++) {
            int size = space.independent.size() + level.size();
            if (size > MAX_MONOMIALS || (degree > 1 && size + SPARE_STATES > states.size())) {
                break;
            }
            level.forEach(space::add);
            level.clear();
            for (Monomial lower : space.independent) {
                if (lower.degree() == degree) {
                    variables.stream()
                            .map(k -> lower.times(Monomial.variable(k)))
                            .filter(space.ideal::leaves)
                            .forEach(level::add);
                }
            }
        }
        return space.found;
    }

    private void add(Monomial monomial) {
        int n = states.size();
        long[] entries = new long[n + MAX_MONOMIALS];
        for (int s = 0; s < n; s++) {
            entries[s] = 1;
            for (int i = 0; i < monomial.degree(); i++) {
                entries[s] = times(entries[s], residue(states.get(s).get(monomial.factor(i))));
            }
        }
        entries[n + independent.size()] = 1;
        for (Row row : rows) {
            long factor = PRIME - entries[row.pivot];
            for (int k = 0; factor != PRIME && k < n + independent.size(); k++) {
                entries[k] = reduce(entries[k] + times(factor, row.entries[k]));
            }
        }
        int pivot = 0;
        while (entries[pivot] == 0) {
            pivot++;
        }
        if (pivot >= n) {
            equality(monomial, entries).ifPresent(zero -> {
                found.add(zero);
                ideal = ideal.with(zero);
            });
            return;
        }
        long inverse = inverse(entries[pivot]);
        for (int k = 0; k < entries.length; k++) {
            entries[k] = times(entries[k], inverse);
        }
        rows.add(new Row(pivot, entries));
        independent.add(monomial);
    }

    /** 2^61 is 1 modulo the prime, so a fraction may be scaled by it. */
    private static long residue(double value) {
        double whole = Math.floor(value);
        long fraction = (long) Math.scalb(value - whole, PRIME_BITS);
        return reduce(LongMath.mod((long) whole, PRIME) + fraction);
    }

    private Optional<Polynomial> equality(Monomial lead, long[] entries) {
        Map<Monomial, Rational> terms = new HashMap<>(Map.of(lead, Rational.ONE));
        for (int k = 0; k < independent.size(); k++) {
            Optional<Rational> coefficient = fraction(entries[states.size() + k]);
            if (coefficient.isEmpty()) {
                return Optional.empty();
            }
            terms.put(independent.get(k), coefficient.get());
        }
        return Optional.of(Polynomial.of(terms));
    }

    /** Rational reconstruction: Euclid's algorithm, stopped half way. */
    private static Optional<Rational> fraction(long residue) {
        long[] last = {PRIME, 0};
        long[] now = {residue, 1};
        while (now[0] > 1L << Integer.SIZE) {
            long quotient = last[0] / now[0];
            long[] next = {last[0] - quotient * now[0], last[1] - quotient * now[1]};
            last = now;
            now = next;
        }
        return Math.abs(now[1]) * (double) now[0] <= (double) MAX_TERM * MAX_TERM
                ? Optional.of(Rational.of(now[0], now[1]))
                : Optional.empty();
    }

    private static long inverse(long value) {
        long power = 1;
        for (int bit = PRIME_BITS - 1; bit >= 0; bit--) {
            power = times(times(power, power), (((PRIME - 2) >> bit) & 1) == 1 ? value : 1);
        }
        return power;
    }

    /** 2^61 is 1 modulo the prime, so the high bits of a product add to the low ones. */
    private static long times(long a, long b) {
        long low = a * b;
        return reduce((low & PRIME) + ((Math.multiplyHigh(a, b) << (Long.SIZE - PRIME_BITS)) | (low >>> PRIME_BITS)));
    }

    private static long reduce(long value) {
        return value >= PRIME ? value - PRIME : value;
    }
}
