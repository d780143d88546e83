package dev.polyinv.check.flowpipe;

import com.google.common.primitives.Ints;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Keeps the noise of a set to a few symbols. The weakest are merged in a fresh basis that lies along them, as in Lohner's
 * method, since a box around them would grow with each turn of a rotation.
 */
final class Rebasing {
    /** For each variable that has noise. Half of them are kept as they are. */
    private static final int SYMBOLS_PER_VARIABLE = 16;

    private static final int MAX_SYMBOLS = 384;

    /** A model with this many times more noise than its enclosure is wide has lost track. */
    private static final double LOST = 4;

    private final List<TaylorValue> values;
    private final int[] noisy;

    /** Puts the variables on one scale. */
    private final double[] weights;

    private Rebasing(List<TaylorValue> values) {
        this.values = values;
        noisy = IntStream.range(0, values.size())
                .filter(k -> values.get(k).isFinite() && values.get(k).model().remainder() > 0)
                .toArray();
        weights = IntStream.of(noisy)
                .mapToDouble(k -> 1 / values.get(k).model().remainder())
                .toArray();
    }

    /** Holds all that the set holds. */
    static StateSet of(StateSet set) {
        List<TaylorValue> values = new ArrayList<>(set.values());
        values.replaceAll(
                value -> value.model().remainder() > LOST * value.range().width()
                        ? value.with(value.model().constant(value.range()))
                        : value);
        int symbols = new Rebasing(values).reduce(set.symbols());
        return new StateSet(set.moment(), set.monomials(), values, List.of(), symbols);
    }

    private int reduce(int symbols) {
        int most = Math.min(MAX_SYMBOLS, SYMBOLS_PER_VARIABLE * (noisy.length + 1));
        if (symbols <= most) {
            return symbols;
        }
        double[] strengths =
                IntStream.range(0, symbols).mapToDouble(j -> dot(j, j)).toArray();
        List<Integer> ranked = IntStream.range(0, symbols)
                .filter(j -> strengths[j] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -strengths[j]))
                .toList();
        List<Integer> kept = new ArrayList<>(ranked.subList(0, Math.min(most / 2, ranked.size())));
        int[] weak = Ints.toArray(ranked.subList(kept.size(), ranked.size()));
        for (int axis = 0; axis < Math.min(noisy.length, weak.length); axis++) {
            merge(weak, symbols + axis);
            kept.add(symbols + axis);
        }
        int[] order = Ints.toArray(kept);
        values.replaceAll(value -> value.with(value.model().keeping(order)));
        return order.length;
    }

    /**
     * One step of Gram and Schmidt: what the weak symbols do along the strongest of them goes to a new symbol. Their sum
     * along it equals its own range at some value of that symbol, so any multiple of the difference may be added.
     */
    private void merge(int[] weak, int symbol) {
        int pivot = weak[0];
        double strength = 0;
        for (int j : weak) {
            double own = dot(j, j);
            pivot = own > strength ? j : pivot;
            strength = Math.max(strength, own);
        }
        double[] shares = new double[symbol];
        for (int j : weak) {
            shares[j] = dot(j, pivot) / strength;
        }
        TaylorModel sum = values.get(noisy[0]).model().onlyNoise(shares);
        if (!sum.isFinite()) {
            return;
        }
        TaylorModel zero =
                sum.constant(Interval.symmetric(sum.remainder())).naming(symbol).minus(sum);
        for (int k : noisy) {
            TaylorValue value = values.get(k);
            double multiple = value.model().noise(pivot);
            if (multiple != 0) {
                values.set(k, value.with(value.model().combine(1, zero, multiple)));
            }
        }
    }

    private double dot(int first, int second) {
        double sum = 0;
        for (int i = 0; i < noisy.length; i++) {
            TaylorModel model = values.get(noisy[i]).model();
            sum += (weights[i] * model.noise(first)) * (weights[i] * model.noise(second));
        }
        return sum;
    }
}
