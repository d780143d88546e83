package dev.polyinv.engine.relations;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.Knowledge;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Stepper;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.BranchBounds;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** Many short runs on small inputs. The simulator seeks extremes, which are too alike to tell an equality from chance. */
final class SmallRuns {
    private static final int RUNS = 240;
    private static final int STEPS = 12_000;

    /** Every few runs one is long, to come to the end of a counted loop or of a window. */
    private static final int[] LENGTHS = {12, 24, 12, 60, 12, 24, 60, 24, 12, 400, 24};

    private static final double[] REACHES = {6, 40, 15, 200, 1000};

    /** Draws of a branch and its inputs, for each branch that might be taken, before a run counts as ended. */
    private static final int DRAWS = 3;

    /** The work of a draw, and more for each instruction. */
    private static final long DRAW = 2_000;

    private static final long INSTRUCTION = 50;

    private record Move(Branch branch, Stepper stepper, Map<Input, Interval> inputs) {}

    private final SplittableRandom random = new SplittableRandom(0);
    private final Map<Integer, List<Move>> moves = new HashMap<>();
    private final Map<PartitionNode, Set<ImmutableDoubleArray>> states = new TreeMap<>();
    private final TracePartition partition;
    private final int dimension;
    private final Work work;
    private int steps;

    private SmallRuns(Knowledge known, TracePartition partition) {
        this.partition = partition;
        work = known.work();
        dimension = known.system().dimension();
        for (Branch branch : known.system().branches()) {
            known.sources(branch, Box.entire(dimension))
                    .flatMap(box -> BranchBounds.of(branch, box, known.arithmetic()))
                    .ifPresent(bounds -> {
                        Map<Input, Interval> inputs = new LinkedHashMap<>();
                        branch.inputs()
                                .forEach(input -> inputs.put(
                                        input,
                                        bounds.at(branch.body().indexOf(input)).range()));
                        moves.computeIfAbsent(branch.from(), key -> new ArrayList<>())
                                .add(new Move(branch, new Stepper(branch), inputs));
                    });
        }
    }

    /** The distinct states at each node that was reached. */
    static Map<PartitionNode, Set<ImmutableDoubleArray>> of(Knowledge known, TracePartition partition) {
        SmallRuns runs = new SmallRuns(known, partition);
        for (int run = 0; run < RUNS && runs.steps < STEPS && !known.work().isExhausted(); run++) {
            runs.run(LENGTHS[run % LENGTHS.length], REACHES[run % REACHES.length]);
        }
        return runs.states;
    }

    private void run(int length, double reach) {
        PartitionNode node = PartitionNode.ENTRY;
        ImmutableDoubleArray state = ImmutableDoubleArray.copyOf(new double[dimension]);
        for (int step = 0; step < length; step++, steps++) {
            List<Move> open = moves.getOrDefault(node.location(), List.of());
            Optional<ImmutableDoubleArray> next = Optional.empty();
            int first = random.nextInt(Integer.MAX_VALUE / 2);
            for (int draw = 0; draw < DRAWS * open.size() && next.isEmpty(); draw++) {
                Move move = open.get((first + draw) % open.size());
                Map<String, Double> inputs = new HashMap<>();
                move.inputs.forEach((input, range) -> inputs.put(input.name(), draw(input, range, reach)));
                work.spend(DRAW + INSTRUCTION * move.branch.body().size());
                next = move.stepper.step(state, inputs);
                node = next.isPresent() ? partition.after(node, move.branch) : node;
            }
            if (next.isEmpty()) {
                return;
            }
            state = next.get();
            states.computeIfAbsent(node, key -> new LinkedHashSet<>()).add(state);
        }
    }

    /** A value near the end of the range that is nearest to zero. Sizes differ, so that quotients aren't all 0 or 1. */
    private double draw(Input input, Interval range, double reach) {
        double centre = Math.max(range.lo(), Math.min(range.hi(), 0));
        double width = random.nextInt(3) == 0 ? Math.sqrt(reach) : reach;
        // A count that is negative ends its loop at once.
        double lo = Math.max(range.lo(), centre - (random.nextInt(4) == 0 || range.hi() <= 0 ? width : 0));
        double hi = Math.min(range.hi(), centre + width);
        return input.type().isWhole()
                ? Math.floor(lo + random.nextDouble() * (Math.floor(hi) - lo + 1))
                : input.type().cast(lo + random.nextDouble() * (hi - lo));
    }
}
