package dev.polyinv.engine.sublevel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.search.Task;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Condition;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Loops that aren't polynomial, and loops in which nothing contracts. No box helps them, so none is looked for. */
class LiftingTest {
    private static final Polynomial X = Polynomial.variable(0);
    private static final Polynomial Y = Polynomial.variable(1);

    @Test
    void boundsALadderOfSaturatingStagesBySectors() {
        Loop ladder = Loop.of(
                "x 0 0, y 0 0",
                "u in -0.5 0.5; a = x + 0.4*(tanh(u - 1.5*y) - tanh(x)); x' = a; y' = y + 0.4*(tanh(a) - tanh(y))");
        Run run = run(ladder, Property.bound(0, Quantity.of(Y).abs()));
        assertEquals(1, run.firstInvariant().detail().order());
        assertTrue(run.task().gap(run.proof()) < 0.5, "" + run.bound());
    }

    /** Each step moves the weight part of the way to 0.5, and then shrinks it. */
    @Test
    void clearsTheDenominatorOfANormalisedStep() {
        Loop learner = Loop.of(NumberType.FLOAT, "w 0 0", "x in -1 1; w' = 0.98*w + 0.7*(0.5*x - w*x)*x/(0.2 + x*x)");
        Run run = run(learner, Property.holds(0, Condition.between(-0.9, X, 0.9)));
        assertTrue(run.isProved());
        assertTrue(run.firstInvariant().witnesses().stream()
                .anyMatch(each -> each.obligation().endsWith("cleared")));
    }

    @Test
    void keepsARenormalisedVectorInAShellThatAvoidsThePoleOfItsBox() {
        Loop phasor = Loop.of(
                "x 1 1, y 0 0", "w in -0.3 0.3; a = x - w*y; b = y + w*x; g = 1/sqrt(a*a + b*b); x' = g*a; y' = g*b");
        assertTrue(run(
                        phasor,
                        Property.holds(0, Condition.between(0.999, X.pow(2).plus(Y.pow(2)), 1.001)))
                .isProved());
    }

    /** At full speed the axis starts to brake up to a step late, and so passes its goal. */
    @Test
    void keepsAMotionProfileBetweenItsBrakingCurves() {
        String move = "; u = v + max(-0.1, min(0.1, w - v)); v' = u; x' = x + 0.05*u";
        Loop axis = Loop.of(
                "x 0 0, v 0 0",
                "g in 0 1; x <= g; w = min(1, sqrt(4*abs(g - x)))" + move,
                "g in 0 1; g < x; w = -min(1, sqrt(4*abs(g - x)))" + move);
        assertTrue(run(axis, Property.holds(0, Condition.between(-0.1, X, 1.1))).isProved());
        assertFalse(
                run(axis, Property.holds(0, Condition.between(-0.1, X, 1.02))).isProved());
    }

    private static Run run(Loop loop, Property property) {
        Task task = Run.task(loop.system(), property, List.of(), Run.settings(Arithmetic.JVM, 0, 2));
        Knowledge nothing = Knowledge.none(loop.system(), Arithmetic.JVM, Work.unlimited());
        return new Run(task, new SublevelProver().attempt(task, nothing));
    }
}
