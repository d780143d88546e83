package verdicts;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;

/** Code that can't affect the property doesn't stand in the way of its proof. */
final class Harmless {
    /** No other thread can write a volatile field of an object that doesn't escape. */
    static final class LocalVolatile {
        static final class Cell {
            volatile double value;
        }

        @Invariant("abs(y) <= 2.1")
        @Expect(PROVED)
        static void run() {
            Cell cell = new Cell();
            double y = 0;
            while (true) {
                cell.value = 0.5 * cell.value + Math.random();
                y = cell.value;
            }
        }
    }

    /** Collections of strings and the clock have no way to the state. */
    static final class UnrelatedCalls {
        private double level;
        private final List<String> history = new ArrayList<>();

        @Assume("-1 <= x <= 1")
        @Invariant("abs(level) <= 1.01")
        @Expect(PROVED)
        void step(double x) {
            level = 0.9 * level + 0.1 * x;
            history.add(Long.toHexString(System.nanoTime()));
            history.sort(null);
        }
    }

    /** A native method gets another array than the state. */
    static final class OtherArray {
        private final double[] z = new double[1];

        private static native void send(double[] packet);

        @Assume("-1 <= x <= 1")
        @Invariant("abs(z[0]) <= 1.01")
        @Expect(PROVED)
        void step(double x) {
            z[0] = 0.9 * z[0] + 0.1 * x;
            send(new double[] {z[0]});
        }
    }

    /** A recursive method computes something else. */
    static final class UnrelatedRecursion {
        private double level;
        private int checksum;

        private static int gcd(int a, int b) {
            return b == 0 ? a : gcd(b, a % b);
        }

        @Assume("-1 <= x <= 1")
        @Invariant("abs(level) <= 1.01")
        @Expect(PROVED)
        void step(double x, int frame) {
            level = 0.9 * level + 0.1 * x;
            checksum = gcd(frame, 48000);
        }
    }

    /** A lambda that the JDK runs writes another field. */
    static final class LambdaCounts {
        private double level;
        private int letters;

        @Assume("-1 <= x <= 1")
        @Invariant("abs(level) <= 1.01")
        @Expect(PROVED)
        void step(double x) {
            level = 0.9 * level + 0.1 * x;
            List.of("left", "right").forEach(name -> letters += name.length());
        }
    }

    /** Forty independent tests only print. */
    static final class FortyPrints {
        private double level;

        @Assume("-1 <= x <= 1")
        @Invariant("abs(level) <= 1.01")
        @Expect(PROVED)
        void step(double x, long flags) {
            level = 0.9 * level + 0.1 * x;
            if ((flags & 1L << 0) != 0) {
                System.out.println("flag 0");
            }
            if ((flags & 1L << 1) != 0) {
                System.out.println("flag 1");
            }
            if ((flags & 1L << 2) != 0) {
                System.out.println("flag 2");
            }
            if ((flags & 1L << 3) != 0) {
                System.out.println("flag 3");
            }
            if ((flags & 1L << 4) != 0) {
                System.out.println("flag 4");
            }
            if ((flags & 1L << 5) != 0) {
                System.out.println("flag 5");
            }
            if ((flags & 1L << 6) != 0) {
                System.out.println("flag 6");
            }
            if ((flags & 1L << 7) != 0) {
                System.out.println("flag 7");
            }
            if ((flags & 1L << 8) != 0) {
                System.out.println("flag 8");
            }
            if ((flags & 1L << 9) != 0) {
                System.out.println("flag 9");
            }
            if ((flags & 1L << 10) != 0) {
                System.out.println("flag 10");
            }
            if ((flags & 1L << 11) != 0) {
                System.out.println("flag 11");
            }
            if ((flags & 1L << 12) != 0) {
                System.out.println("flag 12");
            }
            if ((flags & 1L << 13) != 0) {
                System.out.println("flag 13");
            }
            if ((flags & 1L << 14) != 0) {
                System.out.println("flag 14");
            }
            if ((flags & 1L << 15) != 0) {
                System.out.println("flag 15");
            }
            if ((flags & 1L << 16) != 0) {
                System.out.println("flag 16");
            }
            if ((flags & 1L << 17) != 0) {
                System.out.println("flag 17");
            }
            if ((flags & 1L << 18) != 0) {
                System.out.println("flag 18");
            }
            if ((flags & 1L << 19) != 0) {
                System.out.println("flag 19");
            }
            if ((flags & 1L << 20) != 0) {
                System.out.println("flag 20");
            }
            if ((flags & 1L << 21) != 0) {
                System.out.println("flag 21");
            }
            if ((flags & 1L << 22) != 0) {
                System.out.println("flag 22");
            }
            if ((flags & 1L << 23) != 0) {
                System.out.println("flag 23");
            }
            if ((flags & 1L << 24) != 0) {
                System.out.println("flag 24");
            }
            if ((flags & 1L << 25) != 0) {
                System.out.println("flag 25");
            }
            if ((flags & 1L << 26) != 0) {
                System.out.println("flag 26");
            }
            if ((flags & 1L << 27) != 0) {
                System.out.println("flag 27");
            }
            if ((flags & 1L << 28) != 0) {
                System.out.println("flag 28");
            }
            if ((flags & 1L << 29) != 0) {
                System.out.println("flag 29");
            }
            if ((flags & 1L << 30) != 0) {
                System.out.println("flag 30");
            }
            if ((flags & 1L << 31) != 0) {
                System.out.println("flag 31");
            }
            if ((flags & 1L << 32) != 0) {
                System.out.println("flag 32");
            }
            if ((flags & 1L << 33) != 0) {
                System.out.println("flag 33");
            }
            if ((flags & 1L << 34) != 0) {
                System.out.println("flag 34");
            }
            if ((flags & 1L << 35) != 0) {
                System.out.println("flag 35");
            }
            if ((flags & 1L << 36) != 0) {
                System.out.println("flag 36");
            }
            if ((flags & 1L << 37) != 0) {
                System.out.println("flag 37");
            }
            if ((flags & 1L << 38) != 0) {
                System.out.println("flag 38");
            }
            if ((flags & 1L << 39) != 0) {
                System.out.println("flag 39");
            }
        }
    }

    /** Forty tests of the state and the input only count. */
    static final class FortyCounts {
        private double level;
        private final int[] counts = new int[40];

        @Assume("-1 <= x <= 1")
        @Invariant("abs(level) <= 1.01")
        @Expect(PROVED)
        void step(double x) {
            level = 0.9 * level + 0.1 * x;
            if (level > -1.00) {
                counts[0]++;
            }
            if (x > -0.95) {
                counts[1]++;
            }
            if (level > -0.90) {
                counts[2]++;
            }
            if (x > -0.85) {
                counts[3]++;
            }
            if (level > -0.80) {
                counts[4]++;
            }
            if (x > -0.75) {
                counts[5]++;
            }
            if (level > -0.70) {
                counts[6]++;
            }
            if (x > -0.65) {
                counts[7]++;
            }
            if (level > -0.60) {
                counts[8]++;
            }
            if (x > -0.55) {
                counts[9]++;
            }
            if (level > -0.50) {
                counts[10]++;
            }
            if (x > -0.45) {
                counts[11]++;
            }
            if (level > -0.40) {
                counts[12]++;
            }
            if (x > -0.35) {
                counts[13]++;
            }
            if (level > -0.30) {
                counts[14]++;
            }
            if (x > -0.25) {
                counts[15]++;
            }
            if (level > -0.20) {
                counts[16]++;
            }
            if (x > -0.15) {
                counts[17]++;
            }
            if (level > -0.10) {
                counts[18]++;
            }
            if (x > -0.05) {
                counts[19]++;
            }
            if (level > 0.00) {
                counts[20]++;
            }
            if (x > 0.05) {
                counts[21]++;
            }
            if (level > 0.10) {
                counts[22]++;
            }
            if (x > 0.15) {
                counts[23]++;
            }
            if (level > 0.20) {
                counts[24]++;
            }
            if (x > 0.25) {
                counts[25]++;
            }
            if (level > 0.30) {
                counts[26]++;
            }
            if (x > 0.35) {
                counts[27]++;
            }
            if (level > 0.40) {
                counts[28]++;
            }
            if (x > 0.45) {
                counts[29]++;
            }
            if (level > 0.50) {
                counts[30]++;
            }
            if (x > 0.55) {
                counts[31]++;
            }
            if (level > 0.60) {
                counts[32]++;
            }
            if (x > 0.65) {
                counts[33]++;
            }
            if (level > 0.70) {
                counts[34]++;
            }
            if (x > 0.75) {
                counts[35]++;
            }
            if (level > 0.80) {
                counts[36]++;
            }
            if (x > 0.85) {
                counts[37]++;
            }
            if (level > 0.90) {
                counts[38]++;
            }
            if (x > 0.95) {
                counts[39]++;
            }
        }
    }

    /** A listener gets {@code this} after the update, when any call is safe. */
    @Invariant("abs(level) <= 1.01")
    @Expect(PROVED)
    static final class TellsAListener {
        interface Listener {
            void changed(TellsAListener source);
        }

        private double level;

        @Assume("-1 <= x <= 1")
        public void step(double x, Listener listener) {
            level = 0.9 * level + 0.1 * x;
            listener.changed(this);
        }

        public double level() {
            return level;
        }
    }

    /** The only listener gets {@code this} in the middle of an update, and only reads. */
    static final class ReadingListener {
        static final class Display {
            private double shown;

            void changed(ReadingListener source) {
                shown = source.level;
            }
        }

        private double level;
        private final Display display = new Display();

        @Assume("-1 <= x <= 1")
        @Invariant("abs(level) <= 1.01")
        @Expect(PROVED)
        void step(double x) {
            level *= 0.9;
            display.changed(this);
            level += 0.1 * x;
        }
    }

    /** Logging and an assert only read the state. */
    static final class Logs {
        private static final Logger LOG = Logger.getLogger("filter");
        private double level;

        @Override
        public String toString() {
            return "level " + level;
        }

        @Assume("-1 <= x <= 1")
        @Invariant("abs(level) <= 1.01")
        @Expect(PROVED)
        void step(double x) {
            level = 0.9 * level + 0.1 * x;
            assert !Double.isNaN(level) : this;
            LOG.fine(() -> "now " + this);
        }
    }
}
