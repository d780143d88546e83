package verdicts;

import static expect.Verdict.UNSUPPORTED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.Iterator;

/** A call in an assumption means the object and the values that its names have in the annotated method. */
final class CallPatterns {
    interface Adc {
        double read(int channel);
    }

    /** A field has the name of the parameter that is called. */
    static final class PatternReceiverIsField {
        private final Adc adc;

        PatternReceiverIsField(Adc a) {
            adc = a;
        }

        @Assume("abs(adc.read(0)) <= 1")
        @Invariant("result <= 2")
        @Expect(UNSUPPORTED)
        double step(Adc adc) {
            return adc.read(0) + this.adc.read(0);
        }
    }

    /** A field has the name of the argument. */
    static final class PatternArgumentIsField {
        private int ch = 7;

        @Assume("abs(adc.read(ch)) <= 1")
        @Invariant("result <= 2")
        @Expect(UNSUPPORTED)
        double step(Adc adc, int ch) {
            return adc.read(ch) + adc.read(this.ch);
        }
    }

    /** So does a field of another class. */
    static final class PatternArgumentOfPart {
        static final class Probe {
            private int ch = 7;

            double get(Adc a) {
                return a.read(ch);
            }
        }

        private final Probe probe = new Probe();
        private int ch;

        @Assume("abs(adc.read(ch)) <= 1")
        @Invariant("result <= 2")
        @Expect(UNSUPPORTED)
        double step(Adc adc) {
            return adc.read(ch) + probe.get(adc);
        }
    }

    /** Another instance has its own object in that field. */
    static final class PatternOnPeer {
        private final Adc adc;

        PatternOnPeer(Iterator<Adc> pool) {
            adc = pool.next();
        }

        double sample() {
            return adc.read(0);
        }

        @Assume("abs(adc.read(0)) <= 1")
        @Invariant("result <= 2")
        @Expect(UNSUPPORTED)
        double step(PatternOnPeer other) {
            return sample() + other.sample();
        }
    }

    /** An expression in a helper has the helper's values. */
    static final class PatternExpressionInHelper {
        private static double next(Adc adc, int ch) {
            return adc.read(ch + 1);
        }

        @Assume("abs(adc.read(ch + 1)) <= 1")
        @Invariant("result <= 2")
        @Expect(UNSUPPORTED)
        static double step(Adc adc, int ch) {
            return next(adc, ch) + next(adc, ch + 1);
        }
    }

    /** A fraction is no argument of the overload that takes an int. */
    static final class PatternLiteralTruncated {
        interface Source {
            double read(int channel);

            double read(double time);
        }

        @Assume("abs(s.read(0.5)) <= 1")
        @Invariant("result <= 2")
        @Expect(UNSUPPORTED)
        static double step(Source s) {
            return s.read(0.5) + s.read(0);
        }
    }
}
