package errors;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.Random;
import java.util.function.Predicate;

/** Rounding decides what is read. With t = 0.7f, t * 10f is 7 on the JVM and a little less in exact arithmetic. */
final class Reads {
    @Assume("-1 <= in[] <= 1 && 0 <= t <= 1 && 0 <= i <= 100")
    @Invariant(error = "result")
    @Expect(value = UNSUPPORTED, reason = "Read both")
    static float nearest(float[] in, int i, float t) {
        return t * 10f < 7f ? in[i] : in[i + 1];
    }

    @Assume("-1 <= in[] <= 1 && 0 <= t <= 1 && 0 <= i <= 100")
    @Invariant(error = "result")
    @Expect(value = PROVED, atLeast = 2)
    static float nearestRepaired(float[] in, int i, float t) {
        float a = in[i], b = in[i + 1];
        return t * 10f < 7f ? a : b;
    }

    @Assume("0 <= t <= 1")
    @Invariant(error = "result")
    @Expect(UNSUPPORTED)
    static float drawn(float t) {
        Random random = new Random();
        return t * 10f < 7f ? random.nextInt(2) : random.nextInt(100);
    }

    @Assume("-1 <= in[] <= 1 && 0 <= t <= 1")
    @Invariant(error = "result")
    @Expect(UNSUPPORTED)
    static float lookedUp(float[] in, float t) {
        if (in.length <= 10) throw new IllegalArgumentException();
        return in[(int) (t * 10f)];
    }

    @Assume("0 <= t <= 1")
    @Invariant(error = "result")
    @Expect(UNSUPPORTED)
    static float asked(Predicate<Float> limit, float t) {
        return limit.test(t * 10f) ? 1 : 0;
    }

    private Reads() {}
}
