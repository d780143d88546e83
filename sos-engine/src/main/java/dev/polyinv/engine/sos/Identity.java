package dev.polyinv.engine.sos;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The constraint f ≥ 0 on the part of [−1, 1]^d where every guard holds, shown by
 *
 * <pre>f = σ + Σ σₖ·(1 − zₖ²) + Σ σⱼ·gⱼ</pre>
 *
 * where each σ is a sum of squares.
 *
 * @param function f, which must lie in the span of the products r·r of each root basis
 * @param roots the polynomials squared in the first σ: one basis, or one for each group of variables that interact.
 *     Each other σ gets as many of them as keep the degrees within that span.
 * @param boxed the variables k that get a multiplier 1 − zₖ²
 * @param scale f is divided by this inside the solver; choose it so that the quotient is of order one. Squares and
 *     residuals are reported for f itself.
 */
public record Identity(
        AffineFunction function,
        ImmutableList<Basis> roots,
        ImmutableList<Guard> guards,
        ImmutableList<Integer> boxed,
        double scale) {

    public Identity {
        checkArgument(!roots.isEmpty(), "an identity needs a basis");
        checkArgument(scale > 0 && Double.isFinite(scale), "the scale must be positive, not %s", scale);
    }

    /** f ≥ 0 on the whole box, for f in {@code roots.times(roots)}. */
    public static Identity of(Basis roots, AffineFunction function) {
        ImmutableList<Integer> all =
                IntStream.range(0, roots.dimension()).boxed().collect(ImmutableList.toImmutableList());
        return new Identity(function, ImmutableList.of(roots), ImmutableList.of(), all, 1);
    }

    /** f ≥ 0 on the whole box, for f of at most this total degree. With no variables, a linear inequality in y. */
    public static Identity of(int dimension, int degree, AffineFunction function) {
        return of(Basis.total(dimension, (degree + 1) / 2), function);
    }

    public Identity withRoots(List<Basis> bases) {
        return new Identity(function, ImmutableList.copyOf(bases), guards, boxed, scale);
    }

    public Identity withGuards(List<Guard> conditions) {
        return new Identity(function, roots, ImmutableList.copyOf(conditions), boxed, scale);
    }

    public Identity withBoxed(List<Integer> variables) {
        return new Identity(function, roots, guards, ImmutableList.copyOf(variables), scale);
    }

    public Identity withScale(double divisor) {
        return new Identity(function, roots, guards, boxed, divisor);
    }

    /** The number of variables, d. */
    public int dimension() {
        return roots.get(0).dimension();
    }
}
