package dev.polyinv.work;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class WorkTest {
    private final AtomicBoolean isLate = new AtomicBoolean();
    private final Work whole = Work.forTimeout(Duration.ofNanos(200), isLate::get);

    @Test
    void aTimeoutBuysHalfItsLength() {
        assertEquals(100, whole.left());
        assertTrue(whole.affords(100));
        assertFalse(whole.wasCutShort());
        assertFalse(whole.affords(101));
        assertTrue(whole.wasCutShort());
    }

    @Test
    void aShareIsOfWhatIsLeftAndCountsWhatTheWholeSpends() {
        whole.spend(20);
        Work half = whole.share(0.5);
        half.spend(10);
        whole.spend(29);
        assertFalse(half.isExhausted());
        half.spend(1);
        assertTrue(half.isExhausted());
        assertEquals(40, whole.left());
        assertTrue(whole.wasCutShort());
        assertFalse(whole.wasLate());
    }

    @Test
    void aFixedAmountThatRunsOutIsNoReasonForALongerTimeout() {
        Work fixed = whole.atMost(10);
        fixed.spend(10);
        assertTrue(fixed.isExhausted());
        assertFalse(whole.wasCutShort());
        assertEquals(90, whole.atMost(1000).left());
    }

    @Test
    void theClockEndsEveryPartAndIsRemembered() {
        Work part = whole.atMost(10);
        isLate.set(true);
        assertTrue(part.isExhausted());
        assertTrue(whole.wasLate());
        assertTrue(whole.wasCutShort());
    }

    @Test
    void workAsideIsNotChargedAndIsCancelledAlone() {
        Work aside = whole.aside();
        aside.spend(60);
        aside.cancel();
        assertTrue(aside.isExhausted());
        assertEquals(100, whole.left());
        assertFalse(whole.isExhausted() || whole.wasCutShort());
    }

    @Test
    void overtimeOutlastsTheWorkButNotTheClock() {
        whole.spend(Double.POSITIVE_INFINITY);
        Work overtime = whole.overtime(Duration.ZERO);
        assertFalse(overtime.isExhausted());
        isLate.set(true);
        assertTrue(overtime.isExhausted());
        assertFalse(whole.overtime(Duration.ofDays(1)).isExhausted());
    }

    @Test
    void theShareThatIsUsedIsOfTheWholeBudget() {
        Work part = whole.atMost(30);
        part.spend(19);
        assertFalse(part.hasUsed(0.2));
        assertFalse(whole.wasCutShort());
        part.spend(1);
        assertTrue(part.hasUsed(0.2));
        assertTrue(whole.wasCutShort());
    }
}
