package dev.polyinv.engine.sos;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.polyinv.engine.linear.Matrix;
import dev.polyinv.engine.linear.ParallelParts;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Lays out and samples identities, and remembers the results while memory allows. What is remembered is what would be
 * computed again, so no result depends on the order of the solves.
 */
final class Samplings {
    /**
     * Points on the whole box are best: they can be reused, and the identity then holds on the whole box. But squares
     * that grow by more than this outside the region would drown their values inside, and need points in the region.
     */
    private static final double TOLERABLE_GROWTH = 1e12;

    /** Guards that agree at this many random points are taken to be the same polynomials. */
    private static final int PROBES = 8;

    private final Cache<Layout.Key, Layout> layouts = cache();
    private final Cache<List<Block>, Matrix> boxPoints = cache();
    private final Cache<SamplingKey, Sampling> samplings = cache();

    private record SamplingKey(Layout.Key layout, List<Double> guardValues) {}

    private static <K, V> Cache<K, V> cache() {
        return CacheBuilder.newBuilder().softValues().maximumSize(256).build();
    }

    /** Does not block on another thread's work, which could be waiting for this thread in the pool. */
    private static <K, V> V remembered(Cache<K, V> cache, K key, Supplier<V> compute) {
        V value = cache.getIfPresent(key);
        if (value == null) {
            value = compute.get();
            cache.put(key, value);
        }
        return value;
    }

    Layout layout(Identity identity, int unknowns) {
        Layout.Key key = Layout.Key.of(identity, Symmetry.of(identity, unknowns));
        return remembered(layouts, key, () -> Layout.of(key));
    }

    Sampling sampling(Identity identity, Layout layout, ParallelParts workers) {
        SamplingKey key = new SamplingKey(layout.key(), guardValues(identity));
        return remembered(
                samplings, key, () -> new Sampling(layout, identity, points(identity, layout, workers), workers));
    }

    private static List<Double> guardValues(Identity identity) {
        Matrix probes = new SampleRegion(identity.dimension(), List.of()).draw(PROBES);
        List<Double> values = new ArrayList<>();
        for (Guard guard : identity.guards()) {
            for (int i = 0; i < PROBES; i++) {
                values.add(guard.value().applyAsDouble(probes.row(i)));
            }
        }
        return values;
    }

    private Matrix points(Identity identity, Layout layout, ParallelParts workers) {
        SampleRegion region = new SampleRegion(identity.dimension(), identity.guards());
        if (!identity.guards().isEmpty()
                && region.isProper()
                && layout.roots().stream()
                        .anyMatch(roots -> region.growth(roots, workers.kernels()) > TOLERABLE_GROWTH)) {
            Optional<Matrix> inside = PointSelection.choose(layout, region, workers);
            if (inside.isPresent()) {
                return inside.get();
            }
        }
        return remembered(
                boxPoints,
                layout.roots(),
                () -> PointSelection.choose(layout, new SampleRegion(identity.dimension(), List.of()), workers)
                        .orElseThrow());
    }
}
