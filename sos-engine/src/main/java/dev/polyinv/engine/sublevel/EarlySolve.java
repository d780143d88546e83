package dev.polyinv.engine.sublevel;

import dev.polyinv.engine.sdp.Goal;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosResult;
import dev.polyinv.engine.sos.SosSolver;
import dev.polyinv.work.Work;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;

/**
 * A solve that an idle thread begins before the search is sure to need it. The search counts it only when it asks for
 * the result, so it finds the same on any number of threads.
 */
final class EarlySolve {
    private final Goal goal;
    private final Work work;
    private final ForkJoinTask<SosResult> task;

    EarlySolve(SosSolver solver, SosProgram program, Goal goal, Work work) {
        Work own = work.aside();
        this.goal = goal;
        this.work = own;
        this.task = ForkJoinTask.adapt(() -> solver.solve(program, goal, own)).fork();
    }

    static boolean hasIdleThread() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        return pool != null && pool.getActiveThreadCount() < pool.getParallelism();
    }

    boolean aimsAt(Goal wanted) {
        return goal.equals(wanted);
    }

    SosResult result() {
        return task.join();
    }

    /** Returns once the other thread has stopped. */
    void abandon() {
        work.cancel();
        task.quietlyJoin();
    }
}
