package dev.polyinv.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.certificate.Certificate;
import dev.polyinv.engine.loops.LoopText;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import dev.polyinv.work.Work;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

/** The work is too little for a tight bound, so each prover stops where its share ends. */
class RepeatabilityTest {
    private static final Pps SPRING =
            LoopText.parse("x = 0; v = 0\nu in [-0.3, 0.3]; x = x + 0.2*v; v = v + 0.2*(u - x - v - x*x*x)");
    private static final Property PEAK =
            Property.bound(0, Quantity.of(Polynomial.variable(0)).abs());
    private static final Duration TIMEOUT = Duration.ofMillis(1500);

    private record Result(Certificate certificate, double observed, long spent) {}

    @Test
    void neitherASlowMachineNorMoreThreadsChangeTheResult() throws Exception {
        int[] readings = {0};
        BooleanSupplier stalling = () -> {
            if (++readings[0] % 64 == 0) {
                LockSupport.parkNanos(Work.MILLISECOND);
            }
            return false;
        };
        assertEquals(search(1, () -> false), search(4, stalling));
    }

    @Test
    void aClockThatRunsOutEndsTheSearchAndSaysSo() {
        Work work = Work.forTimeout(Duration.ofHours(1), () -> true);
        assertInstanceOf(Verdict.Unknown.class, analyse(work));
        assertTrue(work.wasLate());
    }

    private static Result search(int threads, BooleanSupplier isLate) throws Exception {
        Work work = Work.forTimeout(TIMEOUT, isLate);
        ForkJoinPool pool = new ForkJoinPool(threads);
        try {
            Verdict.Proved proved = assertInstanceOf(
                    Verdict.Proved.class, pool.submit(() -> analyse(work)).get());
            assertTrue(work.wasCutShort());
            assertFalse(work.wasLate());
            return new Result(
                    proved.proof().certificate(),
                    proved.seen().orElseThrow().real().objective().orElseThrow(),
                    work.spent());
        } finally {
            pool.shutdown();
        }
    }

    private static Verdict analyse(Work work) {
        return Engine.analyse(SPRING, PEAK, List.of(), Settings.DEFAULT, work, Progress.SILENT);
    }
}
