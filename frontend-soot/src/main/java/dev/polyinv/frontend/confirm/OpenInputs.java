package dev.polyinv.frontend.confirm;

import com.google.common.collect.Lists;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Values for the inputs that a counterexample leaves open, such as counts and lengths. Each name keeps one guess for a
 * whole run. After a run has failed, the latest guess that has an alternative gives way to it.
 */
final class OpenInputs {
    /** Longer than any run of the simulator. An array from outside costs only the elements that are used. */
    private static final int LARGE = 1 << 24;

    private final List<Double> counts;
    private final List<Double> numbers;
    private final Map<String, Integer> picks = new HashMap<>();

    /** The names that the current run has asked for, in order, with the number of their candidates. */
    private final Map<String, Integer> asked = new LinkedHashMap<>();

    private final Set<String> fractional = new HashSet<>();

    /**
     * @param turns how often the run goes round its loops
     * @param known values that it gives to other inputs
     */
    OpenInputs(Collection<Long> turns, Collection<Double> known) {
        Stream<Double> near = turns.stream()
                .flatMap(count -> Stream.of(count, count + 1, count - 1, 2 * count))
                .map(Long::doubleValue);
        counts = Stream.of(
                        Stream.of(0.0, 1.0, 2.0),
                        near,
                        Stream.of(4.0, (double) LARGE),
                        known.stream().filter(value -> value == Math.rint(value)))
                .flatMap(each -> each)
                .distinct()
                .toList();
        numbers = Stream.concat(known.stream(), Stream.of(0.0, 1.0, -1.0, 0.5))
                .distinct()
                .toList();
    }

    double pick(String name, NumberType type, boolean isWhole, Interval range) {
        if (range.isPoint()) {
            return range.lo();
        }
        Stream<Double> ends = Stream.of(range.lo(), range.hi(), range.lo() / 2 + range.hi() / 2)
                .filter(end -> Math.abs(end) < Integer.MAX_VALUE);
        List<Double> candidates = Stream.concat(
                        (isWhole ? counts : numbers).stream().filter(value -> !Double.isNaN(value)), ends)
                .map(value -> Math.max(range.lo(), Math.min(range.hi(), type.cast(isWhole ? Math.rint(value) : value))))
                .distinct()
                .toList();

        asked.putIfAbsent(name, candidates.size());
        if (!isWhole) {
            fractional.add(name);
        }
        return candidates.get(picks.getOrDefault(name, 0) % candidates.size());
    }

    /** False if all have been tried. */
    boolean advance() {
        List<String> names = new ArrayList<>(asked.keySet());
        // Counts steer the run, and other numbers seldom do, so those come up last.
        names.sort(Comparator.comparing(name -> !fractional.contains(name)));
        for (String name : Lists.reverse(names)) {
            if (picks.merge(name, 1, Integer::sum) < asked.getOrDefault(name, 0)) {
                asked.clear();
                return true;
            }
            picks.remove(name);
        }
        return false;
    }
}
