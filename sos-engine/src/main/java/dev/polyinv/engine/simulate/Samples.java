package dev.polyinv.engine.simulate;

import com.google.common.primitives.ImmutableDoubleArray;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** A fair sample of the finite states that are offered to it, at each location. */
final class Samples {
    private static final int PER_LOCATION = 2000;

    /** A run offers this many states each time that its length doubles, so that its start isn't drowned by its end. */
    private static final int PER_DOUBLING = 8;

    private final SplittableRandom random = new SplittableRandom(0);
    private final List<List<double[]>> kept = new ArrayList<>();
    private final long[] offered;

    Samples(int locations) {
        offered = new long[locations];
        for (int location = 0; location < locations; location++) {
            kept.add(new ArrayList<>());
        }
    }

    void offer(int location, double[] state, long steps) {
        List<double[]> here = kept.get(location);
        if (Long.lowestOneBit(steps) * PER_DOUBLING < Long.highestOneBit(steps) && here.size() >= PER_DOUBLING) {
            return;
        }
        long place = random.nextLong(++offered[location]);
        if (here.size() < PER_LOCATION) {
            here.add(state.clone());
        } else if (place < PER_LOCATION) {
            here.set((int) place, state.clone());
        }
    }

    /** The peaks first, then the sample. */
    Map<Integer, List<ImmutableDoubleArray>> with(Records records) {
        Map<Integer, List<ImmutableDoubleArray>> samples = new HashMap<>();
        for (int location = 0; location < offered.length; location++) {
            Set<ImmutableDoubleArray> states = new LinkedHashSet<>();
            for (Peak peak : records.peaksAt(location)) {
                addIfFinite(peak.state, states);
            }
            for (double[] state : kept.get(location)) {
                addIfFinite(state, states);
            }
            if (!states.isEmpty()) {
                samples.put(location, List.copyOf(states));
            }
        }
        return Map.copyOf(samples);
    }

    private static void addIfFinite(double[] state, Set<ImmutableDoubleArray> states) {
        for (double value : state) {
            if (!Double.isFinite(value)) {
                return;
            }
        }
        states.add(ImmutableDoubleArray.copyOf(state));
    }
}
