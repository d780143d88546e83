package dev.polyinv.engine.sos;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.engine.linear.Kernels;
import dev.polyinv.engine.linear.Vectors;
import dev.polyinv.engine.sdp.StoppingRule;
import dev.polyinv.engine.sdp.Termination;
import dev.polyinv.work.Work;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class SosSolverTest {
    private static final double ACCURACY = 1e-5;

    private final SosSolver solver = new SosSolver();

    /** The identity w − f ≥ 0, so that the least w is the maximum of f. */
    private static AffineFunction above(ToDoubleFunction<double[]> f) {
        return (z, row) -> {
            row[0] = 1;
            return -f.applyAsDouble(z);
        };
    }

    private static SosProgram leastBound(Identity... identities) {
        return SosProgram.minimise(new double[] {1}, List.of(identities));
    }

    private static Guard guard(int dimension, int degree, ToDoubleFunction<double[]> g) {
        return new Guard(g, Basis.total(dimension, degree));
    }

    private static Identity linearOnDisc(int degree) {
        return Identity.of(2, degree, above(z -> 3 * z[0] + 4 * z[1]))
                .withGuards(List.of(guard(2, 2, z -> 0.81 - z[0] * z[0] - z[1] * z[1])));
    }

    private SosResult solve(SosProgram program) {
        return solver.solve(program, StoppingRule.OPTIMUM, Work.unlimited());
    }

    /** Checks the objective, and that the squares add up to each function at fresh points of its region. */
    private static void assertSolves(double expected, SosProgram program, SosResult result) {
        SosSolution solution = result.solution().orElseThrow();
        assertEquals(expected, solution.objective(), ACCURACY);
        SplittableRandom random = new SplittableRandom(7);
        for (int i = 0; i < program.identities().size(); i++) {
            Identity identity = program.identities().get(i);
            for (int trial = 0; trial < 40; trial++) {
                double[] z = random.doubles(identity.dimension(), -1, 1).toArray();
                if (identity.guards().stream().allMatch(g -> g.value().applyAsDouble(z) >= 0)) {
                    assertEquals(
                            0, residual(identity, solution, solution.squares().get(i), z), 1e-6);
                }
            }
        }
    }

    private static double residual(Identity identity, SosSolution solution, List<SosTerm> terms, double[] z) {
        double[] row = new double[solution.unknowns().length()];
        double value = identity.function().evaluate(z, row)
                + Vectors.dot(row, solution.unknowns().toArray());
        for (SosTerm term : terms) {
            double weight = 1;
            if (term.multiplier() instanceof Multiplier.OfBox box) {
                weight = 1 - z[box.variable()] * z[box.variable()];
            } else if (term.multiplier() instanceof Multiplier.OfGuard guard) {
                weight = identity.guards().get(guard.position()).value().applyAsDouble(z);
            }
            value -= weight * term.evaluate(z);
        }
        return value;
    }

    @Test
    void findsTheMaximumOfACubicOnAnInterval() {
        SosProgram program = leastBound(Identity.of(1, 3, above(z -> z[0] - z[0] * z[0] * z[0])));
        SosResult result = solve(program);
        assertEquals(Termination.SOLVED, result.outcome());
        assertSolves(2 / Math.sqrt(27), program, result);
    }

    @Test
    void bothLibrariesFindTheMaximumOnADisc() {
        SosProgram program = leastBound(linearOnDisc(10));
        for (Kernels kernels : List.of(Kernels.portable(), Kernels.fastest())) {
            SosSolver fixed = new SosSolver(() -> kernels, MemoryPool.HEAP);
            assertSolves(4.5, program, fixed.solve(program, StoppingRule.OPTIMUM, Work.unlimited()));
        }
    }

    @Test
    void reportsSquaresOfTheUnscaledFunction() {
        SosProgram program = leastBound(linearOnDisc(4).withScale(0.01));
        assertSolves(4.5, program, solve(program));
    }

    @Test
    void respectsARegionTooThinToSample() {
        Identity onDiagonal = Identity.of(2, 6, above(z -> z[0] - 2 * z[1]))
                .withGuards(List.of(guard(2, 1, z -> z[0] - z[1]), guard(2, 1, z -> z[1] - z[0])));
        assertSolves(1, leastBound(onDiagonal), solve(leastBound(onDiagonal)));
    }

    @Test
    void anEmptyRegionConstrainsNothing() {
        Identity nowhere = Identity.of(2, 6, above(z -> 5)).withGuards(List.of(guard(2, 1, z -> z[0] + z[1] - 2.5)));
        SosProgram program = leastBound(nowhere, Identity.of(0, 0, above(z -> 1)));
        assertSolves(1, program, solve(program));
    }

    @Test
    void ignoresAGuardThatIsZeroEverywhere() {
        SosProgram program = leastBound(Identity.of(1, 2, above(z -> z[0])).withGuards(List.of(guard(1, 1, z -> 0))));
        assertSolves(1, program, solve(program));
    }

    @Test
    void copesWithUnknownsThatAreUnusedOrRedundant() {
        Identity identity = Identity.of(1, 2, (z, row) -> {
            row[0] = 1;
            row[1] = 1;
            return -z[0];
        });
        SosProgram program = SosProgram.minimise(new double[] {1, 1, 0}, List.of(identity));
        assertSolves(1, program, solve(program));
    }

    @Test
    void showsAFunctionWithNoUnknownsPositive() {
        SosProgram program =
                SosProgram.minimise(new double[0], List.of(Identity.of(2, 4, (z, row) -> 1.5 + z[0] * z[1])));
        for (Kernels kernels : List.of(Kernels.portable(), Kernels.fastest())) {
            SosSolver fixed = new SosSolver(() -> kernels, MemoryPool.HEAP);
            assertSolves(0, program, fixed.solve(program, StoppingRule.OPTIMUM, Work.unlimited()));
        }
    }

    @Test
    void staysAccurateAtAHighDegree() {
        SosProgram program = leastBound(Identity.of(1, 120, above(z -> Math.cos(119 * Math.acos(z[0])))));
        assertSolves(1, program, solve(program));
    }

    @Test
    void solvesAProgramWhoseSolutionIsFarLargerThanItsConstants() {
        Identity steep = Identity.of(1, 2, (z, row) -> {
            row[0] = 1e-6;
            return -z[0];
        });
        Identity large = Identity.of(1, 2, (z, row) -> {
            row[0] = 1;
            return 0;
        });
        assertEquals(
                1e6, solve(leastBound(steep, large)).solution().orElseThrow().objective(), 1);
    }

    @Test
    void solvesALongChainWithOneBasisForEachPairOfNeighbours() {
        int length = 30;
        List<Basis> pairs = new ArrayList<>();
        for (int k = 0; k + 1 < length; k++) {
            int[] left = new int[length];
            int[] right = new int[length];
            left[k] = 1;
            right[k + 1] = 1;
            pairs.add(Basis.spanning(length, List.of(left, right)).power(2));
        }
        AffineFunction sum = above(z -> {
            double total = 0;
            for (int k = 0; k + 1 < length; k++) {
                total += z[k] * z[k] * z[k + 1] * z[k + 1];
            }
            return total;
        });
        SosProgram program = leastBound(Identity.of(pairs.get(0), sum).withRoots(pairs));
        assertSolves(length - 1, program, solve(program));
    }

    /** A highest square that no multiplier of 1 − z² cancels must vanish, and the solver then has no interior to move in. */
    @Test
    void everyHighestSquareOfASparseBasisCanBeCancelled() {
        Basis update = Basis.spanning(
                4, List.of(new int[] {2, 0, 0, 0}, new int[] {0, 2, 0, 0}, new int[] {0, 0, 2, 0}, new int[] {0, 0, 0, 2
                }));
        Basis roots = update.power(3);
        Layout layout = Layout.of(Layout.Key.of(Identity.of(roots, above(z -> 0)), Symmetry.NONE));
        for (int[] root : roots.maximal()) {
            assertTrue(
                    layout.terms().stream().anyMatch(term -> {
                        int[] lower = root.clone();
                        return term.multiplier() instanceof Multiplier.OfBox box
                                && lower[box.variable()]-- > 0
                                && term.basis().contains(lower);
                    }),
                    Arrays.toString(root));
        }
    }

    /** Of the 165 monomials up to degree 8 in three variables, 95 have an even total degree. */
    @Test
    void halvesAnIdentityThatChangingAllSignsLeavesAlone() {
        SosProgram even = leastBound(Identity.of(3, 8, above(z -> z[0] * z[1] + z[1] * z[2] - z[1] * z[1])));
        assertEquals(95, solver.size(even).equations());
        assertSolves(1, even, solve(even));
        SosProgram nearly = leastBound(Identity.of(3, 8, above(z -> z[0] * z[1] + z[1] * z[2] + 1e-4 * z[0])));
        assertEquals(165, solver.size(nearly).equations());
        assertSolves(2.0001, nearly, solve(nearly));
    }

    @Test
    void aGuardThatIsNotSymmetricBreaksTheSymmetry() {
        SosProgram program = leastBound(Identity.of(2, 8, above(z -> z[0] * z[1]))
                .withGuards(List.of(guard(2, 1, z -> -z[0]), guard(2, 1, z -> z[1] + 0.5))));
        assertSolves(0.5, program, solve(program));
    }

    @Test
    void callsContradictoryConstraintsInfeasible() {
        Identity atMostHalf = Identity.of(0, 0, (z, row) -> {
            row[0] = -1;
            return 0.5;
        });
        SosResult result = solve(leastBound(Identity.of(1, 4, above(z -> z[0])), atMostHalf));
        assertEquals(Termination.INFEASIBLE, result.outcome());
        assertTrue(result.solution().isEmpty());
    }

    @Test
    void doesNotCallAnUnboundedProgramSolved() {
        SosProgram program = SosProgram.minimise(new double[] {-1}, List.of(Identity.of(1, 2, above(z -> z[0]))));
        assertEquals(Termination.STALLED, solve(program).outcome());
    }

    @Test
    void stallsOnAFunctionThatIsNotFinite() {
        SosResult result = solve(leastBound(Identity.of(1, 2, above(z -> Double.NaN))));
        assertEquals(Termination.STALLED, result.outcome());
        assertTrue(result.solution().isEmpty());
    }

    @Test
    void stopsEarlyAtATargetOrACutoff() {
        SosProgram program = leastBound(linearOnDisc(4));
        int full = solve(program).iterations();
        SosResult enough = solver.solve(program, StoppingRule.OPTIMUM.withTarget(5), Work.unlimited());
        assertEquals(Termination.SOLVED, enough.outcome());
        assertEquals(4.75, enough.solution().orElseThrow().objective(), 0.25);
        SosResult hopeless = solver.solve(program, StoppingRule.OPTIMUM.withCutoff(4), Work.unlimited());
        assertEquals(Termination.INFEASIBLE, hopeless.outcome());
        assertTrue(enough.iterations() < full && hopeless.iterations() < full);
        assertNotEquals(
                Termination.INFEASIBLE,
                solver.solve(program, StoppingRule.OPTIMUM.withCutoff(4.501), Work.unlimited())
                        .outcome());
    }

    @Test
    void stopsAtTheDeadline() {
        SosResult result =
                solver.solve(leastBound(linearOnDisc(4)), StoppingRule.OPTIMUM, Work.forTimeout(Duration.ZERO));
        assertEquals(Termination.OUT_OF_TIME, result.outcome());
    }

    @Test
    void chargesTheSameEachTimeAndStopsWhereTheWorkEnds() {
        SosProgram program = leastBound(linearOnDisc(4));
        Work first = Work.unlimited();
        Work again = Work.unlimited();
        int iterations = solver.solve(program, StoppingRule.OPTIMUM, first).iterations();
        solver.solve(program, StoppingRule.OPTIMUM, again);
        assertEquals(first.spent(), again.spent());

        Work less = Work.unlimited().atMost(first.spent() - 1.0);
        SosResult cut = solver.solve(program, StoppingRule.OPTIMUM, less);
        assertEquals(Termination.OUT_OF_TIME, cut.outcome());
        assertEquals(iterations - 1, cut.iterations());
        assertEquals(4.5, cut.solution().orElseThrow().objective(), 0.01);
        assertTrue(less.spent() < first.spent());
    }

    @Test
    void refusesAProgramThatCannotFitAndGivesItsSize() {
        SosSolver small = new SosSolver(() -> Kernels.portable(), new MemoryPool(50 << 20));
        SosResult result = small.solve(
                leastBound(Identity.of(4, 16, above(z -> z[0] + z[1] + z[2] + z[3]))),
                StoppingRule.OPTIMUM,
                Work.unlimited());
        assertEquals(Termination.TOO_LARGE, result.outcome());
        long halfASchurMatrix = 4845L * 4845 / 2 * Double.BYTES;
        assertTrue(result.bytes() > halfASchurMatrix);
    }

    @Test
    void waitsForMemoryThatAnotherSolveHolds() {
        MemoryPool memory = new MemoryPool(50 << 20);
        SosSolver sharing = new SosSolver(() -> Kernels.fastest(), memory);
        SosProgram program = leastBound(Identity.of(4, 8, above(z -> z[0] - z[1] * z[1] + z[2] + z[3])));
        SosResult crowded = memory.holding(
                49 << 20,
                Work.unlimited(),
                () -> sharing.solve(program, StoppingRule.OPTIMUM, Work.forTimeout(Duration.ofSeconds(1))));
        assertEquals(Termination.OUT_OF_TIME, crowded.outcome());
        assertEquals(0, crowded.iterations());
        assertSolves(3, program, sharing.solve(program, StoppingRule.OPTIMUM, Work.unlimited()));
    }

    @Test
    void givesTheSameBitsOnAnyNumberOfThreads() throws Exception {
        SosProgram program =
                leastBound(Identity.of(4, 8, above(z -> z[0] * z[1] - z[2] + z[1] * z[3])), linearOnDisc(8));
        List<SosResult> results = new ArrayList<>();
        for (int threads : new int[] {1, 3}) {
            ForkJoinPool pool = new ForkJoinPool(threads);
            results.add(pool.submit(() -> new SosSolver().solve(program, StoppingRule.OPTIMUM, Work.unlimited()))
                    .get());
            pool.shutdown();
        }
        assertSolves(4.5, program, results.get(0));
        assertEquals(results.get(0), results.get(1));
    }
}
