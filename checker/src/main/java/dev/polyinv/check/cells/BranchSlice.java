package dev.polyinv.check.cells;

import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.model.Operation;
import dev.polyinv.polynomial.Box;
import dev.polyinv.property.Clause;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** A branch, cut down to what the followed variables need, with what is known of its values on the whole domain. */
public final class BranchSlice {
    /**
     * The states that the branch leads to.
     *
     * @param kink the position of the first min, max or abs that may go either way, if there is one
     */
    public record Image(Piece piece, int kink) {
        public static final int NO_KINK = -1;
    }

    /** An assumed clause that the values' enclosures don't already express. */
    record Assumption(Clause clause, List<AffineEvaluator> excesses) {}

    private static final Set<Operation> PRODUCTS =
            Sets.immutableEnumSet(Operation.MULTIPLY, Operation.DIVIDE, Operation.FMA);

    final int index;
    final Branch branch;
    final Arithmetic arithmetic;
    final BranchBounds bounds;

    /** The positions of the followed variables' new values, and a box that is known to hold them. */
    final List<Integer> results;

    final Box target;

    /** For each position, the coordinate that its value is, or -1. */
    final int[] coordinates;

    /** The positions to evaluate, in order. */
    final int[] needed;

    private final Map<Integer, List<Assumption>> assumptions = new HashMap<>();

    BranchSlice(
            int index, Branch branch, BranchBounds bounds, List<Integer> variables, Box known, Arithmetic arithmetic) {
        this.index = index;
        this.branch = branch;
        this.arithmetic = arithmetic;
        this.bounds = bounds;
        this.results = variables.stream().map(branch.results()::get).toList();
        this.target = Box.of(variables.size(), k -> known.side(variables.get(k)));
        this.coordinates =
                IntStream.generate(() -> -1).limit(branch.body().size()).toArray();
        this.needed = slice();
    }

    /** Leaving out a condition only admits more runs, and a value with one possible result needs no operands. */
    private int[] slice() {
        BitSet live = new BitSet();
        results.forEach(live::set);
        Box ranges = Box.of(branch.body().size(), k -> bounds.at(k).asSide());
        for (int position = branch.body().size() - 1; position >= 0; position--) {
            Instruction instruction = branch.body().get(position);
            if (instruction instanceof Assume assume) {
                List<Assumption> open = open(assume, ranges);
                assumptions.put(position, open);
                live.set(position, !open.isEmpty());
                open.forEach(each -> each.clause.variables().forEach(live::set));
            } else if (instruction instanceof Guard || (live.get(position) && !isConstant(position))) {
                live.set(position);
                instruction.operands().forEach(live::set);
            }
        }
        return live.stream().toArray();
    }

    private static List<Assumption> open(Assume assume, Box ranges) {
        List<Assumption> open = new ArrayList<>();
        for (Clause clause : assume.condition().clauses()) {
            if (clause.alternatives().stream()
                    .allMatch(each -> each.excess().range(ranges).hi() > 0)) {
                open.add(new Assumption(
                        clause,
                        clause.alternatives().stream()
                                .map(each -> new AffineEvaluator(each.excess(), k -> k))
                                .toList()));
            }
        }
        return open;
    }

    boolean isConstant(int position) {
        Enclosure value = bounds.at(position);
        return value.isFinite() && value.range().isPoint();
    }

    List<Assumption> assumptionsAt(int position) {
        return assumptions.getOrDefault(position, List.of());
    }

    /**
     * Covers each step from these coordinates, the k-th of which is symbol k. Empty only if there is none.
     *
     * @param cases leaves out steps: by the position of a min, max or abs, whether its first operand is at least the second,
     *     or at least zero, and not at most. Each step is in one of a position's two cases
     */
    public Optional<Image> image(List<AffineForm> coordinates, Map<Integer, Boolean> cases, BilinearSymbols bilinear) {
        Piece.Symbols symbols =
                new Piece.Symbols(coordinates.size(), 0, 0, bilinear.gains().size() * coordinates.size());
        return AffineExecution.image(this, coordinates, symbols, cases, bilinear);
    }

    /** The feeds that go into a factor or a divisor, with no followed variable, of something that has one. */
    public List<Integer> gains() {
        BitSet[] reads = new BitSet[coordinates.length];
        Arrays.setAll(reads, unused -> new BitSet());
        BitSet gains = new BitSet();
        for (int position : needed) {
            Instruction instruction = branch.body().get(position);
            if (coordinates[position] >= 0) {
                reads[position].set(coordinates[position]);
            }
            instruction.operands().forEach(operand -> reads[position].or(reads[operand]));
            if (instruction instanceof Compute compute
                    && PRODUCTS.contains(compute.operation())
                    && hasState(reads[position])) {
                compute.operands().stream()
                        .limit(2)
                        .map(k -> reads[k])
                        .filter(factor -> !hasState(factor))
                        .forEach(gains::or);
            }
        }
        return gains.stream().boxed().toList();
    }

    private boolean hasState(BitSet read) {
        return read.previousSetBit(results.size() - 1) >= 0;
    }

    public int to() {
        return branch.to();
    }

    public boolean reads(int coordinate) {
        return Ints.contains(coordinates, coordinate);
    }

    /** How many instructions a step evaluates at most. */
    public int length() {
        return needed.length;
    }
}
