package dev.polyinv.engine.sos;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The shape of an identity, before any number is known: which sums of squares it has, and how many equations.
 *
 * @param space holds both sides of the identity. There is one equation for each of its dimensions
 */
record Layout(ImmutableList<Basis> roots, ImmutableList<Term> terms, Basis space) {
    /** One multiplier, and the polynomials squared in its σ. */
    record Term(Multiplier multiplier, Basis basis) {}

    /** All that the layout of an identity depends on. */
    record Key(ImmutableList<Basis> roots, ImmutableList<Integer> boxed, List<Basis> guards) {
        static Key of(Identity identity) {
            return new Key(
                    identity.roots(),
                    identity.boxed(),
                    identity.guards().stream().map(Guard::support).toList());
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
        return new Layout(key.roots, ImmutableList.copyOf(terms), whole);
    }

    int equations() {
        return space.size();
    }

    private static void addTerms(List<Term> terms, Key key, Basis roots, Basis space) {
        terms.add(new Term(new Multiplier.One(), roots));
        for (int k : key.boxed) {
            int[] square = new int[roots.dimension()];
            square[k] = 2;
            rootsBeside(List.of(square), roots, space)
                    .ifPresent(basis -> terms.add(new Term(new Multiplier.OfBox(k), basis)));
        }
        for (int j = 0; j < key.guards.size(); j++) {
            Multiplier guard = new Multiplier.OfGuard(j);
            rootsBeside(key.guards.get(j).maximal(), roots, space)
                    .ifPresent(basis -> terms.add(new Term(guard, basis)));
        }
    }

    /** As many roots, the lowest first, as keep σ·g in the space, where g has these highest exponents. */
    private static Optional<Basis> rootsBeside(List<int[]> highest, Basis roots, Basis space) {
        List<int[]> kept = new ArrayList<>();
        for (int[] root : roots.indices()) {
            kept.add(root);
            if (!fits(root, kept, highest, space)) {
                kept.remove(kept.size() - 1);
            }
        }
        return kept.isEmpty() ? Optional.empty() : Optional.of(Basis.spanning(roots.dimension(), kept));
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
