package dev.polyinv.check.flowpipe;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import dev.polyinv.check.flowpipe.StateSet.Moment;
import dev.polyinv.polynomial.Box;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The sets that are still to be followed. Where one moment has too many, the closest are joined. */
final class Frontier {
    private final int most;
    private final Map<Moment, List<StateSet>> sets = new LinkedHashMap<>();

    Frontier(int most) {
        this.most = most;
    }

    void add(StateSet set) {
        sets.computeIfAbsent(set.moment(), moment -> new ArrayList<>()).add(set);
    }

    /** Together they hold all that was added. */
    List<StateSet> sets() {
        return sets.values().stream()
                .flatMap(group -> thin(group).stream())
                .map(Rebasing::of)
                .toList();
    }

    /** Clusters by complete linkage. */
    private List<StateSet> thin(List<StateSet> group) {
        if (group.size() <= most) {
            return group;
        } else if (most == 1) {
            return group.stream().reduce(StateSet::join).stream().toList();
        }
        Box hull = group.stream()
                .map(set -> set.box(set.values().size()))
                .reduce(Box::hull)
                .orElseThrow();
        double[][] distances = new double[group.size()][group.size()];
        SortedMap<Integer, StateSet> left = new TreeMap<>();
        for (int j = 0; j < group.size(); j++) {
            left.put(j, group.get(j));
            for (int i = 0; i < j; i++) {
                distances[i][j] = distance(group.get(i), group.get(j), hull);
                distances[j][i] = distances[i][j];
            }
        }
        while (left.size() > most) {
            int[] pair = closest(distances, Ints.toArray(left.keySet()));
            left.merge(pair[0], requireNonNull(left.remove(pair[1])), StateSet::join);
            for (int i = 0; i < group.size(); i++) {
                distances[pair[0]][i] = Math.max(distances[pair[0]][i], distances[pair[1]][i]);
                distances[i][pair[0]] = distances[pair[0]][i];
            }
        }
        return List.copyOf(left.values());
    }

    private static int[] closest(double[][] distances, int[] among) {
        int[] pair = {among[0], among[1]};
        for (int j : among) {
            for (int i : among) {
                if (i < j && distances[i][j] < distances[pair[0]][pair[1]]) {
                    pair = new int[] {i, j};
                }
            }
        }
        return pair;
    }

    private static double distance(StateSet first, StateSet second, Box hull) {
        double sum = 0;
        for (int k = 0; k < hull.dimension(); k++) {
            double share =
                    first.values().get(k).model().gap(second.values().get(k).model())
                            / (hull.side(k).hi() - hull.side(k).lo());
            sum += Double.isFinite(share) ? share : 0;
        }
        return sum;
    }
}
