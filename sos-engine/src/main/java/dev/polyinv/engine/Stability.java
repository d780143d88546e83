package dev.polyinv.engine;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.spectrum.Jacobian;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transitions;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Guesses whether a loop is on the edge of stability. */
final class Stability {
    /** Wide enough for a rotation whose coefficients were typed as floats. */
    private static final double EDGE = 1e-6;

    /** A loop that contracts by less than this needs more steps than any rule can unroll. */
    private static final double NO_ROOM = 1e-9;

    /** States this large reach every clamp. */
    private static final Interval FAR = Interval.symmetric(1e15);

    private Stability() {}

    /** Whether some loop's spectral radius, in the middle of what simulation reached, is about 1. */
    static boolean seemsMarginal(Knowledge known, Observation seen) {
        return radiusNearOne(known, seen).isPresent();
    }

    /** The greatest such radius. A clamp that stops a damped loop's feedback doesn't make the loop marginal. */
    static OptionalDouble radiusNearOne(Knowledge known, Observation seen) {
        ListMultimap<List<Object>, Double> byLoop = ArrayListMultimap.create();
        for (Branch branch : known.system().branches()) {
            Box reached = seen.modelled().boxes().get(branch.from());
            if (branch.from() == branch.to() && reached != null) {
                for (Transition step :
                        Transitions.of(branch, reached, Arithmetic.REAL, Detail.STANDARD, known.work())) {
                    byLoop.put(
                            List.of(branch.from(), branch.label()),
                            Jacobian.of(step, moving(branch)).spectralRadius());
                }
            }
        }
        return byLoop.asMap().values().stream()
                .filter(radii -> radii.stream().noneMatch(radius -> radius > 0 && radius < 1 - EDGE))
                .flatMapToDouble(radii -> radii.stream().mapToDouble(radius -> radius))
                .filter(radius -> Math.abs(radius - 1) <= EDGE)
                .max();
    }

    /**
     * Whether some loop can always be taken, is linear in the variables that have no bound yet, and doesn't contract
     * them. Rounding errors then add up for ever in any proof, so the dear provers need not try.
     */
    static boolean cannotContract(Knowledge known) {
        for (Branch branch : known.system().branches()) {
            if (branch.from() != branch.to() || branch.body().stream().anyMatch(Guard.class::isInstance)) {
                continue;
            }
            Box proved = known.at(branch.from()).box();
            List<Integer> open = moving(branch).stream()
                    .filter(k -> !proved.side(k).isBounded())
                    .toList();
            Box states = Box.of(proved.dimension(), k -> proved.side(k).isBounded() ? proved.side(k) : FAR);
            List<Transition> cases = known.transitions(branch, states, Detail.RANGES_ONLY);
            if (cases.size() == 1
                    && isLinear(cases.get(0), open)
                    && Jacobian.of(cases.get(0), open).spectralRadius() >= 1 - NO_ROOM) {
                return true;
            }
        }
        return false;
    }

    /** The slopes may depend on inputs, which can stay at their midpoints, but on nothing else. */
    private static boolean isLinear(Transition step, List<Integer> variables) {
        return step.hypotheses().isEmpty()
                && variables.stream().allMatch(k -> step.updates().get(k).isFinite())
                && step.extras().stream().allMatch(Transition.Extra::input)
                && variables.stream()
                        .allMatch(row -> variables.stream()
                                .map(step.updates().get(row).value()::derivative)
                                .flatMap(slope -> slope.variables().stream())
                                .allMatch(k -> k >= step.dimension()));
    }

    private static List<Integer> moving(Branch branch) {
        return IntStream.range(0, branch.results().size())
                .filter(k -> !branch.keeps(k))
                .boxed()
                .toList();
    }
}
