package dev.polyinv.check.relations;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.polyinv.certificate.ResidueFact;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.premise.Limit;
import dev.polyinv.check.premise.UnmetObligation;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.work.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResidueRuleTest {
    /** An integrator that wraps around, less a multiple of what it was two samples ago. */
    private static Pps comb(int weight, double greatestInput) {
        return new PpsBuilder(NumberType.INT, "out", "sum", "last")
                .start(b -> {})
                .loop(b -> {
                    PpsBuilder.Term sum = b.get("sum").plus(b.input("x", 0, greatestInput));
                    b.set("out", sum.minus(b.get("last").times(weight)));
                    b.set("last", b.get("sum"));
                    b.set("sum", sum);
                })
                .build();
    }

    private static List<Limit> limits(Pps system, int variable, int steps) throws UnmetObligation {
        return ResidueRule.establish(
                new ResidueFact(List.of(variable), steps), Knowledge.none(system, Arithmetic.JVM, Work.unlimited()));
    }

    @Test
    void theOutputIsTheSumOfTwoInputs() throws UnmetObligation {
        assertEquals(
                List.of(new Interval(0, 200)),
                limits(comb(1, 100), 0, 5).stream().map(Limit::range).toList());
    }

    @Test
    void rejectsWhatDoesNotCancelWithinTheSteps() {
        assertThrows(UnmetObligation.class, () -> limits(comb(1, 100), 0, 0));
        assertThrows(UnmetObligation.class, () -> limits(comb(2, 100), 0, 50));
        assertThrows(UnmetObligation.class, () -> limits(comb(1, 100), 1, 50));
    }

    @Test
    void rejectsASumThatItselfWrapsAround() {
        assertThrows(UnmetObligation.class, () -> limits(comb(1, 1 << 30), 0, 5));
    }

    @Test
    void rejectsAVariableThatDoesNotExist() {
        assertThrows(UnmetObligation.class, () -> limits(comb(1, 100), 3, 5));
    }
}
