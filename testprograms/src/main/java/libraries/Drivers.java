package libraries;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import com.codahale.metrics.EWMA;
import com.codahale.metrics.SlidingWindowReservoir;
import ddf.minim.ugens.MoogFilter;
import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.concurrent.TimeUnit;
import uk.me.berndporr.iirj.Butterworth;

final class Drivers {
    @Assume("-1 <= result <= 1")
    static native float sample();

    /** The sum of the sizes of the impulse response is 1.3370148. */
    @Invariant(bound = "abs(y)")
    @Expect(value = PROVED, atLeast = 1.3370147, atMost = 1.3384, assumption = "Math.tan")
    static void butterworth() {
        Butterworth filter = new Butterworth();
        filter.lowPass(4, 1000, 100);
        double y = 0;
        while (true) {
            y = filter.filter(sample());
        }
    }

    /** A square wave drives the cubic term of the ladder to infinity. */
    @Invariant
    @Expect(VIOLATED)
    static void moogAtFullResonance() {
        MoogFilter filter = moog(20_000, 1);
        float[] out = new float[1];
        while (true) {
            filter.audio.setLastValue(sample());
            filter.tick(out);
        }
    }

    @Invariant
    @Expect(value = PROVED, slow = true)
    static void moogAtLowResonance() {
        MoogFilter filter = moog(1000, 0.1f);
        float[] out = new float[1];
        while (true) {
            filter.audio.setLastValue(sample());
            filter.tick(out);
        }
    }

    @Assume("0 <= result <= 1000")
    static native int events();

    /** At most 1,000 events in each tick of five seconds. They pass through a LongAdder, and the rate through a TimeUnit. */
    @Invariant("0 <= y <= 200.01")
    @Invariant("y <= 199.99")
    @Expect(value = PROVED, assumption = "`LongAdder`")
    @Expect(VIOLATED)
    static void oneMinuteRate() {
        EWMA rate = EWMA.oneMinuteEWMA();
        double y = 0;
        while (true) {
            rate.update(events());
            rate.tick();
            y = rate.getRate(TimeUnit.SECONDS);
        }
    }

    @Invariant("0 <= y <= 100")
    @Expect(PROVED)
    static void reservoirSize() {
        SlidingWindowReservoir reservoir = new SlidingWindowReservoir(100);
        int y = 0;
        while (true) {
            reservoir.update(events());
            y = reservoir.size();
        }
    }

    private static MoogFilter moog(float cutoff, float resonance) {
        MoogFilter filter = new MoogFilter(cutoff, resonance);
        filter.setSampleRate(44_100);
        filter.setChannelCount(1);
        return filter;
    }
}
