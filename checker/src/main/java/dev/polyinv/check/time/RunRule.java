package dev.polyinv.check.time;

import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.RunFact;
import dev.polyinv.check.premise.Premises;
import dev.polyinv.check.premise.Span;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Stepper;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Clause;
import dev.polyinv.property.Inequality;
import dev.polyinv.transition.BranchBounds;
import dev.polyinv.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * If only the entries take inputs, and those are ints, and there are never two branches to take, then a system has one run
 * for each start. The checker makes each as the JVM would. Once a run repeats a state, it has nothing new to show.
 */
public final class RunRule {
    /** The {@link Work} of an instruction. */
    private static final long INSTRUCTION = 15;

    /** Instructions for one fact: about a minute's worth. */
    private static final long MAX_WORK = 2_000_000_000L;

    /** What a form's range costs, in instructions. */
    private static final int FORM_WORK = 30;

    /** Each value of a {@code short}, twice. */
    private static final double MAX_STARTS = 1 << 17;

    private static final int BRANCHES_BETWEEN_CLOCK_READS = 4096;

    private record Way(Branch branch, Stepper stepper, boolean ticks) {}

    private record State(int location, ImmutableDoubleArray values, long step) {}

    /**
     * The steps from {@code first} to {@code last}.
     *
     * @param cycles the states that runs repeat for ever, from some step of this span on
     */
    private record Stretch(long first, long last, Enclosures states, Enclosures cycles) {}

    private final RunFact fact;
    private final Premises known;
    private final Pps system;
    private final List<List<Way>> ways = new ArrayList<>();
    private final List<Stretch> stretches = new ArrayList<>();
    private long taken;
    private long work;

    private RunRule(RunFact fact, Premises known) {
        this.fact = fact;
        this.known = known;
        system = known.system();
        for (int source = 0; source < system.locations().size(); source++) {
            ways.add(system.from(source).stream()
                    .map(branch -> new Way(
                            branch, new Stepper(branch), known.timeline().ticks(branch)))
                    .toList());
        }
    }

    /** Whether each value is fixed to the bit by the start, and a stepper fails only where a test does. */
    public static boolean suits(Premises known) {
        Pps system = known.system();
        return known.arithmetic() == Arithmetic.JVM
                && system.variables().stream().noneMatch(variable -> variable.type() == NumberType.LONG)
                && system.branches().stream()
                        .allMatch(branch -> branch.body().stream().allMatch(each -> isFixed(branch, each)));
    }

    private static boolean isFixed(Branch branch, Instruction instruction) {
        if (instruction instanceof Instruction.Input input) {
            return branch.isEntry() && input.type() == NumberType.INT;
        } else if (instruction instanceof Instruction.Assume assume) {
            return assume.operands().stream().noneMatch(position -> branch.typeAt(position) == NumberType.LONG);
        }
        return !(instruction instanceof Instruction.Compute compute) || isExact(compute.operation());
    }

    private static boolean isExact(Operation operation) {
        return switch (operation) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, NEGATE, ABS, MIN, MAX, SIGNUM, FLOOR, CEIL, RINT, SQRT ->
                true;
            case CONVERT, FROM_LONG, RESIZE, FLOOR_DIVIDE, FLOOR_MOD -> true;
            case AND, OR, XOR, SHIFT_LEFT, SHIFT_RIGHT, UNSIGNED_SHIFT_RIGHT -> true;
            default -> false;
        };
    }

    public static List<Span> establish(RunFact fact, Premises known) throws UnmetObligation {
        UnmetObligation.unless(suits(known), "a value of the system isn't fixed by its start");
        UnmetObligation.unless(fact.last() >= 0, "a fact is about no step");
        for (Polynomial form : fact.forms()) {
            known.requireState(Clause.of(Inequality.atMostZero(form)));
        }
        RunRule rule = new RunRule(fact, known);
        for (Branch entry : known.system().from(Branch.ENTRY)) {
            rule.followAll(entry);
        }
        return rule.spans();
    }

    private void followAll(Branch entry) throws UnmetObligation {
        Optional<BranchBounds> bounds = BranchBounds.of(entry, Box.entire(system.dimension()), Arithmetic.JVM);
        if (bounds.isEmpty()) {
            return;
        }
        List<Interval> ranges = entry.inputs().stream()
                .map(input -> bounds.get().at(entry.body().indexOf(input)).range())
                .toList();
        UnmetObligation.unless(
                ranges.stream().mapToDouble(range -> range.width() + 1).reduce(1, (a, b) -> a * b) <= MAX_STARTS,
                "the system has too many starts");
        List<List<Double>> values = ranges.stream()
                .map(range -> LongStream.rangeClosed((long) range.lo(), (long) range.hi())
                        .asDoubleStream()
                        .boxed()
                        .toList())
                .toList();
        Stepper stepper = new Stepper(entry);
        for (List<Double> choice : Lists.cartesianProduct(values)) {
            Map<String, Double> inputs = new HashMap<>();
            for (int k = 0; k < choice.size(); k++) {
                inputs.put(entry.inputs().get(k).name(), choice.get(k));
            }
            Optional<ImmutableDoubleArray> start = stepper.step(ImmutableDoubleArray.of(), inputs);
            if (start.isPresent()) {
                follow(new State(entry.to(), start.get(), 0));
            }
        }
    }

    /** Brent's method: each state is compared with the one at the last power of two, and those since then are kept. */
    private void follow(State start) throws UnmetObligation {
        State mark = start;
        Enclosures sinceMark = new Enclosures(fact.forms());
        int index = 0;
        long length = 0;
        for (State state = start; state != null && state.step <= fact.last(); state = next(state), length++) {
            index += state.step > stretch(index).last ? 1 : 0;
            double[][] values = Enclosures.of(state.values, fact.forms());
            stretch(index).states.add(state.location, values);
            sinceMark.add(state.location, values);
            if (length > 0 && state.location == mark.location && state.values.equals(mark.values)) {
                stretch(index).cycles.addAll(sinceMark);
                return;
            } else if (Long.bitCount(length) <= 1) {
                mark = state;
                sinceMark = new Enclosures(fact.forms());
            }
        }
    }

    private Stretch stretch(int index) {
        if (index == stretches.size()) {
            long first = index == 0 ? 0 : stretches.get(index - 1).last + 1;
            long last = Math.min(Span.end(first, fact.cut()), fact.last());
            stretches.add(new Stretch(first, last, new Enclosures(fact.forms()), new Enclosures(fact.forms())));
        }
        return stretches.get(index);
    }

    /** Null where the run ends. */
    private @Nullable State next(State state) throws UnmetObligation {
        if (++taken % BRANCHES_BETWEEN_CLOCK_READS == 0) {
            known.requireTime();
            UnmetObligation.unless(work <= Math.min(fact.work(), MAX_WORK), "the runs are too long");
        }
        work += (long) FORM_WORK * fact.forms().size();
        State next = null;
        for (Way way : ways.get(state.location)) {
            work += way.branch.body().size() + 1;
            known.work()
                    .spend(INSTRUCTION
                            * (way.branch.body().size()
                                    + 1
                                    + FORM_WORK
                                            * fact.forms().size()
                                            / ways.get(state.location).size()));
            Optional<ImmutableDoubleArray> values = way.stepper.step(state.values, Map.of());
            if (values.isPresent()) {
                UnmetObligation.unless(next == null, "a start has more than one run");
                next = new State(way.branch.to(), values.get(), state.step + (way.ticks ? 1 : 0));
            }
        }
        return next;
    }

    private List<Span> spans() {
        List<Span> spans = new ArrayList<>();
        Enclosures cycles = new Enclosures(fact.forms());
        for (Stretch stretch : stretches) {
            cycles.addAll(stretch.cycles);
            stretch.states.addAll(cycles);
            spans.add(new Span(stretch.first, stretch.last, stretch.states.regions(system)));
        }
        long covered = stretches.isEmpty() ? -1 : stretches.get(stretches.size() - 1).last;
        if (covered < fact.last()) {
            spans.add(new Span(covered + 1, fact.last(), cycles.regions(system)));
        }
        return spans;
    }
}
