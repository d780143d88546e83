package dev.polyinv.check.sublevel;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.positivity.Positivity;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Bounds what errors add to a polynomial, by the mean value theorem: p(y) − p(T) ≤ Σ δₖ·max|∂ₖp|. */
public final class MeanValueBound {
    private final Map<Integer, Double> steepest = new TreeMap<>();

    /** For steps whose new state y is in the landing box. The way from T to y then stays within δ of that box. */
    public MeanValueBound(Polynomial polynomial, Box landing, List<NoisyTransition> steps) {
        Box around = Box.of(landing.dimension(), k -> landing.side(k).widen(greatestError(steps, k)));
        for (int k : polynomial.variables()) {
            steepest.put(k, greatestError(steps, k) == 0 ? 0 : Positivity.magnitude(polynomial.derivative(k), around));
        }
    }

    private static double greatestError(List<NoisyTransition> steps, int variable) {
        return steps.stream().mapToDouble(step -> step.error(variable)).max().orElse(0);
    }

    /** The rounding sum of one of the steps. It is infinite if the polynomial reads a value that may not be finite. */
    public double rise(NoisyTransition step) {
        double sum = 0;
        for (Map.Entry<Integer, Double> slope : steepest.entrySet()) {
            double error = step.error(slope.getKey());
            sum = Directed.addUp(sum, Double.isFinite(error) ? Directed.multiplyUp(error, slope.getValue()) : error);
        }
        return sum;
    }
}
