package dev.polyinv.check.flowpipe;

import java.util.List;
import java.util.Optional;

/**
 * The test on whose two sides two sets lie. Where they differ by a multiple of the tested number, as at a saturation, each
 * is tilted towards the other before they are joined, and the join is as tight as that of {@code Math.max}.
 *
 * @param first holds zero on the first set: its tested number, less that number's range under a new ε
 * @param second the same for the second set
 * @param share of the tested number's range, that on the second set's side
 */
record Seam(TaylorModel tested, TaylorModel first, TaylorModel second, double share) {
    /** The cosine up to which two numbers count as opposite. */
    private static final double OPPOSITE = -0.9;

    /** @param symbol an ε that neither set uses */
    static Optional<Seam> between(List<TaylorValue> firsts, List<TaylorValue> seconds, int symbol) {
        for (TaylorValue first : firsts) {
            for (TaylorValue second : seconds) {
                TaylorModel g = first.model();
                TaylorModel h = second.model();
                double width = first.range().width() + second.range().width();
                if (first.isFinite() && second.isFinite() && g.dot(h) < OPPOSITE * Math.sqrt(g.dot(g) * h.dot(h))) {
                    return Optional.of(new Seam(
                            g,
                            zero(first, symbol),
                            zero(second, symbol),
                            width > 0 ? second.range().width() / width : 0.5));
                }
            }
        }
        return Optional.empty();
    }

    private static TaylorModel zero(TaylorValue number, int symbol) {
        return number.model().minus(number.model().constant(number.range()).naming(symbol));
    }

    /** Holds what each model holds on its own set, since any multiple of zero may be added. */
    TaylorModel join(TaylorModel mine, TaylorModel theirs, int symbol) {
        double kink = (theirs.dot(tested) - mine.dot(tested)) / tested.dot(tested);
        return kink == 0 || !Double.isFinite(kink)
                ? mine.join(theirs, symbol)
                : mine.combine(1, first, kink * share).join(theirs.combine(1, second, kink * (1 - share)), symbol);
    }
}
