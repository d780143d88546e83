package dev.polyinv.engine.linear;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;

/**
 * Runs the parts of a computation, on the fork-join pool that the caller is in.
 *
 * @param parallel whether the parts are large enough to be worth handing to other threads
 * @param cancelled asked before each part; once it says yes, the call throws {@link CancellationException}
 */
public record ParallelParts(Kernels kernels, boolean parallel, BooleanSupplier cancelled) {
    /**
     * The result of each part. Parts begin in order, so one may wait for an earlier one, and the longest should come
     * first. None is still running when the call ends, even by an exception.
     */
    public <T> List<T> map(int parts, IntFunction<T> part) {
        List<T> results = new ArrayList<>(Collections.nCopies(parts, null));
        AtomicInteger next = new AtomicInteger();
        Runnable drain = () -> {
            try {
                for (int i = claim(next); i < parts; i = claim(next)) {
                    results.set(i, part.apply(i));
                }
            } finally {
                next.set(parts);
            }
        };
        List<ForkJoinTask<?>> helpers = new ArrayList<>();
        try {
            while (parallel && helpers.size() + 1 < Math.min(parts, threads())) {
                helpers.add(0, ForkJoinTask.adapt(drain).fork());
            }
            drain.run();
        } finally {
            helpers.forEach(ForkJoinTask::quietlyJoin);
        }
        helpers.forEach(ForkJoinTask::join);
        return results;
    }

    private int claim(AtomicInteger next) {
        checkCancelled();
        return next.getAndIncrement();
    }

    /** For a long part to call as it goes. */
    public void checkCancelled() {
        if (cancelled.getAsBoolean()) {
            throw new CancellationException();
        }
    }

    private static int threads() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        return pool == null ? ForkJoinPool.getCommonPoolParallelism() + 1 : pool.getParallelism();
    }
}
