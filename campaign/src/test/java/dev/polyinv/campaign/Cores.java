package dev.polyinv.campaign;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Spreads independent work over the machine. */
final class Cores {
    /** The heap that a compiler call or a proof may need. */
    private static final long BYTES_PER_THREAD = 120L << 20;

    interface Task<T, R> {
        R run(T item) throws Exception;
    }

    private Cores() {}

    /** The results come in the order of the items. A task that throws fails the test. */
    static <T, R> List<R> map(List<T> items, Task<T, R> task) {
        Runtime runtime = Runtime.getRuntime();
        ExecutorService pool = Executors.newFixedThreadPool(
                (int) Math.min(runtime.availableProcessors(), runtime.maxMemory() / BYTES_PER_THREAD));
        try {
            List<R> results = new ArrayList<>();
            for (Future<R> result : items.stream()
                    .map(item -> pool.submit(() -> task.run(item)))
                    .toList()) {
                results.add(result.get());
            }
            return results;
        } catch (ExecutionException | InterruptedException e) {
            throw new AssertionError(Throwables.getRootCause(e).toString(), e);
        } finally {
            pool.shutdownNow();
        }
    }
}
