package dev.polyinv.campaign.generate;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Seeded choices. */
public final class Dice {
    private final SplittableRandom random;

    public Dice(long seed) {
        random = new SplittableRandom(seed);
    }

    public boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    /** From 0 to {@code count - 1}. */
    public int below(int count) {
        return random.nextInt(count);
    }

    public double between(double lo, double hi) {
        return lo + (hi - lo) * random.nextDouble();
    }

    public <T> T pick(List<T> items) {
        return items.get(below(items.size()));
    }

    @SafeVarargs
    public final <T> T pick(T... items) {
        return items[below(items.length)];
    }

    /** Makes only the chosen one. */
    @SafeVarargs
    public final <T> T oneOf(Supplier<T>... makers) {
        return makers[below(makers.length)].get();
    }
}
