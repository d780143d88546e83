package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.Sighting;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** The least and the greatest values that runs have reached. Only doubles count, so that each was reached exactly. */
final class ReachedRanges {
    /** A range that grows by less than this share is only being filled in. */
    private static final double NOTABLE = 0.01;

    private final Oracle oracle;
    private final Map<Integer, Interval> ranges = new TreeMap<>();
    private double greatest = Double.NEGATIVE_INFINITY;

    private int growths;

    ReachedRanges(Oracle oracle) {
        this.oracle = oracle;
    }

    void see(List<Term> point) {
        double[] values = new double[point.size()];
        boolean isComplete = !point.isEmpty();
        boolean isRecord = false;
        for (int k = 0; k < values.length; k++) {
            if (point.get(k) instanceof Constant constant
                    && Double.isFinite(constant.value())
                    && (constant.type() != NumberType.LONG
                            || constant.enclosure().range().isPoint())) {
                values[k] = constant.value();
                Interval range = ranges.get(k);
                if (range == null || !range.contains(values[k])) {
                    growths += range == null
                                    || Math.max(range.lo() - values[k], values[k] - range.hi())
                                            > NOTABLE * range.width()
                            ? 1
                            : 0;
                    ranges.merge(k, new Interval(values[k], values[k]), Interval::hull);
                    isRecord = true;
                }
            } else {
                isComplete = false;
            }
        }
        // The exact value takes long, and a quantity of one variable mostly peaks at an end of its range.
        if (isComplete && (isRecord || values.length > 1) && oracle.objective().isPresent()) {
            greatest =
                    Math.max(greatest, oracle.objective().get().valueAt(values).floorDouble());
        }
    }

    /** How often a range has grown notably. */
    int growths() {
        return growths;
    }

    Sighting sighting(Optional<BytecodeWitness> witness) {
        Map<String, Interval> named = new LinkedHashMap<>();
        ranges.forEach((variable, range) -> named.put(oracle.name(variable), range));
        return new Sighting(
                witness, Double.isFinite(greatest) ? OptionalDouble.of(greatest) : OptionalDouble.empty(), named);
    }
}
