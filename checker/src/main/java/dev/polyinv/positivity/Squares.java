package dev.polyinv.positivity;

import com.google.common.primitives.ImmutableIntArray;
import dev.polyinv.certificate.Witness.Term;
import dev.polyinv.work.Work;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Expands a sum of squares, tᵀLLᵀt. L is first rounded to whole numbers, which gives another sum of squares; from there
 * on all is exact, so the result can't be negative.
 */
final class Squares {
    /** An entry of L is at most 2^56, so a sum of up to 2^14 products fits in 128 bits with its sign. */
    private static final int ENTRY_BITS = 56;

    private static final int MAX_ROOTS = 1 << 14;

    private Squares() {}

    static boolean isWellFormed(Term term, int dimension) {
        return term.roots().size() <= MAX_ROOTS
                && term.basis().size() <= MAX_ROOTS
                && term.basis().stream()
                        .allMatch(index -> index.size() <= Positivity.MAX_DEGREE
                                && index.stream().allMatch(k -> k >= 0 && k < dimension))
                && term.roots().stream()
                        .allMatch(root -> root.size() == term.basis().size()
                                && root.stream().allMatch(Double::isFinite));
    }

    static Series expand(Term term, int dimension, Work work) {
        double largest = term.roots().stream()
                .flatMap(List::stream)
                .mapToDouble(Math::abs)
                .max()
                .orElse(0);
        if (largest == 0) {
            return new Series(new HashMap<>(), 0, BigInteger.ZERO);
        }
        int scale = ENTRY_BITS - 1 - Math.getExponent(largest);
        long[][] rows = new long[term.basis().size()][term.roots().size()];
        for (int root = 0; root < term.roots().size(); root++) {
            for (int i = 0; i < rows.length; i++) {
                rows[i][root] = Math.round(Math.scalb(term.roots().get(root).get(i), scale));
            }
        }
        List<ImmutableIntArray> basis =
                term.basis().stream().map(each -> degrees(each, dimension)).toList();
        int spare = term.basis().stream().mapToInt(List::size).max().orElse(0);
        Map<ImmutableIntArray, BigInteger> sum = new HashMap<>();
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j <= i; j++) {
                if (work.isExhausted()) {
                    throw new Series.TooLarge();
                }
                BigInteger entry = dot(rows[i], rows[j]).shiftLeft(i == j ? spare : spare + 1);
                work.spend(
                        Series.STEP * Series.addProduct(sum, basis.get(i), basis.get(j), entry) + 3.0 * rows[i].length);
            }
        }
        return new Series(sum, 2 * scale + spare, BigInteger.ZERO);
    }

    private static ImmutableIntArray degrees(List<Integer> variables, int dimension) {
        int[] degrees = new int[dimension];
        variables.forEach(k -> degrees[k]++);
        return ImmutableIntArray.copyOf(degrees);
    }

    /** Exact, in 128 bits. */
    private static BigInteger dot(long[] a, long[] b) {
        long high = 0;
        long low = 0;
        for (int i = 0; i < a.length; i++) {
            long next = low + a[i] * b[i];
            high += Math.multiplyHigh(a[i], b[i]) + (Long.compareUnsigned(next, low) < 0 ? 1 : 0);
            low = next;
        }
        return new BigInteger(
                ByteBuffer.allocate(2 * Long.BYTES).putLong(high).putLong(low).array());
    }
}
