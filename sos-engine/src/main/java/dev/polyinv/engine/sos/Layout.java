package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The shape of an identity, before any number is known: which sums of squares it has, and how many equations.
 *
 * @param space holds both sides of the identity.
 * @param equations one for each even polynomial of the space
 */
record Layout(Key key, ImmutableList<Term> terms, Basis space, int equations) {
    /** One multiplier, and the polynomials squared in its σ, by parity. */
    record Term(Multiplier multiplier, Basis basis, ImmutableList<Block> blocks) {}

    /** All that the layout of an identity depends on. */
    record Key(ImmutableList<Basis> roots, ImmutableList<Integer> boxed, List<Basis> guards, Symmetry symmetry) {
        static Key of(Identity identity, Symmetry symmetry) {
            return new Key(
                    identity.roots(),
                    identity.boxed(),
                    identity.guards().stream().map(Guard::support).toList(),
                    symmetry);
        }

        private Term term(Multiplier multiplier, Basis basis) {
            return new Term(multiplier, basis, symmetry.split(basis));
        }
    }

    static Layout of(Key key) {
        List<Term> terms = new ArrayList<>();
        Basis whole = Basis.total(key.roots.get(0).dimension(), 0);
        for (Basis roots : key.roots) {
            Basis space = roots.times(roots);
            whole = whole.union(space);
            addTerms(terms, key, roots, space);
        }
        return new Layout(
                key,
                ImmutableList.copyOf(terms),
                whole,
                key.symmetry.split(whole).get(0).size());
    }

    /** The blocks of the σ that has no multiplier. Their products span the equations. */
    List<Block> roots() {
        return terms.stream()
                .filter(term -> term.multiplier instanceof Multiplier.One)
                .flatMap(term -> term.blocks.stream())
                .toList();
    }

    private static void addTerms(List<Term> terms, Key key, Basis roots, Basis space) {
        terms.add(key.term(new Multiplier.One(), roots));
        for (int k : key.boxed) {
            int[] square = new int[roots.dimension()];
            square[k] = 2;
            rootsBeside(List.of(square), roots, space)
                    .ifPresent(basis -> terms.add(key.term(new Multiplier.OfBox(k), basis)));
        }
        for (int j = 0; j < key.guards.size(); j++) {
            Multiplier guard = new Multiplier.OfGuard(j);
            rootsBeside(key.guards.get(j).maximal(), roots, space)
                    .ifPresent(basis -> terms.add(key.term(guard, basis)));
        }
    }

    /**
     * Roots that keep σ·g in the space, where g has these highest exponents. Those that are still roots when multiplied
     * by half of g come first: beside 1 − z² they cancel the highest squares, and without them no solution is strictly
     * inside the cones. Then come as many others as fit, the lowest first.
     */
    private static Optional<Basis> rootsBeside(List<int[]> highest, Basis roots, Basis space) {
        List<int[]> halves = highest.stream().map(Layout::half).toList();
        List<int[]> kept = new ArrayList<>();
        List<int[]> others = new ArrayList<>();
        for (int[] root : roots.indices()) {
            (halves.stream().allMatch(half -> roots.contains(Basis.sum(root, half))) ? kept : others).add(root);
        }
        for (int[] root : others) {
            kept.add(root);
            if (!fits(root, kept, highest, space)) {
                kept.remove(kept.size() - 1);
            }
        }
        return kept.isEmpty() ? Optional.empty() : Optional.of(Basis.spanning(roots.dimension(), kept));
    }

    private static int[] half(int[] exponents) {
        return Arrays.stream(exponents).map(exponent -> (exponent + 1) / 2).toArray();
    }

    private static boolean fits(int[] root, List<int[]> others, List<int[]> highest, Basis space) {
        for (int[] exponents : highest) {
            int[] shifted = Basis.sum(root, exponents);
            for (int i = others.size() - 1; i >= 0; i--) {
                if (!space.contains(Basis.sum(shifted, others.get(i)))) {
                    return false;
                }
            }
        }
        return true;
    }
}
