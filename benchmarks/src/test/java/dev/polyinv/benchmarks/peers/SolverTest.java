package dev.polyinv.benchmarks.peers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class SolverTest {
    private static Run ended(String output) {
        return new Run(output, 7, 0, true);
    }

    @Test
    void readsTheMinimumFromTheMaximumThatCsdpPrints() {
        Run run = ended("""
                Iter:  9 Ap: 1.00e+00 Pobj: -2.9e+00
                Iter: 32 Ap: 1.00e+00 Pobj: -2.8e+00
                Partial Success: SDP solved with reduced accuracy
                Primal objective value: -2.8329680e+00
                """);
        assertEquals("partial success", Solver.CSDP.status(run));
        assertEquals(32, Solver.CSDP.iterations(run).orElseThrow());
        assertEquals(2.832968, Solver.CSDP.objective(run).orElseThrow());
    }

    @Test
    void readsTheSideOfSdpaThatHoldsTheSquares() {
        Run run = ended("""
                phase.value  = pdOPT
                   Iteration = 27
                objValPrimal = -1.28e+00
                objValDual   = -1.29e+00
                """);
        assertEquals("pdopt", Solver.SDPA.status(run));
        assertEquals(1.29, Solver.SDPA.objective(run).orElseThrow());
    }

    @Test
    void timesOurFirstSolveAndTheOthersWholeProcess() {
        Run run = ended("first seconds: 1.5\nagain seconds: 0.5\n");
        assertEquals(1.5, Solver.POLYINV.seconds(run));
        assertEquals(7, Solver.CSDP.seconds(run));
    }

    @Test
    void aRunThatWasEndedHasNoResult() {
        Run run = new Run("Iter:  3 Ap: 1.00e+00\n", 600, 0, false);
        assertEquals("timeout", Solver.CSDP.status(run));
        assertTrue(Solver.CSDP.objective(run).isEmpty());
    }
}
