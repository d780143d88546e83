package dev.polyinv.check.flowpipe;

import dev.polyinv.check.premise.Premises;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Instruction.Assume;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.Instruction.Load;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.transition.BranchBounds;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** The runs that take a branch from the entry or from a restart, with some of its values in given ranges. */
public final class StartCell {
    private final Premises known;
    private final Branch branch;
    private final SortedMap<Integer, Interval> limits;
    private final Optional<BranchBounds> bounds;

    private StartCell(Premises known, Branch branch, SortedMap<Integer, Interval> limits) {
        this.known = known;
        this.branch = branch;
        this.limits = limits;
        List<Instruction> body = new ArrayList<>(branch.body());
        limits.forEach((position, range) ->
                body.add(new Assume(Condition.between(range.lo(), Polynomial.variable(position), range.hi()))));
        Branch limited = new Branch(branch.label(), branch.from(), branch.to(), body, branch.results());
        bounds = known.sources(branch, Box.entire(known.system().dimension()))
                .flatMap(box -> BranchBounds.of(limited, box, known.arithmetic()));
    }

    /** Covers each step from the entry or from a restart. Branches that do the same to the same values count once. */
    public static List<StartCell> all(Premises known, Collection<Integer> restarts) {
        Map<List<?>, Branch> distinct = new LinkedHashMap<>();
        for (Branch branch : known.system().branches()) {
            if ((branch.isEntry() || restarts.contains(branch.from()))
                    && !known.at(branch.from()).isEmpty()) {
                List<Interval> read = branch.body().stream()
                        .filter(Load.class::isInstance)
                        .map(load -> known.at(branch.from()).box().side(((Load) load).variable()))
                        .toList();
                distinct.putIfAbsent(
                        List.of(branch.isEntry(), branch.to(), branch.body(), branch.results(), read), branch);
            }
        }
        return distinct.values().stream()
                .map(branch -> new StartCell(known, branch, new TreeMap<>()))
                .toList();
    }

    public Branch branch() {
        return branch;
    }

    /** Empty only if there is no such run. */
    Optional<BranchBounds> bounds() {
        return bounds;
    }

    /** By position, the range of each input and state variable that is finite. */
    public SortedMap<Integer, Interval> ranges() {
        SortedMap<Integer, Interval> ranges = new TreeMap<>();
        for (int position = 0; bounds.isPresent() && position < branch.body().size(); position++) {
            Instruction instruction = branch.body().get(position);
            if ((instruction instanceof Input || instruction instanceof Load)
                    && bounds.get().at(position).isFinite()) {
                ranges.put(position, bounds.get().at(position).range());
            }
        }
        return ranges;
    }

    /** The positions of those that have more than one value. They are the θ, in this order. */
    public List<Integer> symbols() {
        return ranges().entrySet().stream()
                .filter(range -> !range.getValue().isPoint())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Those of the runs on which some values lie in these bounded ranges. */
    public StartCell within(Map<Integer, Interval> ranges) {
        SortedMap<Integer, Interval> narrower = new TreeMap<>(limits);
        narrower.putAll(ranges);
        return new StartCell(known, branch, narrower);
    }

    /** Two starts that cover this one, for a position among the {@link #ranges} and a point of its range. */
    public List<StartCell> cut(int position, double at) {
        Interval range = bounds.orElseThrow().at(position).range();
        return List.of(
                within(Map.of(position, new Interval(range.lo(), at))),
                within(Map.of(position, new Interval(at, range.hi()))));
    }
}
