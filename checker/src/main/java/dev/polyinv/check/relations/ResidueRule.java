package dev.polyinv.check.relations;

import com.google.common.collect.Maps;
import dev.polyinv.certificate.ResidueFact;
import dev.polyinv.check.premise.Limit;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Compute;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.BranchBounds;
import dev.polyinv.work.Work;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Wrap-around on purpose. A value is followed back along every run that leads to it, as a linear form modulo 2^32 or
 * 2^64, until the variables that wrap have cancelled. If what is left lies in the type's range, it is the value.
 */
public final class ResidueRule {
    /** The work of one step back. */
    private static final long STEP = 100 * Work.MICROSECOND;

    /** The paths back may multiply, though those of a filter with a phase don't. */
    private static final int MAX_PATHS = 16;

    private static final Set<Operation> RING =
            Set.of(Operation.ADD, Operation.SUBTRACT, Operation.MULTIPLY, Operation.NEGATE, Operation.RESIZE);

    /** The runs that are in a box at a location, and for which the value is this form of that state, plus an offset. */
    private record Origin(int location, Box box, Polynomial form) {}

    private final Premises known;
    private final Pps system;
    private final NumberType type;
    private final Map<Integer, List<SymbolicStep>> cases;
    private Map<Origin, Interval> open = new HashMap<>();
    private Optional<Interval> range = Optional.empty();

    private ResidueRule(Premises known, NumberType type, Map<Integer, List<SymbolicStep>> cases) {
        this.known = known;
        this.system = known.system();
        this.type = type;
        this.cases = cases;
    }

    public static List<Limit> establish(ResidueFact fact, Premises known) throws UnmetObligation {
        Pps system = known.system();
        UnmetObligation.unless(
                fact.variables().stream().allMatch(k -> k >= 0 && k < system.dimension()),
                "a fact names a variable that doesn't exist");
        Map<Integer, List<SymbolicStep>> cases = new HashMap<>();
        List<Limit> limits = new ArrayList<>();
        for (int index = 0; index < system.branches().size(); index++) {
            Branch branch = system.branches().get(index);
            for (int position : wrapping(known, branch, fact.variables())) {
                Optional<Interval> range =
                        new ResidueRule(known, branch.typeAt(position), cases).pullBack(index, position, fact.steps());
                if (range.isPresent()) {
                    limits.add(new Limit(index, position, range.get()));
                }
            }
        }
        UnmetObligation.unless(!limits.isEmpty(), "no value that wraps around is shown to be bounded");
        return limits;
    }

    /** The last sums and products on the way into the variables that have no range but that of their type. */
    private static List<Integer> wrapping(Premises known, Branch branch, List<Integer> variables) {
        Optional<BranchBounds> bounds = known.sources(
                        branch, Box.entire(known.system().dimension()))
                .flatMap(box -> BranchBounds.of(branch, box, known.arithmetic()));
        List<Integer> found = new ArrayList<>();
        Set<Integer> seen = new HashSet<>();
        Deque<Integer> pending =
                new ArrayDeque<>(variables.stream().map(branch.results()::get).toList());
        while (bounds.isPresent() && !pending.isEmpty()) {
            int position = pending.remove();
            if (seen.add(position) && branch.body().get(position) instanceof Compute compute) {
                if (compute.type().isWhole()
                        && RING.contains(compute.operation())
                        && bounds.get()
                                .at(position)
                                .range()
                                .equals(compute.type().range())) {
                    found.add(position);
                }
                if (!found.contains(position) || compute.operation() == Operation.RESIZE) {
                    pending.addAll(compute.operands());
                }
            }
        }
        return found;
    }

    private Optional<Interval> pullBack(int index, int position, int steps) throws UnmetObligation {
        for (SymbolicStep step : cases(index)) {
            add(
                    system.branches().get(index).from(),
                    step.known(),
                    step.residue(position).polynomial(),
                    Interval.ZERO);
        }
        // Paths that come back to where they were will never end.
        Set<Set<Origin>> before = new HashSet<>();
        for (int back = 0; back < steps && isPromising() && before.add(open.keySet()); back++) {
            Map<Origin, Interval> later = open;
            open = new HashMap<>();
            for (Map.Entry<Origin, Interval> each : later.entrySet()) {
                stepBack(each.getKey(), each.getValue());
            }
        }
        return range.filter(
                each -> open.isEmpty() && each.magnitude() < type.range().hi());
    }

    private boolean isPromising() {
        return !open.isEmpty()
                && open.size() <= MAX_PATHS
                && open.values().stream()
                        .allMatch(offset -> offset.width() < type.range().hi());
    }

    private void stepBack(Origin origin, Interval offset) throws UnmetObligation {
        for (int index = 0; index < system.branches().size(); index++) {
            Branch branch = system.branches().get(index);
            for (SymbolicStep step : branch.to() == origin.location ? cases(index) : List.<SymbolicStep>of()) {
                known.spend(STEP);
                SymbolicStep landing = landingIn(step, branch, origin.box);
                // A whole multiple of a residue is a residue, if its modulus is no smaller.
                Polynomial form = origin.form.substitute(k -> {
                    int position = branch.results().get(k);
                    return (branch.typeAt(position).bits() >= type.bits()
                                    ? landing.residue(position)
                                    : landing.value(position))
                            .polynomial();
                });
                add(branch.from(), landing.known(), form, offset);
            }
        }
    }

    private SymbolicStep landingIn(SymbolicStep step, Branch branch, Box box) {
        SymbolicStep landing = step.copy();
        for (int k = 0; k < box.dimension(); k++) {
            Interval side = box.side(k);
            if (system.variables().get(k).type().isWhole()
                    && !side.contains(step.range(branch.results().get(k)))) {
                Polynomial value = landing.value(branch.results().get(k)).polynomial();
                landing.known().assumeNonNegative(value.plus(-side.lo()), false);
                landing.known().assumeNonNegative(value.negate().plus(side.hi()), false);
            }
        }
        return landing;
    }

    /** Whole multiples of the state variables that wrap stay in the form, and the rest joins the offset. */
    private void add(int location, Hypotheses path, Polynomial value, Interval offset) {
        if (path.isEmpty()) {
            return;
        }
        Box box = Box.of(system.dimension(), path.box()::side);
        Polynomial form = Polynomial.of(Maps.filterEntries(
                value.terms(),
                term -> term.getKey().degree() == 1
                        && term.getKey().factor(0) < system.dimension()
                        && path.isPlainlyWhole(Polynomial.of(Map.ofEntries(term)))
                        && box.side(term.getKey().factor(0)).magnitude() >= Integer.MAX_VALUE));
        Interval rest = offset.plus(value.minus(form).range(path.box()));
        if (form.isConstant()) {
            range = Optional.of(range.map(rest::hull).orElse(rest));
        } else {
            open.merge(new Origin(location, box, form), rest, Interval::hull);
        }
    }

    private List<SymbolicStep> cases(int index) throws UnmetObligation {
        List<SymbolicStep> steps = cases.get(index);
        if (steps == null) {
            int from = system.branches().get(index).from();
            steps = known.at(from).isEmpty()
                    ? List.of()
                    : SymbolicExecution.of(known, index, RelationRule.at(known, from));
            cases.put(index, steps);
        }
        return steps;
    }
}
