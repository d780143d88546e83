package control;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** A low-pass at a tenth of the sample rate. The sum of the sizes of its impulse response is 1.1052325. */
final class BufferBiquad {
    private static final float B0 = 0.06745527f;
    private static final float B1 = 0.13491055f;
    private static final float A1 = -1.1429805f;
    private static final float A2 = 0.4128016f;

    private float x1;
    private float x2;
    private float y1;
    private float y2;

    @Assume("-1 <= in[] <= 1")
    @Invariant(bound = "abs(y1)")
    @Expect(value = PROVED, atLeast = 1.1052, atMost = 1.1064, assumption = "aliasing")
    void process(float[] in, float[] out) {
        for (int i = 0; i < in.length; i++) {
            float y = B0 * in[i] + B1 * x1 + B0 * x2 - A1 * y1 - A2 * y2;
            x2 = x1;
            x1 = in[i];
            y2 = y1;
            y1 = y;
            out[i] = y;
        }
    }

    @Assume("-1 <= buffer[] <= 1")
    @Invariant(bound = "abs(y1)")
    @Expect(value = PROVED, atLeast = 1.1052, atMost = 1.1064)
    void processInPlace(float[] buffer, int offset, int count) {
        float u1 = x1;
        float u2 = x2;
        float v1 = y1;
        float v2 = y2;
        for (int i = 0; i < count; i++) {
            float u = buffer[offset + i];
            float v = B0 * u + B1 * u1 + B0 * u2 - A1 * v1 - A2 * v2;
            buffer[offset + i] = v;
            u2 = u1;
            u1 = u;
            v2 = v1;
            v1 = v;
        }
        x1 = u1;
        x2 = u2;
        y1 = v1;
        y2 = v2;
    }
}
