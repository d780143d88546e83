package verdicts;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNSUPPORTED;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Invariant;
import expect.Expect;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.reflect.Field;

/** The JDK finds code and fields that no instruction names. */
final class Reflection {
    static class Tunable {
        final void set(String name, double value) throws ReflectiveOperationException {
            Field field = getClass().getDeclaredField(name);
            field.setAccessible(true);
            field.setDouble(this, value);
        }
    }

    static final class Tuned extends Tunable {
        private double gain = 0.5;

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            return gain;
        }
    }

    static final class Command {
        private double gain = 0.5;

        private void boost() {
            gain = 100;
        }

        void obey(String name) throws ReflectiveOperationException {
            Command.class.getDeclaredMethod(name).invoke(this);
        }

        @Invariant("result <= 1")
        @Expect(UNSUPPORTED)
        double step() {
            return gain;
        }
    }

    static final class Bean {
        private final double gain;

        private Bean() {
            gain = 0;
        }

        Bean(boolean high) {
            gain = high ? 2 : 1;
        }

        static Bean make() throws ReflectiveOperationException {
            return Bean.class.getDeclaredConstructor().newInstance();
        }

        @Invariant("result >= 1")
        @Expect(VIOLATED)
        double step() {
            return gain;
        }
    }

    static final class BeanRepaired {
        private final double gain;

        private BeanRepaired() {
            gain = 0;
        }

        BeanRepaired(boolean high) {
            gain = high ? 2 : 1;
        }

        @Invariant("result >= 1")
        @Expect(PROVED)
        double step() {
            return gain;
        }
    }

    static final class Plugins {
        private static double count;

        public static final class Plug {
            public Plug() {
                count += 100;
            }
        }

        @Invariant("x <= 1")
        @Expect(UNSUPPORTED)
        static double run(int n) throws ReflectiveOperationException {
            double x = 0;
            for (int i = 0; i < n; i++) {
                count = 0;
                Plug.class.getConstructor().newInstance();
                x = count;
            }
            return x;
        }
    }

    static final class Saved implements Serializable {
        private static double count;

        private void writeObject(ObjectOutputStream out) throws IOException {
            count = 100;
            out.defaultWriteObject();
        }

        @Invariant("x <= 1")
        @Expect(UNSUPPORTED)
        static double run(ObjectOutputStream out, int n) throws IOException {
            double x = 0;
            for (int i = 0; i < n; i++) {
                count = 0;
                out.writeObject(new Saved());
                x = count;
            }
            return x;
        }
    }

    static final class Stage implements Serializable {
        private transient double gain = 1;

        double gain() {
            return gain;
        }
    }
    /** Deserialisation leaves a transient field of a part at zero. */
    static final class Restored implements Serializable {
        private final Stage stage = new Stage();

        @Invariant("result >= 1")
        @Expect(value = PROVED, assumption = "deserialisation")
        double step() {
            return stage.gain();
        }
    }

    private Reflection() {}
}
