package dev.polyinv.engine;

import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Box;
import dev.polyinv.transition.Detail;
import dev.polyinv.transition.Transition;
import dev.polyinv.transition.Transitions;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.RawStore;

/** Guesses, for a message, whether a loop is on the edge of stability. */
final class Stability {
    /** Wide enough for a rotation whose coefficients were typed as floats. */
    private static final double EDGE = 1e-6;

    private Stability() {}

    /** Whether some loop's Jacobian, in the middle of what simulation reached, has spectral radius 1. */
    static boolean seemsMarginal(Pps system, Observation seen) {
        for (Branch branch : system.branches()) {
            Box reached = seen.modelled().boxes().get(branch.from());
            if (branch.from() == branch.to()
                    && reached != null
                    && Transitions.of(branch, reached, Arithmetic.REAL, Detail.STANDARD).stream()
                            .anyMatch(step -> Math.abs(spectralRadius(step) - 1) <= EDGE)) {
                return true;
            }
        }
        return false;
    }

    private static double spectralRadius(Transition step) {
        int[] moving = IntStream.range(0, step.dimension())
                .filter(k -> !step.branch().keeps(k))
                .toArray();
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
        if (moving.length == 0
                || !Arrays.stream(jacobian).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            return 0;
        }
        Eigenvalue<Double> eigenvalues = Eigenvalue.R064.make(moving.length, false);
        eigenvalues.computeValuesOnly(RawStore.wrap(jacobian));
        return eigenvalues.getEigenvalues().stream()
                .mapToDouble(value -> value.norm())
                .max()
                .orElse(0);
    }
}
