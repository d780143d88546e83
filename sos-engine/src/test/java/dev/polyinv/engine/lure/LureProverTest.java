package dev.polyinv.engine.lure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.engine.loops.LoopText;
import dev.polyinv.engine.loops.Trial;
import dev.polyinv.polynomial.Polynomial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LureProverTest {
    private static final String CONTROL = "r in [-1, 1]; let c = 2*(r - y) + i; ";
    private static final String TARGET = "r in [-1, 1]; let t = 1.5*(r - y); let d = t - u; ";
    private static final String UPDATE = "i = i + 0.4*(r - y) + 0.15*(a - c); y = y + 0.1*(a - y)";

    private static Trial bound(String loop) {
        return Trial.bound(new LureProver(), LoopText.parse(loop), Polynomial.variable(0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                CONTROL + "let a = max(-1.5, min(1.5, c)); " + UPDATE,
                CONTROL + "if c > 1.5; let a = 1.5; " + UPDATE + "\n"
                        + CONTROL + "if c <= 1.5; if c < -1.5; let a = -1.5; " + UPDATE + "\n"
                        + CONTROL + "if c <= 1.5; if c >= -1.5; let a = c; " + UPDATE + "\ni = 0; y = 0"
            })
    void boundsAnIntegratorUnderBackCalculationHoweverTheClampIsWritten(String steps) {
        bound("i = 0; y = 0\n" + steps).assertWithin(2e-3);
    }

    @Test
    void sharesAFunctionBetweenTheStepThatComputesItAndTheNext() {
        bound("""
                b = 0; a = 0
                u in [-0.5, 0.5]; let d = u - b; let n = a + 0.25*(d/(1 + abs(d)) - a/(1 + abs(a))); a = n; \
                b = b + 0.25*(n/(1 + abs(n)) - b/(1 + abs(b)))
                """).assertWithin(0.08);
    }

    @Test
    void takesAPhaseThatNeverFadesForAnInput() {
        String filter = "; x = 0.9*x + 0.2*tanh(p - y); y = 0.5*y + 0.5*x";
        assertTrue(bound("x = 0; y = 0; p in [0, 1]\np = min(1, 1.0000001*p)" + filter)
                .isProved());
    }

    @Test
    void provesNoLoopThatASaturatedControlCannotHold() {
        Trial trial = bound("x = 0\nu in [-1, 1]; x = 1.1*x + u - max(-0.9, min(0.9, x))");
        assertFalse(trial.isProved());
        assertEquals(trial.before().facts(), trial.attempt().known().facts());
    }

    @Test
    void leavesALinearLoopAlone() {
        Trial trial = bound("x = 0; y = 0\nu in [-1, 1]; x = x - 0.5*y + u; y = x");
        assertEquals(trial.before().facts(), trial.attempt().known().facts());
        assertEquals("", trial.attempt().note());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "r in [-1, 1]; u = max(u - 0.2, min(u + 0.2, 1.5*(r - y))); y = y + 0.1*(u - y)",
                TARGET + "if d > 0.2; u = u + 0.2; y = y + 0.1*(u - y)\n" + TARGET
                        + "if d <= 0.2; if d < -0.2; u = u - 0.2; y = y + 0.1*(u - y)\n" + TARGET
                        + "if d <= 0.2; if d >= -0.2; u = t; y = y + 0.1*(u - y)"
            })
    void followsARateLimit(String steps) {
        bound("y = 0; u = 0\n" + steps).assertWithin(0.03);
    }
}
