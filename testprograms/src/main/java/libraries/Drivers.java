package libraries;

import static expect.Verdict.PROVED;
import static expect.Verdict.VIOLATED;

import ddf.minim.ugens.MoogFilter;
import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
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

    private static MoogFilter moog(float cutoff, float resonance) {
        MoogFilter filter = new MoogFilter(cutoff, resonance);
        filter.setSampleRate(44_100);
        filter.setChannelCount(1);
        return filter;
    }
}
