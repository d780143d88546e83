package dev.polyinv.check.time;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.certificate.RunFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Region;
import dev.polyinv.check.Rejection;
import dev.polyinv.check.Span;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Stepper;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** With no input, and never two branches to take, a system has one run. The checker makes it, as the JVM would. */
public final class RunRule {
    /** Instructions for one fact: about half a minute's worth. */
    private static final long MAX_WORK = 2_000_000_000L;

    /** The clock is read this often. */
    private static final int BRANCHES_BETWEEN_CLOCK_READS = 4096;

    private record Way(Branch branch, Stepper stepper) {}

    private final Knowledge known;
    private final Pps system;

    /** By location, with the entries first. */
    private final List<List<Way>> ways = new ArrayList<>();

    /** By location, the least and the greatest values of the present span, or NaN. */
    private final Map<Integer, double[][]> extremes = new HashMap<>();

    private int location = Branch.ENTRY;
    private ImmutableDoubleArray state = ImmutableDoubleArray.of();
    private long step;
    private long taken;
    private long work;

    private RunRule(Knowledge known) {
        this.known = known;
        system = known.system();
        for (int source = Branch.ENTRY; source < system.locations().size(); source++) {
            ways.add(system.from(source).stream()
                    .map(branch -> new Way(branch, new Stepper(branch)))
                    .toList());
        }
    }

    /** Whether each value is fixed to the bit by the state, and is a double. So a stepper fails only where a test does. */
    public static boolean suits(Knowledge known) {
        return known.arithmetic() == Arithmetic.JVM
                && known.system().branches().stream()
                        .flatMap(branch -> branch.body().stream())
                        .noneMatch(each -> each instanceof Instruction.Input
                                || (each instanceof Instruction.Value value && value.type() == NumberType.LONG)
                                || (each instanceof Instruction.Compute compute && !isExact(compute.operation())));
    }

    private static boolean isExact(Operation operation) {
        return switch (operation) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, CONVERT, NEGATE, ABS, MIN, MAX, FLOOR, CEIL, RINT, SQRT ->
                true;
            case AND, OR, XOR, SHIFT_LEFT, SHIFT_RIGHT, UNSIGNED_SHIFT_RIGHT -> true;
            default -> false;
        };
    }

    static List<Span> establish(RunFact fact, Knowledge known) throws Rejection {
        Rejection.unless(suits(known), "the system has an input, a long, or a function that a JVM may round otherwise");
        Rejection.unless(0 <= fact.last() && fact.last() < Long.MAX_VALUE, "a run needs a last step");
        return new RunRule(known).follow(fact);
    }

    private List<Span> follow(RunFact fact) throws Rejection {
        List<Span> spans = new ArrayList<>();
        long first = 0;
        while (advance() && step <= fact.last()) {
            if (step > Span.end(first, fact.cut())) {
                spans.add(close(first, step - 1));
                first = step;
            }
            note();
        }
        spans.add(close(first, fact.last()));
        return spans;
    }

    /** False where the run ends. */
    private boolean advance() throws Rejection {
        if (++taken % BRANCHES_BETWEEN_CLOCK_READS == 0) {
            known.requireTime();
            Rejection.unless(work <= MAX_WORK, "the run is too long");
        }
        ImmutableDoubleArray before = state;
        int found = 0;
        for (Way way : ways.get(location - Branch.ENTRY)) {
            work += way.branch.body().size() + 1;
            Optional<ImmutableDoubleArray> next = way.stepper.step(before, Map.of());
            if (next.isPresent()) {
                Rejection.unless(++found == 1, "the system has more than one run");
                step += known.timeline().ticks(way.branch) ? 1 : 0;
                location = way.branch.to();
                state = next.get();
            }
        }
        return found > 0;
    }

    /** {@link Math#min} and {@link Math#max} keep a NaN. */
    private void note() {
        double[][] sides =
                extremes.computeIfAbsent(location, unused -> new double[][] {state.toArray(), state.toArray()});
        for (int k = 0; k < state.length(); k++) {
            sides[0][k] = Math.min(sides[0][k], state.get(k));
            sides[1][k] = Math.max(sides[1][k], state.get(k));
        }
    }

    private Span close(long first, long last) {
        Map<Integer, Region> regions = new HashMap<>();
        for (int place = 0; place < system.locations().size(); place++) {
            double[][] sides = extremes.remove(place);
            regions.put(place, sides == null ? Region.nowhere(system.dimension()) : Region.of(box(sides[0], sides[1])));
        }
        return new Span(first, last, regions);
    }

    private static Box box(double[] least, double[] greatest) {
        return Box.of(
                least.length,
                k -> Double.isFinite(least[k]) && Double.isFinite(greatest[k])
                        ? new Interval(least[k], greatest[k])
                        : Interval.ENTIRE);
    }
}
