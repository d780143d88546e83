package dev.polyinv.engine.error;

import dev.polyinv.check.error.ErrorRule;
import dev.polyinv.engine.error.TwinBranch.Slot;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Monomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches for inputs that take a run far from its twin in wide numbers. Errors are largest where values are, and their
 * signs follow the last bits. So each run holds its inputs near some level, or swings between two, and each step keeps
 * the worst of a few nearby inputs. The same system always gives the same observation.
 */
public final class TwinRuns {
    private static final long WORK = 100 * Work.MILLISECOND;

    /** The work of an addition in both runs. */
    private static final long ADDITION = 100;

    /** A run with no inputs is the only one, so it is followed further towards a last step. */
    private static final long WORK_OF_THE_ONLY_RUN = 2 * Work.SECOND;

    private static final int TRIALS = 12;
    private static final int BISECTIONS = 60;
    private static final int FIRST_LENGTH = 32;

    /** No run gets more than this share of the work. */
    private static final int LEAST_RUNS = 8;

    /** Stands in for the range of an input that has none, such as a length. */
    private static final Interval MODEST = Interval.symmetric(1000);

    private record Term(Wide coefficient, Monomial monomial) {}

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record State(int location, long step, double[] values, Wide[] exact, double error, int way) {}

    private final Property property;
    private final Work work;
    private final Map<String, Integer> names = new HashMap<>();
    private final List<List<TwinBranch>> branches = new ArrayList<>();
    private final List<List<Term>> pieces;
    private final boolean[] sites;
    private final boolean hasMemory;
    private final SplittableRandom random = new SplittableRandom(1);
    private final Map<Integer, double[][]> extremes = new HashMap<>();
    private double greatest = Double.NEGATIVE_INFINITY;

    private TwinRuns(Pps system, Property property, Work work) {
        this.property = property;
        this.work = work;
        for (int location = Branch.ENTRY; location < system.locations().size(); location++) {
            branches.add(system.from(location).stream()
                    .flatMap(branch -> TwinBranch.of(branch, names).stream())
                    .toList());
        }
        List<Quantity.Piece> parts = property.objective().orElseThrow().pieces();
        pieces = parts.stream()
                .map(piece -> piece.value().terms().entrySet().stream()
                        .map(term -> new Term(wide(term.getValue()), term.getKey()))
                        .toList())
                .toList();
        sites = new boolean[system.locations().size()];
        property.sites()
                .forEach(site -> sites[site.location()] =
                        parts.stream().allMatch(piece -> piece.guards().isEmpty()));
        hasMemory = IntStream.range(0, sites.length)
                .anyMatch(location -> !ErrorRule.readAt(system, location).isEmpty());
    }

    /** Its objective is the largest error that was seen. */
    public static Observation observe(Pps system, Property property, Work work) {
        TwinRuns runs = new TwinRuns(system, property, work);
        runs.search();
        Map<Integer, Box> boxes = new HashMap<>();
        runs.extremes.forEach((location, ends) -> boxes.put(
                location,
                Box.of(
                        system.dimension(),
                        k -> ends[0][k] <= ends[1][k] ? new Interval(ends[0][k], ends[1][k]) : Interval.ENTIRE)));
        Observation.Reach reach = new Observation.Reach(
                Map.copyOf(boxes), runs.greatest >= 0 ? OptionalDouble.of(runs.greatest) : OptionalDouble.empty());
        return new Observation(reach, reach, Map.of(), false, Optional.empty());
    }

    private static Wide wide(Rational value) {
        double near = value.approximate();
        return Double.isFinite(near)
                ? new Wide(near, value.minus(Rational.of(near)).approximate())
                : Wide.NAN;
    }

    private void search() {
        if (names.isEmpty()) {
            run(
                    new double[0],
                    0,
                    Long.MAX_VALUE,
                    Long.MAX_VALUE,
                    work.atMost(property.horizon().ends() ? WORK_OF_THE_ONLY_RUN : WORK / LEAST_RUNS));
            return;
        }
        double[] best = new double[names.size()];
        Work allowed = work.atMost(WORK);
        for (int count = 0; !allowed.isExhausted(); count++) {
            boolean refines = count > 2 && count % 2 == 1;
            double[] levels = new double[best.length];
            for (int k = 0; k < levels.length; k++) {
                double pick = count < 2 ? count : random.nextInt(3) == 0 ? random.nextDouble() : random.nextInt(2);
                levels[k] = refines && random.nextInt(best.length + 1) > 0 ? best[k] : pick;
            }
            long length = (long) FIRST_LENGTH << (hasMemory ? count % 7 * 2 : 0);
            long swing = !hasMemory || count % 3 != 2 ? Long.MAX_VALUE : (long) Math.pow(2, 8 * random.nextDouble());
            double before = greatest;
            run(levels, Math.pow(2, -2 - 8 * random.nextDouble()), swing, length, work.atMost(WORK / LEAST_RUNS));
            best = greatest > before ? levels : best;
        }
    }

    /**
     * @param levels for each input, a place in its range, from 0 to 1
     * @param swing the steps after which each input goes over to the mirror image of its level
     */
    private void run(double[] levels, double spread, long swing, long length, Work allowed) {
        State state = new State(Branch.ENTRY, 0, new double[0], new Wide[0], 0, 0);
        for (long taken = 0; taken < length && !allowed.isExhausted(); taken++) {
            List<TwinBranch> ways = branches.get(state.location + 1);
            work.spend(ADDITION);
            State worst = null;
            double[] worstInputs = levels;
            for (int trial = 0; trial < TRIALS && !ways.isEmpty(); trial++) {
                TwinBranch first = ways.size() == 1 ? ways.get(0) : ways.get(random.nextInt(ways.size()));
                // Inputs that no branch has admitted are tried further afield, and so is one that may find another
                // branch.
                double reach = (worst == null && trial > 1) || (ways.size() > 1 && trial == 1) ? 1 : spread;
                double[] inputs = draw(ways, first, levels, reach, taken / swing % 2 == 1);
                State next = step(state, first, ways, inputs);
                if (next != null && worst != null && next.way != worst.way && random.nextInt(TRIALS * TRIALS) == 0) {
                    closeIn(state, first, next.way, inputs, worstInputs);
                }
                if (next != null && (worst == null || next.error > worst.error)) {
                    worst = next;
                    worstInputs = inputs;
                }
                if (worst != null && (names.isEmpty() || (ways.size() == 1 && first.slots.isEmpty()))) {
                    break;
                }
            }
            if (worst == null) {
                return;
            }
            state = worst;
        }
    }

    /** Bisects between inputs that take a branch and others that don't. Rounding flips a test only right at its edge. */
    private void closeIn(State state, TwinBranch first, int way, double[] inside, double[] outside) {
        List<TwinBranch> ways = branches.get(state.location + 1);
        double[][] ends = {inside, outside};
        for (int count = 0; count < BISECTIONS; count++) {
            double[] middle = inside.clone();
            for (Slot slot : ways.get(way).slots) {
                middle[slot.index()] = slot.type().cast(ends[0][slot.index()] / 2 + ends[1][slot.index()] / 2);
            }
            State next = step(state, first, ways, middle);
            ends[next != null && next.way == way ? 0 : 1] = middle;
        }
    }

    private double[] draw(List<TwinBranch> ways, TwinBranch first, double[] levels, double spread, boolean mirrored) {
        double[] inputs = new double[levels.length];
        Arrays.fill(inputs, Double.NaN);
        for (int k = -1; k < ways.size() && inputs.length > 0; k++) {
            for (Slot slot : (k < 0 ? first : ways.get(k)).slots) {
                if (Double.isNaN(inputs[slot.index()])) {
                    double level = mirrored ? 1 - levels[slot.index()] : levels[slot.index()];
                    double place = Math.abs(level + spread * (2 * random.nextDouble() - 1));
                    inputs[slot.index()] = at(slot, place > 1 ? 2 - place : place);
                }
            }
        }
        return inputs;
    }

    private double at(Slot slot, double place) {
        boolean isVast = slot.range().magnitude() >= (slot.type().isWhole() ? Integer.MAX_VALUE : Float.MAX_VALUE);
        Interval range = isVast ? slot.range().intersect(MODEST).orElse(slot.range()) : slot.range();
        double value = range.lo() + place * (range.hi() - range.lo());
        // A multiple of a width has few bits where it is small, and would hide the rounding there.
        value *= 1 + 0x1p-30 * random.nextDouble();
        value = slot.type().isWhole() ? Math.rint(value) : slot.type().cast(value);
        return Math.max(range.lo(), Math.min(range.hi(), value));
    }

    /** Null if the run can't go on with these inputs, or its twin can't go with it. */
    private @Nullable State step(State state, TwinBranch first, List<TwinBranch> ways, double[] inputs) {
        long step = state.step + (property.timing().ticks(first.branch.from()) ? 1 : 0);
        for (int k = -1; k < ways.size() && step <= property.horizon().within(); k++) {
            TwinBranch way = k < 0 ? first : ways.get(k);
            double[] values =
                    (k >= 0 && way == first) || !isOfOneCall(way, first) ? null : way.run(state.values, inputs);
            work.spend(ADDITION * (values == null ? 1 + way.cost / 8 : way.cost));
            if (values != null) {
                Wide[] exact = way.run(state.exact, inputs);
                for (int j = 0; exact == null && j < ways.size(); j++) {
                    TwinBranch other = ways.get(j);
                    exact = other.branch.to() == way.branch.to() && isOfOneCall(other, way)
                            ? other.run(state.exact, inputs)
                            : null;
                }
                return exact == null ? null : arrive(way.branch.to(), step, values, exact, ways.indexOf(way));
            }
        }
        return null;
    }

    private static boolean isOfOneCall(TwinBranch a, TwinBranch b) {
        return a.branch.label().equals(b.branch.label());
    }

    private State arrive(int location, long step, double[] values, Wide[] exact, int way) {
        double error = 0;
        if (sites[location]) {
            error = Math.abs(objective(k -> Wide.of(values[k]))
                    .minus(objective(k -> exact[k]))
                    .hi());
        } else {
            for (int k = 0; k < values.length; k++) {
                error += Math.abs(Wide.of(values[k]).minus(exact[k]).hi());
            }
        }
        if (property.horizon().contains(step)) {
            greatest = sites[location] && Double.isFinite(error) ? Math.max(greatest, error) : greatest;
            double[][] ends =
                    extremes.computeIfAbsent(location, key -> new double[][] {values.clone(), values.clone()});
            for (int k = 0; k < values.length; k++) {
                ends[0][k] = Math.min(ends[0][k], values[k]);
                ends[1][k] = Math.max(ends[1][k], values[k]);
            }
        }
        return new State(location, step, values, exact, error, way);
    }

    private Wide objective(IntFunction<Wide> state) {
        Wide highest = null;
        for (List<Term> piece : pieces) {
            Wide sum = Wide.ZERO;
            for (Term term : piece) {
                Wide product = term.coefficient;
                for (int position = 0; position < term.monomial.degree(); position++) {
                    product = product.times(state.apply(term.monomial.factor(position)));
                }
                sum = sum.plus(product);
            }
            highest = highest == null || sum.compareTo(highest) > 0 ? sum : highest;
        }
        return highest == null ? Wide.ZERO : highest;
    }
}
