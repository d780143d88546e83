package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.ImmutableIntArray;
import dev.polyinv.engine.linear.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The changes of sign that leave an identity as it is, whatever the unknowns. Averaging over them gives squares whose
 * roots each have one parity under every change. So each Gram matrix falls into blocks, and only the equations of even
 * monomials remain: one such change makes a solve about four times cheaper.
 *
 * @param flips each is a set of variables that may be negated together
 */
record Symmetry(ImmutableList<ImmutableIntArray> flips) {
    static final Symmetry NONE = new Symmetry(ImmutableList.of());

    /** Up to this many variables every set is tried. With more, only single variables and all of them together. */
    private static final int EXHAUSTIVE = 6;

    /** The blocks of a smaller Gram matrix would cost more in overhead than they save. */
    private static final int WORTH_SPLITTING = 15;

    /** Values this close, relative to the largest, differ only by rounding. */
    private static final double ROUNDING = 1e-13;

    /** Polynomials that agree at a random point are the same. */
    static Symmetry of(Identity identity, int unknowns) {
        if (identity.roots().stream().allMatch(roots -> roots.size() < WORTH_SPLITTING)) {
            return NONE;
        }
        double[] probe =
                new SampleRegion(identity.dimension(), List.of()).draw(1).row(0);
        List<double[]> expected = values(identity, probe, unknowns);
        return new Symmetry(candidates(identity.dimension()).stream()
                .filter(flip -> {
                    double[] mirrored = probe.clone();
                    flip.forEach(k -> mirrored[k] = -probe[k]);
                    return agree(expected, values(identity, mirrored, unknowns));
                })
                .collect(ImmutableList.toImmutableList()));
    }

    private static List<ImmutableIntArray> candidates(int dimension) {
        List<BitSet> sets = new ArrayList<>();
        if (dimension <= EXHAUSTIVE) {
            for (long members = 1; members < 1 << dimension; members++) {
                sets.add(BitSet.valueOf(new long[] {members}));
            }
        } else {
            for (int k = 0; k <= dimension; k++) {
                sets.add(new BitSet());
                sets.get(k).set(k % dimension, k < dimension ? k + 1 : dimension);
            }
        }
        return sets.stream().map(set -> ImmutableIntArray.copyOf(set.stream())).toList();
    }

    /** F, f0 and each guard, apart, because their scales are unrelated. */
    private static List<double[]> values(Identity identity, double[] z, int unknowns) {
        double[] row = new double[unknowns];
        List<double[]> values =
                new ArrayList<>(List.of(row, new double[] {identity.function().evaluate(z, row)}));
        identity.guards()
                .forEach(guard -> values.add(new double[] {guard.value().applyAsDouble(z)}));
        return values;
    }

    private static boolean agree(List<double[]> expected, List<double[]> found) {
        for (int i = 0; i < expected.size(); i++) {
            double difference = Vectors.largest(Vectors.add(found.get(i), -1, expected.get(i)));
            if (!(difference <= ROUNDING * Vectors.largest(expected.get(i)))) {
                return false;
            }
        }
        return true;
    }

    /** The polynomials of a basis, by parity. The even ones come first. */
    ImmutableList<Block> split(Basis basis) {
        Map<BitSet, ImmutableIntArray.Builder> classes = new LinkedHashMap<>();
        for (int position = 0; position < basis.size(); position++) {
            int[] index = basis.index(position);
            BitSet odd = new BitSet();
            for (int f = 0; f < flips.size(); f++) {
                for (int k = 0; k < flips.get(f).length(); k++) {
                    odd.set(f, odd.get(f) ^ (index[flips.get(f).get(k)] % 2 == 1));
                }
            }
            classes.computeIfAbsent(odd, unused -> ImmutableIntArray.builder()).add(position);
        }
        return classes.values().stream()
                .map(positions -> new Block(basis, positions.build()))
                .collect(ImmutableList.toImmutableList());
    }
}
