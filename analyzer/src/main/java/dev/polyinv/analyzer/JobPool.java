package dev.polyinv.analyzer;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Futures;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;

/** Spreads work over a pool. The provers' parallel streams run in the same pool, so cores are never oversubscribed. */
final class JobPool {
    private JobPool() {}

    /**
     * Hands on the results in the order of the items. No more items are under way than there are threads: otherwise a
     * thread that waits for its own subtasks could pick up another item, on the first one's clock.
     */
    static <T, R> void map(List<T> items, int threads, Function<T, R> work, Consumer<R> results) {
        ForkJoinPool pool = new ForkJoinPool(threads);
        try {
            CompletionService<R> finished = new ExecutorCompletionService<>(pool);
            Queue<Future<R>> pending = new ArrayDeque<>();
            Iterator<T> next = items.iterator();
            for (int running = 0; next.hasNext() || !pending.isEmpty(); running--) {
                for (; running < threads && next.hasNext(); running++) {
                    T item = next.next();
                    pending.add(finished.submit(() -> work.apply(item)));
                }
                finished.take().get();
                while (!pending.isEmpty() && pending.element().isDone()) {
                    results.accept(Futures.getDone(pending.remove()));
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the analysis was interrupted");
        } catch (ExecutionException e) {
            Throwables.throwIfUnchecked(e.getCause() == null ? e : e.getCause());
            throw new IllegalStateException(e);
        } finally {
            pool.shutdownNow();
        }
    }
}
