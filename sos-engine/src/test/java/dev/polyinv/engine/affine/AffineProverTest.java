package dev.polyinv.engine.affine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.math.IntMath;
import dev.polyinv.engine.loops.LoopText;
import dev.polyinv.engine.loops.Trial;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AffineProverTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);

    /** Its impulse response is 1, 1, ½, 0 and then the same times -¼, whose absolute sum is 10/3. */
    private static final String FILTER = "u in [-1, 1]; x = x - 0.5*y + u; y = x";

    private static final double FILTER_GAIN = 10.0 / 3;

    private static Trial ranges(String loop) {
        return Trial.ranges(new AffineProver(), LoopText.parse(loop));
    }

    private static void assertBound(double truth, double share, Pps system, Polynomial objective) {
        double bound = Trial.bound(new AffineProver(), system, objective).bound();
        assertTrue(bound >= truth && bound <= truth * (1 + share), bound + " against " + truth);
    }

    @ParameterizedTest
    @EnumSource(names = {"DOUBLE", "FLOAT"})
    void findsTheSumOfTheImpulseResponse(NumberType type) {
        assertBound(FILTER_GAIN, 1e-4, LoopText.parse(type, "x = 0; y = 0\n" + FILTER), X);
        assertBound(8.0 / 3, 1e-4, LoopText.parse(type, "x = 0; y = 0\n" + FILTER), X.minus(Y));
    }

    @Test
    void outlastsADoublePoleNearOne() {
        String loop = "x = 0; y = 0\nu in [-1, 1]; x = 1.9998*x - 0.99980001*y + 0.00000001*u; y = x";
        assertBound(0.999999, 1e-4, LoopText.parse(loop), X);
    }

    @Test
    void provesADirectFormWithManyPolesNearOne() {
        // Six poles at 63/64, with a gain of 1. Rounding comes back 2³⁶ times as large.
        String feedback = IntStream.rangeClosed(1, 6)
                .mapToObj(k -> " - (%s)*y%d".formatted(IntMath.binomial(6, k) * Math.pow(-63.0 / 64, k), k))
                .collect(Collectors.joining());
        String loop = "y1 = 0; y2 = 0; y3 = 0; y4 = 0; y5 = 0; y6 = 0\nu in [-1, 1]; y1 = u/68719476736" + feedback
                + "; y2 = y1; y3 = y2; y4 = y3; y5 = y4; y6 = y5";
        assertBound(1, 0.01, LoopText.parse(loop), X);
    }

    @Test
    void callsNoDampedLoopMarginal() {
        assertEquals(
                "affine: the linear part (spectral radius 0.99999999800) contracts too little to absorb rounding,"
                        + " switching and nonlinear terms",
                ranges("x = 1\nu in [-1, 1]; x = 0.999999998*x + u").attempt().note());
    }

    @Test
    void followsACascadeAsOneSystem() {
        // Each stage multiplies by a filter whose inverse comes next. Bounds found stage by stage would explode.
        int stages = 16;
        String start =
                IntStream.range(0, stages).mapToObj(k -> "; w" + k + " = 0").collect(Collectors.joining());
        String step = IntStream.range(0, stages)
                .mapToObj(k -> "; let t%1$d = s%1$d + %3$s*w%1$d; let s%2$d = t%1$d - %4$s*w%1$d; w%1$d = t%1$d"
                        .formatted(k, k + 1, k % 2 == 0 ? "0.5" : "0.875", k % 2 == 0 ? "0.875" : "0.5"))
                .collect(Collectors.joining());
        assertBound(1, 1e-4, LoopText.parse("y = 0" + start + "\ns0 in [-1, 1]" + step + "; y = s" + stages), X);
    }

    @Test
    void followsStateThatIsCopiedIntoLocalsAndBack() {
        assertBound(FILTER_GAIN, 1e-4, LoopText.parse("""
                f = 0; g = 0; x = 0; y = 0
                from 0 to 1; x = f; y = g
                from 1 to 1; %s
                from 1 to 0; f = x; g = y; x = 0; y = 0
                """.formatted(FILTER)), X);
    }

    @Test
    void takesASetpointForConstant() {
        // The step response 1, 2, 2.5, 2.5, 2.25, ... peaks lower than the worst fresh input does.
        assertBound(2.5, 1e-4, LoopText.parse("x = 0; y = 0; r in [-1, 1]\nx = x - 0.5*y + r; y = x"), X);
    }

    @Test
    void keepsAnEndExactWhereTheStartTouchesIt() {
        Pps system = LoopText.parse("x in [0, 1]; y in [0, 1]\nx = 0.9*x - 0.3*y; y = x");
        Property atMostOne = Property.holds(0, Condition.of(Inequality.atMost(Y, 1)));
        assertTrue(Trial.of(new AffineProver(), system, atMostOne).isProved());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x in [0, 1]; y in [0, 1]\n" + FILTER + "\nx = 3; y = -2",
                "x = 1000000; y = 0\nu in [-1, 1]; x = 0.9*x + 100000 + 1000*y; y = 0.5*y + 0.000001*u - 0.0001*(x - 1000000)",
                "x = 0; y = 0; p = 0; q = 0\n" + FILTER + "\nu in [-1, 1]; p = 1.2*p - 0.7*q + u; q = p",
                "x = 0; y = 0\nu in [-1, 1]; x = x - 0.5*y + max(-1, min(1, 50*u)); y = x"
            })
    void comesWithinATenthOfAPercentOfTheSimulation(String loop) {
        ranges(loop).assertWithin(1e-3);
    }

    @Test
    void cutsAPolytopeDownToANonlinearObjective() {
        Pps system = LoopText.parse("x in [0, 1]; y in [0, 1]\nx = 0.9*x - 0.3*y + 0.4; y = 0.3*x + 0.9*y");
        Trial.bound(new AffineProver(), system, X.pow(2).plus(Y.pow(2))).assertWithin(1e-3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x = 0; y = 0; a in [0.99, 1.01]\nu in [-1, 1]; x = a*x - 0.5*y + u; y = x",
                "x = 0; y = 0; m = 0\n" + FILTER + "; m = 0.5*m + 0.01*x*x",
                "x = 0; y = 0\n" + FILTER + "\nu in [-1, 1]; x = 0.98*x - 0.49*y + u; y = x"
            })
    void absorbsWhatIsNotQuiteLinear(String loop) {
        ranges(loop).assertWithin(0.3);
    }

    @Test
    void showsThatASaturationNeverActs() {
        ranges("""
                x in [-1, 1]; v = 0
                let u = max(-1.1, min(1.1, -x - v)); x = x + 0.1*v; v = v + 0.1*u
                """).assertWithin(1e-3);
    }

    @Test
    void boundsAResonantPlantBehindAClampWhoseIntegratorStopsWhileItActs() {
        String control = "r in [-1, 1]; let c = 2*(r - x) + i; ";
        Trial trial = ranges("x = 0; y = 0; i = 0\n"
                + control + "if c > 1; x = x - 0.5*y + 1; y = x\n"
                + control + "if c <= 1; if c < -1; x = x - 0.5*y - 1; y = x\n"
                + control + "if c <= 1; if c >= -1; x = x - 0.5*y + c; y = x; i = i + 0.1*(r - x)");
        trial.assertWithin(Double.MAX_VALUE);
        assertTrue(trial.attempt().known().at(0).box().side(0).hi() <= 1.001 * FILTER_GAIN);
    }

    @Test
    void namesTheSpectralRadiusOfAnUnstableLoop() {
        Trial trial = ranges("x = 1; y = 0\nx = 1.21*y; y = x");
        assertFalse(trial.isProved());
        assertEquals(
                "affine: the linear part is unstable (spectral radius 1.100000)",
                trial.attempt().note());
    }

    @Test
    void saysThatARotationLeavesNoRoomForRounding() {
        Trial trial = ranges("x = 1; y = 0\nx = 0.6*x - 0.8*y; y = 0.8*x + 0.6*y");
        assertFalse(trial.isProved());
        assertTrue(trial.attempt().note().contains("no room for rounding"));
    }

    @Test
    void provesNoLoopThatSwitchingMakesUnstable() {
        assertFalse(ranges("x = 1; y = 0\nx = 1.5*x - 0.9*y; y = x\nx = -1.5*x - 0.9*y; y = x")
                .isProved());
    }
}
