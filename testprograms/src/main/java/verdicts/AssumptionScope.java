package verdicts;

import static expect.Verdict.NOT_PROVED;
import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** An assumption covers what it names, and no more. */
final class AssumptionScope {
    /** An assumption on {@code read()} doesn't cover another class's method of that name. */
    static final class AssumeMatchesOtherCall {
        static final class Battery {
            static double read() {
                return 12;
            }
        }

        static double read() {
            return 0.5;
        }

        @Assume("0 <= read() <= 1")
        @Invariant("result <= 1.01")
        @Expect(NOT_PROVED)
        static double step() {
            return read() * Battery.read();
        }
    }

    /** The claim is weakened to the truth. */
    static final class AssumeMatchesOtherCallRepaired {
        static final class Battery {
            static double read() {
                return 12;
            }
        }

        static double read() {
            return 0.5;
        }

        @Assume("0 <= read() <= 1")
        @Invariant("result <= 12.01")
        @Expect(PROVED)
        static double step() {
            return read() * Battery.read();
        }
    }

    /** A field in an assumption on a call has the value that it has at that call. */
    static final class SlewAssumption {
        static double world; // moves by 0.0625 between calls

        static double sensor() {
            return world;
        }

        private double last;

        @Assume("abs(sensor() - last) <= 0.1")
        @Invariant("last <= 1")
        @Expect(NOT_PROVED)
        void step() {
            last = sensor();
        }
    }

    /** The assumption also bounds the reading. */
    static final class SlewAssumptionRepaired {
        static double world; // moves by 0.0625 between calls

        static double sensor() {
            return world;
        }

        private double last;

        @Assume("abs(sensor() - last) <= 0.1 && -1 <= sensor() <= 1")
        @Invariant("last <= 1")
        @Expect(PROVED)
        void step() {
            last = sensor();
        }
    }

    /** An assumption on the elements doesn't rule out the code's own null branch. */
    static final class NullBranch {
        @Assume("0 <= gains[] <= 1")
        @Invariant("result <= 1")
        @Expect(NOT_PROVED)
        static double step(double[] gains) {
            if (gains == null) {
                return 5;
            }
            return gains[0];
        }
    }

    /** The default is within the bound. */
    static final class NullBranchRepaired {
        @Assume("0 <= gains[] <= 1")
        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step(double[] gains) {
            if (gains == null) {
                return 1;
            }
            return gains[0];
        }
    }

    /** The nearest-value rule of assumptions also applies to an argument that is a constant. */
    static final class ConstantArgument {
        @Assume("-1 <= result <= 1")
        static double sensor() {
            return 2 * Math.random() - 1;
        }

        @Assume("0 <= gain <= 0.1 && 0 <= result <= 100 || 0 <= result <= 1")
        static double amplifier(double gain) {
            return gain <= 0.1 ? 100 : 1;
        }

        @Invariant("y <= 1")
        @Expect(NOT_PROVED)
        static double run() {
            double y = 0;
            while (sensor() < 0.99) {
                y = amplifier(0.1);
            }
            return y;
        }
    }

    /** The claim is weakened to the truth. */
    static final class ConstantArgumentRepaired {
        @Assume("-1 <= result <= 1")
        static double sensor() {
            return 2 * Math.random() - 1;
        }

        @Assume("0 <= gain <= 0.1 && 0 <= result <= 100 || 0 <= result <= 1")
        static double amplifier(double gain) {
            return gain <= 0.1 ? 100 : 1;
        }

        @Invariant("y <= 100")
        @Expect(PROVED)
        static double run() {
            double y = 0;
            while (sensor() < 0.99) {
                y = amplifier(0.1);
            }
            return y;
        }
    }

    /** An assumption on one object's method doesn't cover the same method of another. */
    static final class OtherReceiver {
        interface Sensor {
            double read();
        }

        @Assume("0 <= inner.read() <= 1")
        @Invariant("result <= 1")
        @Expect(NOT_PROVED)
        static double step(Sensor inner, Sensor outer) {
            return Math.max(inner.read(), outer.read());
        }
    }

    /** Both calls have an assumption. */
    static final class OtherReceiverRepaired {
        interface Sensor {
            double read();
        }

        @Assume("0 <= inner.read() <= 1 && 0 <= outer.read() <= 1")
        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step(Sensor inner, Sensor outer) {
            return Math.max(inner.read(), outer.read());
        }
    }

    /** An assumption on a parameter's field doesn't rule out the code's own null branch. */
    static final class NullSettings {
        static final class Settings {
            double gain;
        }

        @Assume("0 <= settings.gain <= 1")
        @Invariant("result <= 1")
        @Expect(NOT_PROVED)
        static double step(Settings settings) {
            return settings == null ? 5 : settings.gain;
        }
    }

    /** The default is within the bound. */
    static final class NullSettingsRepaired {
        static final class Settings {
            double gain;
        }

        @Assume("0 <= settings.gain <= 1")
        @Invariant("result <= 1")
        @Expect(PROVED)
        static double step(Settings settings) {
            return settings == null ? 1 : settings.gain;
        }
    }
}
