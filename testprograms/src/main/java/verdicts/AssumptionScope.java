package verdicts;

import static expect.Verdict.INVALID;
import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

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
        @Expect(VIOLATED)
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
        @Expect(VIOLATED)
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
        @Expect(VIOLATED)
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
        @Expect(VIOLATED)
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
        @Expect(UNSUPPORTED)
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
        @Expect(VIOLATED)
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

    interface Adc {
        double read(int channel);
    }

    /** A parameter's assumption says nothing of a field with its name. */
    static final class FieldNamedAsParameter {
        private double[] buf = new double[4];
        double seen;

        void set(double[] b) {
            buf = b;
        }

        @Assume("abs(buf[]) <= 1")
        @Invariant("d <= 1")
        @Expect(VIOLATED)
        void run(double[] buf) {
            double d = 0;
            for (int i = 0; i < buf.length; i++) d = this.buf[i];
            seen = d;
        }
    }

    /** The loop reads the parameter. */
    static final class FieldNamedAsParameterRepaired {
        private double[] buf = new double[4];
        double seen;

        void set(double[] b) {
            buf = b;
        }

        @Assume("abs(buf[]) <= 1")
        @Invariant("d <= 1")
        @Expect(PROVED)
        void run(double[] buf) {
            double d = 0;
            for (int i = 0; i < buf.length; i++) d = buf[i];
            seen = d;
        }
    }

    /** The elements of a result are bounded by the argument of their own call. */
    static final class LimitOfLatestCall {
        @Assume("abs(result[]) <= amp")
        static double[] noise(double amp) {
            return new double[] {amp};
        }

        @Invariant("result <= 2")
        @Expect(UNSUPPORTED)
        static double step(int k) {
            double[] a = noise(5), b = noise(1);
            return a[k] + b[k];
        }
    }

    /** The limit is the same for both calls. */
    static final class LimitOfLatestCallRepaired {
        @Assume("abs(result[]) <= 1")
        static double[] noise(double amp) {
            return new double[] {amp};
        }

        @Invariant("result <= 2")
        @Expect(PROVED)
        static double step(int k) {
            double[] a = noise(1), b = noise(1);
            return a[k] + b[k];
        }
    }

    /** A kept buffer isn't bounded by the argument of a later call. */
    static final class LimitOfKeptBuffer {
        private double[] prev;

        @Assume("abs(in[]) <= g && 0 <= g <= 5")
        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step(double[] in, double g, int k) {
            double r = prev == null || g > 1 ? 0 : prev[k];
            prev = in;
            return r;
        }
    }

    /** The limit is the same at every call. */
    static final class LimitOfKeptBufferRepaired {
        private double[] prev;

        @Assume("abs(in[]) <= 1 && 0 <= g <= 5")
        @Invariant("result <= 1")
        @Expect(PROVED)
        double step(double[] in, double g, int k) {
            double r = prev == null || g > 1 ? 0 : prev[k];
            prev = in;
            return r;
        }
    }

    /** A pattern whose argument is an expression may mean either call. */
    static final class PatternWithExpression {
        @Assume("abs(adc.read(i + 1)) <= 1")
        @Invariant("result <= 2")
        @Expect(INVALID)
        static double step(Adc adc, int i) {
            return adc.read(i + 1) + adc.read(i + 2);
        }
    }

    /** The pattern covers both. */
    static final class PatternWithExpressionRepaired {
        @Assume("abs(adc.read()) <= 1")
        @Invariant("result <= 2")
        @Expect(PROVED)
        static double step(Adc adc, int i) {
            return adc.read(i + 1) + adc.read(i + 2);
        }
    }

    /** A helper's variable has the name of the pattern's argument, and another value. */
    static final class PatternInHelper {
        private static double sample(Adc adc, int ch) {
            return adc.read(ch);
        }

        @Assume("abs(adc.read(ch)) <= 1")
        @Invariant("result <= 2")
        @Expect(UNSUPPORTED)
        static double step(Adc adc, int ch) {
            return adc.read(ch) + sample(adc, ch + 1);
        }
    }

    /** It has the same value. */
    static final class PatternInHelperRepaired {
        private static double sample(Adc adc, int ch) {
            return adc.read(ch);
        }

        @Assume("abs(adc.read(ch)) <= 1")
        @Invariant("result <= 2")
        @Expect(PROVED)
        static double step(Adc adc, int ch) {
            return adc.read(ch) + sample(adc, ch);
        }
    }

    /** An enum field that the class sets to null can't be assumed to hold a constant. */
    static final class EnumFieldSetToNull {
        enum Mode {
            A,
            B
        }

        private Mode mode = Mode.A;
        double seen;

        void off() {
            mode = null;
        }

        @Invariant("x <= 1")
        @Expect(UNKNOWN)
        void run(int n) {
            double x = 0;
            for (int i = 0; i < n; i++) x = mode == null ? 5 : 1;
            seen = x;
        }
    }

    /** The property allows for it. */
    static final class EnumFieldSetToNullRepaired {
        enum Mode {
            A,
            B
        }

        private Mode mode = Mode.A;
        double seen;

        void off() {
            mode = null;
        }

        @Invariant("x <= 5")
        @Expect(PROVED)
        void run(int n) {
            double x = 0;
            for (int i = 0; i < n; i++) x = mode == null ? 5 : 1;
            seen = x;
        }
    }

    /** One method keeps a buffer, and another has a tighter limit for its own. */
    static final class LimitKeyOfTwoMethods {
        private double[] prev;
        private double y;

        @Assume("abs(in[]) <= g && 0 <= g <= 5")
        void put(double[] in, double g) {
            prev = in;
        }

        @Assume("abs(in[]) <= g && 0 <= g <= 1")
        void mix(double[] in, double g, int k) {
            if (prev != null) y = prev[k] + in[k];
        }

        double y() {
            return y;
        }
    }

    /** An element's range limits another value only if the element exists, and the report says so. */
    static final class ElementOfEmptyArray {
        @Assume("0 <= w[] <= max && abs(max) <= 9")
        @Invariant("result >= 0")
        @Expect(value = PROVED, assumption = "by a constant index exists")
        static double step(double[] w, double max) {
            return w.length == 0 ? max : w[0];
        }
    }

    /** An assumption on a field says nothing of the field that it hides. */
    static final class HiddenFieldSharesOrigin {
        static class Base {
            double[] d;

            double at(int k) {
                return d[k];
            }
        }

        static final class Sub extends Base {
            double[] d;
        }

        @Assume("abs(s.d[]) <= 1")
        @Invariant("result <= 2")
        @Expect(VIOLATED)
        static double step(Sub s, int k) {
            return s.d[k] + s.at(k);
        }
    }

    /** A handler expects the array to be null. */
    static final class NamedArrayIsNull {
        @Assume("abs(in[]) <= 1")
        @Invariant("result <= 1")
        @Expect(UNKNOWN)
        static double step(double[] in) {
            try {
                return in[0];
            } catch (NullPointerException e) {
                return 5;
            }
        }
    }
}
