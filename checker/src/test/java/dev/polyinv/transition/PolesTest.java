package dev.polyinv.transition;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Operation;
import dev.polyinv.model.PpsBuilder;
import dev.polyinv.model.PpsBuilder.Path;
import dev.polyinv.model.PpsBuilder.Term;
import dev.polyinv.model.Stepper;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each run from x in [-8, 8] is in just one case. */
class PolesTest {
    @Test
    void setsApartADivisorNearZero() {
        assertCases(
                b -> b.constant(1).dividedBy(b.get("x")),
                Map.of(8.0, 0, 1.0, 0, -1.0, 1, -8.0, 1, 0.9, 2, 0.0, 2, -0.9, 2));
    }

    @Test
    void setsApartTheNegativeOperandsOfARoot() {
        assertCases(b -> b.apply(Operation.SQRT, b.get("x")), Map.of(8.0, 0, 0.0, 0, -Double.MIN_VALUE, 1, -8.0, 1));
    }

    private static void assertCases(Function<Path, Term> next, Map<Double, Integer> caseOfX) {
        Branch branch = new PpsBuilder(NumberType.DOUBLE, "x")
                .start(b -> {})
                .loop(b -> b.set("x", next.apply(b)))
                .build()
                .branches()
                .get(1);
        BranchBounds bounds = BranchBounds.of(branch, Box.of(Interval.symmetric(8)), Arithmetic.JVM)
                .orElseThrow();
        List<List<Instruction>> cases = Poles.first(branch, bounds);
        caseOfX.forEach((x, expected) -> assertEquals(
                List.of(expected),
                IntStream.range(0, cases.size())
                        .filter(i -> isTaken(branch, cases.get(i), x))
                        .boxed()
                        .toList(),
                "x = " + x));
    }

    private static boolean isTaken(Branch branch, List<Instruction> conditions, double x) {
        List<Instruction> body = ImmutableList.copyOf(Iterables.concat(branch.body(), conditions));
        return new Stepper(new Branch("", 0, 0, body, branch.results()))
                .step(ImmutableDoubleArray.of(x), Map.of())
                .isPresent();
    }
}
