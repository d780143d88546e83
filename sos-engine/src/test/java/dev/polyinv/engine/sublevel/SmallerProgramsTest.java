package dev.polyinv.engine.sublevel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.sos.Size;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosSolution;
import dev.polyinv.engine.sos.SosSolver;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.positivity.Positivity;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SmallerProgramsTest {
    private static final String ODD = "u in -0.1 0.1; x' = 0.6*(x - y) - 0.05*x*x*x; y' = 0.6*(x + y) + u";
    private static final Loop SYMMETRIC = Loop.of("x -1 1, y -1 1", ODD);

    /** The 28 coefficients of degree 6 in two variables, of which 16 are even, and the bound. */
    private static final int ALL_UNKNOWNS = 29;

    private static SosProgram program(Loop loop, Property property) {
        return SublevelProver.program(
                        Run.task(loop.system(), property, List.of(), Settings.DEFAULT),
                        Knowledge.none(loop.system(), Arithmetic.JVM, Work.unlimited()),
                        6)
                .orElseThrow();
    }

    @Test
    void anOddLoopGetsAnEvenInvariantAndAFarSmallerProgram() {
        SosProgram even = program(SYMMETRIC, SYMMETRIC.squaredNorm());
        Loop shifted = Loop.of("x -1 1, y -1 1", ODD + " + 0.001");
        SosProgram whole = program(shifted, shifted.squaredNorm());
        assertEquals(17, even.unknowns());
        assertEquals(ALL_UNKNOWNS, whole.unknowns());
        Size small = new SosSolver().size(even);
        Size large = new SosSolver().size(whole);
        assertTrue(3 * small.operations() < large.operations(), small + " beside " + large);
    }

    @Test
    void theEvenInvariantIsProvedAndTight() {
        Run run = Run.of(SYMMETRIC.system(), SYMMETRIC.squaredNorm());
        assertEquals(2.001, run.bound(), 0.001);
        Polynomial p = run.firstInvariant().places().get(0).polynomials().get(0);
        assertEquals(p, p.substitute(k -> Polynomial.variable(k).negate()));
    }

    @Test
    void aLopsidedAimOrStartKeepsEveryCoefficient() {
        assertEquals(
                ALL_UNKNOWNS,
                program(SYMMETRIC, Property.bound(0, Quantity.of(SYMMETRIC.variable("y"))))
                        .unknowns());
        Loop lopsided = Loop.of("x -1 0.99, y -1 1", ODD);
        assertEquals(ALL_UNKNOWNS, program(lopsided, lopsided.squaredNorm()).unknowns());
    }

    @Test
    void cliquesCloseACycleAndKeepOtherPartsApart() {
        assertEquals(
                List.of(Set.of(7), Set.of(0, 1, 3), Set.of(1, 2, 3)),
                Cliques.covering(List.of(Set.of(0, 1), Set.of(1, 2), Set.of(2, 3), Set.of(3, 0), Set.of(7), Set.of())));
    }

    /** In one basis this identity has over a thousand equations, and is more work than the budget allows. */
    @Test
    void aSumOverNeighboursIsBoundedCliqueByCliqueAndChecked() {
        int length = 30;
        Polynomial sum = Polynomial.ZERO;
        for (int k = 0; k + 1 < length; k++) {
            Polynomial product = Polynomial.variable(k).times(Polynomial.variable(k + 1));
            sum = sum.plus(product.minus(product.pow(2)));
        }
        Box box = Box.of(length, k -> Interval.symmetric(1));
        Problem problem = new Problem();
        int bound = problem.unknown(1);
        Nonnegativity below = problem.require(box).plus(bound, Polynomial.ONE).plus(sum.negate());
        SosSolution solution = new ProblemSolver()
                .solve(problem, Completion.GOAL, Work.unlimited().atMost(Work.SECOND / 2.0))
                .orElseThrow();
        assertEquals((length - 1) / 4.0, solution.objective(), 1e-3);
        assertTrue(new Positivity(box, List.of(), List.of(), Work.unlimited())
                .shows(
                        Inequality.atMost(sum, solution.objective() + 1e-4),
                        Optional.of(below.witness("sum", problem.squares(below, solution), 1, Map.of()))));
    }
}
