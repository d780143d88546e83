package dev.polyinv.check.time;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.premise.Region;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** By location, the least and the greatest value of each variable and each form, over some states. */
final class Enclosures {
    private final List<Polynomial> forms;

    /** The variables, and then the forms. {@link Math#min} and {@link Math#max} keep a NaN. */
    private final Map<Integer, double[][]> ends = new HashMap<>();

    Enclosures(List<Polynomial> forms) {
        this.forms = forms;
    }

    /** A lower and an upper bound of each variable and each form at one state. */
    static double[][] of(ImmutableDoubleArray state, List<Polynomial> forms) {
        double[] values = state.toArray();
        if (forms.isEmpty()) {
            return new double[][] {values, values};
        }
        Box point = Box.of(values.length, k -> side(values[k], values[k]));
        double[] least = Arrays.copyOf(values, values.length + forms.size());
        double[] greatest = least.clone();
        for (int k = 0; k < forms.size(); k++) {
            Interval range = forms.get(k).range(point);
            least[values.length + k] = range.lo();
            greatest[values.length + k] = range.hi();
        }
        return new double[][] {least, greatest};
    }

    void add(int location, double[][] more) {
        double[][] sofar = ends.computeIfAbsent(location, unused -> new double[][] {more[0].clone(), more[1].clone()});
        for (int k = 0; k < more[0].length; k++) {
            sofar[0][k] = Math.min(sofar[0][k], more[0][k]);
            sofar[1][k] = Math.max(sofar[1][k], more[1][k]);
        }
    }

    void addAll(Enclosures other) {
        other.ends.forEach(this::add);
    }

    /** Holds each of the states. */
    Map<Integer, Region> regions(Pps system) {
        Map<Integer, Region> regions = new HashMap<>();
        for (int location = 0; location < system.locations().size(); location++) {
            double[][] both = ends.get(location);
            regions.put(location, both == null ? Region.nowhere(system.dimension()) : region(both, system.dimension()));
        }
        return regions;
    }

    private Region region(double[][] both, int dimension) {
        Box box = Box.of(dimension, k -> side(both[0][k], both[1][k]));
        List<Interval> ranges = IntStream.range(0, forms.size())
                .mapToObj(k -> box.bounds(forms.get(k).variables())
                        ? side(both[0][dimension + k], both[1][dimension + k])
                        : Interval.ENTIRE)
                .toList();
        return Region.of(box, forms, ranges);
    }

    private static Interval side(double least, double greatest) {
        return Double.isFinite(least) && Double.isFinite(greatest) ? new Interval(least, greatest) : Interval.ENTIRE;
    }
}
