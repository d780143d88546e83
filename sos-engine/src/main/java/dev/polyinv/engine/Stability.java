package dev.polyinv.engine;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.affine.Spectrum;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Guard;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transitions;
import java.util.Arrays;
import java.util.List;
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

    /** Whether some loop's Jacobian, in the middle of what simulation reached, has spectral radius 1. */
    static boolean seemsMarginal(Knowledge known, Observation seen) {
        for (Branch branch : known.system().branches()) {
            Box reached = seen.modelled().boxes().get(branch.from());
            if (branch.from() == branch.to()
                    && reached != null
                    && Transitions.of(branch, reached, Arithmetic.REAL, Detail.STANDARD, known.work()).stream()
                            .anyMatch(step -> Math.abs(spectralRadius(step, moving(branch)) - 1) <= EDGE)) {
                return true;
            }
        }
        return false;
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
            int[] open = Arrays.stream(moving(branch))
                    .filter(k -> !proved.side(k).isBounded())
                    .toArray();
            Box states = Box.of(proved.dimension(), k -> proved.side(k).isBounded() ? proved.side(k) : FAR);
            List<Transition> cases = known.transitions(branch, states, Detail.RANGES_ONLY);
            if (cases.size() == 1
                    && isLinear(cases.get(0), open)
                    && spectralRadius(cases.get(0), open) >= 1 - NO_ROOM) {
                return true;
            }
        }
        return false;
    }

    /** The slopes may depend on inputs, which can stay at their midpoints, but on nothing else. */
    private static boolean isLinear(Transition step, int[] variables) {
        return step.hypotheses().isEmpty()
                && Arrays.stream(variables).allMatch(k -> step.updates().get(k).isFinite())
                && step.extras().stream().allMatch(Transition.Extra::input)
                && Arrays.stream(variables)
                        .allMatch(row -> Arrays.stream(variables)
                                .mapToObj(step.updates().get(row).value()::derivative)
                                .flatMap(slope -> slope.variables().stream())
                                .allMatch(k -> k >= step.dimension()));
    }

    private static int[] moving(Branch branch) {
        return IntStream.range(0, branch.results().size())
                .filter(k -> !branch.keeps(k))
                .toArray();
    }

    private static double spectralRadius(Transition step, int[] moving) {
        double[] middle = step.domain().sides().stream()
                .mapToDouble(side -> side.isBounded() ? side.midpoint() : 0)
                .toArray();
        double[][] jacobian = Arrays.stream(moving)
                .mapToObj(row -> Arrays.stream(moving)
                        .mapToDouble(column -> step.updates()
                                .get(row)
                                .value()
                                .derivative(column)
                                .approximate()
                                .valueAt(middle))
                        .toArray())
                .toArray(double[][]::new);
        return Spectrum.radius(jacobian);
    }
}
