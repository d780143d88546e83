package dev.polyinv.benchmarks.peers;

import dev.polyinv.engine.Settings;
import dev.polyinv.engine.global.GlobalProver;
import dev.polyinv.engine.sdp.StoppingRule;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosResult;
import dev.polyinv.engine.sos.SosSolver;
import dev.polyinv.work.Work;
import java.util.concurrent.ForkJoinPool;

/** Solves one case in a process of its own, as the other solvers do, and prints what {@link Solver} reads. */
final class OwnSolve {
    /** A solve that is shorter is run again, because compiling and loading OpenBLAS took much of its time. */
    private static final double SHORT_SECONDS = 15;

    private OwnSolve() {}

    public static void main(String[] arguments) throws Exception {
        SolverCase solved = SolverCase.fromArguments(arguments);
        SosProgram program = solved.build();
        StoppingRule goal =
                solved.program() == Settings.Program.GLOBAL ? GlobalProver.GOAL : StoppingRule.OPTIMUM.withGap(1e-6);
        double first = solve(program, goal, "first");
        if (first < SHORT_SECONDS) {
            solve(program, goal, "again");
        }
    }

    /** Each solve has a new solver, so that it samples its own points. */
    private static double solve(SosProgram program, StoppingRule goal, String label) throws Exception {
        ForkJoinPool pool = new ForkJoinPool();
        long start = System.nanoTime();
        SosResult result = pool.submit(() -> new SosSolver().solve(program, goal, Work.unlimited()))
                .get();
        double seconds = (System.nanoTime() - start) / 1e9;
        pool.shutdown();
        System.out.println(label + " seconds: " + seconds);
        System.out.println("status: " + result.outcome());
        System.out.println("iterations: " + result.iterations());
        result.solution().ifPresent(solution -> System.out.println("objective: " + solution.objective()));
        return seconds;
    }
}
