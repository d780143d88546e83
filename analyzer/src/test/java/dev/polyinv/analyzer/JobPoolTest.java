package dev.polyinv.analyzer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class JobPoolTest {
    @Test
    void keepsTheOrderAndStartsNoMoreItemsThanThreads() {
        List<Integer> items = IntStream.range(0, 200).boxed().toList();
        AtomicInteger running = new AtomicInteger();
        List<Long> sums = new ArrayList<>();
        JobPool.map(
                items,
                3,
                item -> {
                    assertTrue(running.incrementAndGet() <= 3);
                    long sum = LongStream.rangeClosed(1, size(item)).parallel().sum();
                    running.decrementAndGet();
                    return sum;
                },
                sums::add);
        assertEquals(
                items.stream().map(item -> size(item) * (size(item) + 1) / 2).toList(), sums);
    }

    private static long size(int item) {
        return item % 7 == 0 ? 500_000 + item : item;
    }
}
