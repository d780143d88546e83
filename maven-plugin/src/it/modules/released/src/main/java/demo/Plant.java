package demo;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;

@Invariant(bound = "abs(level)")
public final class Plant {
    private double level;

    @Assume("-1 <= inflow <= 1")
    public void step(double inflow) {
        level = 0.5 * level + inflow;
    }

    @Assume("0 <= x <= 1")
    @Assume(value = "0 <= gain <= 0.5", constant = "gain")
    @Invariant("x <= 2.01")
    @Invariant(avoid = "x < -1")
    static void run(double x, double gain) {
        while (true) {
            x = gain * x + 1;
        }
    }

    @Assume("0 <= x <= 1")
    @Invariant(value = "x^2 <= 1.1", degree = 2)
    static void square(double x) {
        while (true) {
            x = 0.5 * x * x;
        }
    }

    static void plain(double x) {
        while (true) {
            x = 0.75 * x + 1;
        }
    }

    @Assume("0 <= x <= 1")
    @Invariant("x <= 10")
    static void drift(double x) {
        while (true) {
            x += 1;
        }
    }
}
