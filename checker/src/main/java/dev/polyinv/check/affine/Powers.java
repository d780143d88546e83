package dev.polyinv.check.affine;

import com.google.common.collect.Iterables;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Span;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Bounds linear forms after k turns of x′ = Ax + drive from some starts. With v₀ = f and vₖ₊₁ = Aᵀvₖ, the form f is then
 * in vₖ · start + D(v₀) + … + D(vₖ₋₁). All of it holds while the states before lie in the box that the drive was found on.
 */
final class Powers {
    /** After {@code first} to {@code last} turns, each form is in its range. */
    record Block(long first, long last, List<Interval> ranges) {}

    /** The clock is read this often. */
    private static final int TURNS_BETWEEN_CLOCK_READS = 4096;

    private final AffineEdge edge;
    private final List<Zonotope> starts;
    private final List<Interval> box;
    private final Premises known;

    /** Each form, some turns after a state x, is in its direction · x + its sum. The coordinates come first. */
    private final double[][] directions;

    private final Interval[] sums;
    private final List<Block> blocks = new ArrayList<>();

    Powers(AffineEdge edge, List<Zonotope> starts, List<Interval> box, List<double[]> forms, Premises known) {
        this.edge = edge;
        this.starts = starts;
        this.box = box;
        this.known = known;
        directions = forms.toArray(double[][]::new);
        sums = new Interval[directions.length];
        Arrays.fill(sums, Interval.ZERO);
    }

    /** Blocks in order, from no turn to at least {@code last}, with one that begins at {@code cut} if the stride allows. */
    List<Block> upTo(long last, int stride, long cut) throws UnmetObligation {
        double[][] forms = directions.clone();
        oneByOne(Math.min(last, stride - 1), cut);
        if (last == Long.MAX_VALUE) {
            // A later state comes a stride after one in the box.
            Zonotope anywhere = new Zonotope(box, List.of(), 0);
            blocks.add(new Block(stride, last, ranges(List.of(anywhere))));
        } else if (last >= stride) {
            byStrides(forms, last, stride, cut);
        }
        return blocks;
    }

    private void oneByOne(long last, long cut) throws UnmetObligation {
        for (long turn = 0; turn <= last; turn++) {
            record(turn, turn, ranges(starts), cut);
            for (int form = 0; form < directions.length; form++) {
                sums[form] = sums[form].plus(edge.drive(directions[form]));
                directions[form] = edge.pull(directions[form]);
            }
        }
    }

    /**
     * The coordinates' own directions and sums are the rows of a system that takes a stride at once: x″ ∈ Px + s. The
     * state after j strides and r more turns comes from the state after r turns by j steps of that system.
     */
    private void byStrides(double[][] forms, long last, int stride, long cut) throws UnmetObligation {
        int order = box.size();
        double[][] power = Arrays.copyOf(directions, order);
        double[] sizes = box.stream().mapToDouble(Interval::magnitude).toArray();
        double[] slip = AffineEdge.slip(power, sizes);
        Zonotope drive = new Zonotope(
                IntStream.range(0, order).mapToObj(k -> sums[k].widen(slip[k])).toList(),
                List.of(),
                AffineEdge.lost(sizes));
        List<Interval> early =
                blocks.stream().map(Block::ranges).reduce(Powers::hull).orElseThrow();
        List<Zonotope> origins = List.of(new Zonotope(early.subList(0, order), List.of(), 0));
        System.arraycopy(forms, 0, directions, 0, forms.length);
        Arrays.fill(sums, Interval.ZERO);
        for (long strides = 1; strides <= last / stride; strides++) {
            for (int form = 0; form < directions.length; form++) {
                sums[form] = sums[form].plus(drive.along(directions[form]));
                directions[form] = AffineEdge.pull(power, directions[form]);
            }
            record(strides * stride, strides * stride + stride - 1, ranges(origins), cut - cut % stride);
        }
    }

    private List<Interval> ranges(List<Zonotope> origins) {
        List<Interval> ranges = new ArrayList<>(directions.length);
        for (int form = 0; form < directions.length; form++) {
            Interval range = origins.get(0).along(directions[form]);
            for (int origin = 1; origin < origins.size(); origin++) {
                range = range.hull(origins.get(origin).along(directions[form]));
            }
            ranges.add(range.plus(sums[form]));
        }
        return ranges;
    }

    private void record(long first, long last, List<Interval> ranges, long cut) throws UnmetObligation {
        if (first / (last - first + 1) % TURNS_BETWEEN_CLOCK_READS == 0) {
            known.requireTime();
        }
        Block open = Iterables.getLast(blocks, null);
        if (open != null && last <= Span.end(open.first, cut)) {
            blocks.set(blocks.size() - 1, new Block(open.first, last, hull(open.ranges, ranges)));
        } else {
            UnmetObligation.unless(ranges.stream().allMatch(Interval::isBounded), "the linear part overflows");
            blocks.add(new Block(first, last, ranges));
        }
    }

    static List<Interval> hull(List<Interval> first, List<Interval> second) {
        List<Interval> both = new ArrayList<>(first.size());
        for (int k = 0; k < first.size(); k++) {
            both.add(first.get(k).hull(second.get(k)));
        }
        return both;
    }
}
