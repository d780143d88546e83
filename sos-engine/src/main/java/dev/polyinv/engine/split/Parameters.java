package dev.polyinv.engine.split;

import static java.util.stream.Collectors.joining;

import dev.polyinv.check.Knowledge;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The state variables that never change, and the inputs at the start that set them. */
final class Parameters {
    /** A positive range whose ends are further apart than this is cut at their geometric mean. */
    private static final double WIDE_RATIO = 8;

    /** A cut must narrow the parameters by at least this share, or the input doesn't set them. */
    private static final double LEAST_GAIN = 1e-3;

    /** Enough halvings to make a few settings as good as constant. */
    private static final int HALVINGS = 40;

    record Cut(String input, double at) {
        Knowledge apply(Knowledge known, boolean below) {
            return known.restrictedTo(input, at, below);
        }
    }

    private final List<Integer> variables;

    Parameters(Knowledge known) {
        variables = IntStream.range(0, known.system().dimension())
                .filter(known.system()::isParameter)
                .boxed()
                .toList();
    }

    /** The cut that narrows the parameters most. */
    Optional<Cut> bestCut(Knowledge known) {
        Optional<Cut> best = Optional.empty();
        double spread = spread(known);
        double least = (1 - LEAST_GAIN) * spread;
        for (Map.Entry<String, Interval> input : settings(known).entrySet()) {
            Interval range = input.getValue();
            boolean wide = range.lo() > 0 && range.hi() > WIDE_RATIO * range.lo();
            Cut cut = new Cut(input.getKey(), wide ? Math.sqrt(range.lo()) * Math.sqrt(range.hi()) : range.midpoint());
            double left = (spread(cut.apply(known, true)) + spread(cut.apply(known, false))) / 2;
            if (cut.at < range.hi() && (left < least || (best.isEmpty() && Double.isInfinite(spread)))) {
                best = Optional.of(cut);
                least = left;
            }
        }
        return best;
    }

    /** A very narrow case near the middle of the ranges. If it has no proof, no split can help. */
    Knowledge narrowedToOneSetting(Knowledge known) {
        Knowledge narrowed = known;
        for (int halving = 0; halving < HALVINGS; halving++) {
            Optional<Cut> cut = bestCut(narrowed);
            if (cut.isEmpty()) {
                break;
            }
            narrowed = cut.get().apply(narrowed, halving % 3 == 0);
        }
        return narrowed;
    }

    String describe(Knowledge known) {
        return settings(known).entrySet().stream()
                .map(input -> String.format(
                        Locale.ROOT,
                        "%s in [%.6g, %.6g]",
                        input.getKey(),
                        input.getValue().lo(),
                        input.getValue().hi()))
                .collect(joining(", "));
    }

    /** The sum of the parameters' widths. */
    private double spread(Knowledge known) {
        return known.system().from(Branch.ENTRY).stream()
                .flatMap(entry -> bounds(entry, known).stream())
                .map(BranchBounds::image)
                .reduce(Box::hull)
                .map(box ->
                        variables.stream().mapToDouble(k -> box.side(k).width()).sum())
                .orElse(0.0);
    }

    /** The entry inputs that have a bounded range of more than one value. */
    private static SortedMap<String, Interval> settings(Knowledge known) {
        SortedMap<String, Interval> ranges = new TreeMap<>();
        for (Branch entry : known.system().from(Branch.ENTRY)) {
            Optional<BranchBounds> bounds = bounds(entry, known);
            for (int position = 0; position < entry.body().size() && bounds.isPresent(); position++) {
                if (entry.body().get(position) instanceof Input input) {
                    ranges.merge(input.name(), bounds.get().at(position).asSide(), Interval::hull);
                }
            }
        }
        ranges.values().removeIf(range -> range.isPoint() || !range.isBounded());
        return ranges;
    }

    private static Optional<BranchBounds> bounds(Branch entry, Knowledge known) {
        return BranchBounds.of(entry, Box.entire(known.system().dimension()), known.arithmetic());
    }
}
