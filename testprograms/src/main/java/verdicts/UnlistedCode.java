package verdicts;

import static expect.Verdict.UNSUPPORTED;

import dev.polyinv.Invariant;
import expect.Expect;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Callbacks and initialisers that come to the state by a way that no call shows. Each claim is false. */
final class UnlistedCode {
    static final class CallbackKeepsALentArray {
        static double[] kept = {0};
        private final double[] level = {0}, other = {0};

        static void poke() {
            kept[0] = 50;
        }

        @Invariant("result <= 5")
        @Expect(UNSUPPORTED)
        double step() {
            double before = level[0];
            int order = Objects.compare(level, other, (a, b) -> {
                kept = a;
                return 1;
            });
            return order > 0 ? before : 0;
        }
    }

    static final class CallbackWritesAParameter {
        @Invariant("result <= 5")
        @Expect(UNSUPPORTED)
        double step(double[] in) {
            in[0] = 0;
            return Objects.compare(in, new double[1], (a, b) -> (int) (a[0] = 50)) > 0 ? in[0] : 0;
        }
    }

    static final class InitialiserRunsAHook {
        static Runnable hook = () -> {};
        private double gain;

        void install() {
            hook = () -> gain = 50;
        }

        static final class Plugin {
            static {
                hook.run();
            }

            static void load() {}
        }

        @Invariant("y <= 5")
        @Expect(UNSUPPORTED)
        double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                gain = 0.5;
                Plugin.load();
                y = gain;
            }
            return y;
        }
    }

    static final class InitialiserWithinACallback {
        private static InitialiserWithinACallback current = new InitialiserWithinACallback();
        private double gain;

        void install() {
            current = this;
        }

        static final class Plugin {
            static {
                current.gain = 50;
            }

            static int load() {
                return 0;
            }
        }

        @Invariant("y <= 5")
        @Expect(UNSUPPORTED)
        double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                gain = 0.5;
                if (Objects.compare("a", "b", (a, b) -> Plugin.load()) > 0) break;
                y = gain;
            }
            return y;
        }
    }

    static final class HookWritesARegisteredArray {
        static final List<double[]> ALL = new ArrayList<>();
        private final double[] level = {0};

        static Runnable hook() {
            return () -> ALL.get(0)[0] = 50;
        }

        void register() {
            ALL.add(level);
        }

        @Invariant("y <= 5")
        @Expect(UNSUPPORTED)
        double run(Runnable hook, int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                level[0] = 0.5;
                hook.run();
                y = level[0];
            }
            return y;
        }
    }

    static final class InitialiserWritesARegisteredArray {
        static final List<double[]> ALL = new ArrayList<>();
        private final double[] level = {0};

        static final class Plugin {
            static {
                ALL.get(0)[0] = 50;
            }

            static void load() {}
        }

        void register() {
            ALL.add(level);
        }

        @Invariant("y <= 5")
        @Expect(UNSUPPORTED)
        double run(int n) {
            double y = 0;
            for (int i = 0; i < n; i++) {
                level[0] = 0.5;
                Plugin.load();
                y = level[0];
            }
            return y;
        }
    }
}
