package dev.polyinv.check.relations;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.polyinv.certificate.HorizonFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Comparison;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.transition.Detail;
import dev.polyinv.work.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class HorizonRuleTest {
    /** x starts in [1, 2], is scaled some times at location 0, and then goes to location 1. */
    private static Pps scaling(double factor, int turns) {
        return new PpsBuilder(NumberType.DOUBLE, "x", "turn")
                .start(b -> b.set("x", b.input("start", 1, 2)))
                .loop(b -> {
                    b.guard(b.get("turn"), Comparison.LESS, b.constant(turns), true);
                    b.set("x", b.get("x").times(factor));
                    b.set("turn", b.get("turn").plus(1));
                })
                .branch(0, 1, b -> b.guard(b.get("turn"), Comparison.LESS, b.constant(turns), false))
                .build();
    }

    private static Knowledge check(Pps system, Detail detail, int location, int steps) throws UnmetObligation {
        return Knowledge.none(system, Arithmetic.JVM, Work.unlimited())
                .with(new HorizonFact(detail, List.of(location), steps));
    }

    @Test
    void theLoopHasAllTurnsAndItsExitOnlyTheLast() throws UnmetObligation {
        for (Detail detail : List.of(Detail.RANGES_ONLY, Detail.STANDARD)) {
            Knowledge known = check(scaling(2, 10), detail, 0, 20);
            assertEquals(new Interval(1, 2048), known.at(0).box().side(0));
            assertEquals(new Interval(1024, 2048), known.at(1).box().side(0));
        }
    }

    @Test
    void rejectsAHorizonThatEndsBeforeTheLoop() {
        assertThrows(UnmetObligation.class, () -> check(scaling(2, 30), Detail.RANGES_ONLY, 0, 20));
    }

    @Test
    void rejectsALocationThatDoesNotExist() {
        assertThrows(UnmetObligation.class, () -> check(scaling(2, 10), Detail.RANGES_ONLY, 2, 20));
    }

    @Test
    void aCounterThatIsStillMovingIsWidenedPastTheHorizon() throws UnmetObligation {
        Pps system = new PpsBuilder(NumberType.INT, "turn")
                .start(b -> {})
                .loop(b -> {
                    b.guard(b.get("turn"), Comparison.LESS, b.constant(1000), true);
                    b.set("turn", b.get("turn").plus(1));
                })
                .build();
        assertEquals(
                new Interval(0, 1000),
                check(system, Detail.RANGES_ONLY, 0, 5).at(0).box().side(0));
    }
}
