package dev.polyinv.transition;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.model.Elementary;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FitTest {
    private static final int POINTS = 256;

    @Test
    void theProvedErrorIsAtLeastTheTrueOneAndLittleMore() {
        for (Elementary function : Elementary.values()) {
            boolean endsAtOne = function == Elementary.ASIN || function == Elementary.ACOS;
            for (Interval range : endsAtOne
                    ? List.of(new Interval(0.25, 0.75))
                    : List.of(new Interval(0.25, 1), new Interval(2, 4))) {
                for (int order = 0; order <= 4; order++) {
                    Fit fit = new Fit(function, range, order);
                    double worst = 0;
                    double steepest = 0;
                    for (int i = 0; i <= POINTS; i++) {
                        double t = 2.0 * i / POINTS - 1;
                        double exact = function.range(Interval.point(fit.centre() + t / fit.scale()))
                                .midpoint();
                        worst = Math.max(worst, Math.abs(exact - value(fit, t)));
                        steepest = Math.max(steepest, Math.abs(value(fit, t + 1e-6) - value(fit, t - 1e-6)) / 2e-6);
                    }
                    String place = function + " on " + range + " at order " + order;
                    assertEquals(order, fit.degree(), place);
                    assertTrue(worst <= fit.error() && fit.error() < 1.5 * worst, place);
                    assertTrue(steepest <= fit.steepest(1) + 1e-6, place);
                }
            }
        }
    }

    @Test
    void isCloseToTheBestPolynomial() {
        // On [-1, 1] the Chebyshev series of exp has the coefficients 2Iₖ(1), and 2I₄(1) = 0.00547.
        assertEquals(0.006, new Fit(Elementary.EXP, Interval.symmetric(1), 3).error(), 0.0005);
        Fit sine = new Fit(Elementary.SIN, Interval.symmetric(1), 4);
        assertEquals(3, sine.degree());
        assertEquals(0, sine.coefficient(2));
    }

    @Test
    void provesNothingAcrossAPole() {
        assertEquals(Double.POSITIVE_INFINITY, new Fit(Elementary.TAN, new Interval(1, 2), 3).error());
    }

    private static double value(Fit fit, double t) {
        return IntStream.rangeClosed(0, fit.degree())
                .mapToDouble(k -> fit.coefficient(k) * Math.pow(t, k))
                .sum();
    }
}
