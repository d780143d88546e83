package dev.polyinv.engine.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Runs the independent parts of a computation, on the fork-join pool that the caller is in.
 *
 * @param parallel whether the parts are large enough to be worth handing to other threads
 * @param cancelled asked before each part; once it says yes, the call throws {@link CancellationException}
 */
public record Workers(Kernels kernels, boolean parallel, BooleanSupplier cancelled) {
    /** The result of each part, in order. */
    public <T> List<T> map(int parts, IntFunction<T> part) {
        if (parallel && parts > 1) {
            return IntStream.range(0, parts)
                    .parallel()
                    .mapToObj(i -> run(part, i))
                    .toList();
        }
        List<T> results = new ArrayList<>(parts);
        for (int i = 0; i < parts; i++) {
            results.add(run(part, i));
        }
        return results;
    }

    public void forEach(int parts, IntConsumer part) {
        List<Integer> unused = map(parts, i -> {
            part.accept(i);
            return i;
        });
    }

    private <T> T run(IntFunction<T> part, int index) {
        if (cancelled.getAsBoolean()) {
            throw new CancellationException();
        }
        return part.apply(index);
    }
}
