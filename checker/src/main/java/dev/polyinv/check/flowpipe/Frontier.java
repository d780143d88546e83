package dev.polyinv.check.flowpipe;

import dev.polyinv.check.flowpipe.StateSet.Moment;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The sets that are still to be followed. Where one moment has too many, the two closest are joined. */
final class Frontier {
    private final int most;
    private final Map<Moment, List<StateSet>> sets = new LinkedHashMap<>();

    Frontier(int most) {
        this.most = most;
    }

    void add(StateSet set) {
        List<StateSet> group = sets.computeIfAbsent(set.moment(), moment -> new ArrayList<>());
        group.add(set);
        if (group.size() > most) {
            joinClosest(group);
        }
    }

    /** Together they hold all that was added. */
    List<StateSet> sets() {
        return sets.values().stream().flatMap(List::stream).map(Rebasing::of).toList();
    }

    private static void joinClosest(List<StateSet> group) {
        List<Box> boxes = group.stream().map(StateSet::box).toList();
        Box hull = boxes.stream().reduce(Box::hull).orElseThrow();
        int first = 0;
        int second = 1;
        double least = Double.POSITIVE_INFINITY;
        for (int j = 1; j < boxes.size(); j++) {
            for (int i = 0; i < j; i++) {
                double distance = distance(boxes.get(i), boxes.get(j), hull);
                if (distance < least) {
                    least = distance;
                    first = i;
                    second = j;
                }
            }
        }
        StateSet removed = group.remove(second);
        group.set(first, group.get(first).join(removed));
    }

    private static double distance(Box first, Box second, Box hull) {
        double sum = 0;
        for (int k = 0; k < hull.dimension(); k++) {
            Interval a = first.side(k);
            Interval b = second.side(k);
            double width = hull.side(k).hi() - hull.side(k).lo();
            if (width > 0 && Double.isFinite(width)) {
                sum += (Math.abs(a.lo() - b.lo()) + Math.abs(a.hi() - b.hi())) / width;
            }
        }
        return sum;
    }
}
