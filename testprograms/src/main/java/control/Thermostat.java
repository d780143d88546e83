package control;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Either mode alone would leave the range: heating tends to 30 degrees, and idling to the outside's. */
@Invariant("17 <= temperature <= 23")
@Expect(PROVED)
final class Thermostat {
    enum Mode {
        HEATING,
        IDLE
    }

    private double temperature = 20;
    private Mode mode = Mode.IDLE;

    @Assume("10 <= outside <= 15")
    void tick(double outside) {
        switch (mode) {
            case HEATING -> {
                temperature += 0.1 * (30 - temperature);
                if (temperature > 22) {
                    mode = Mode.IDLE;
                }
            }
            case IDLE -> {
                temperature += 0.1 * (outside - temperature);
                if (temperature < 18) {
                    mode = Mode.HEATING;
                }
            }
        }
    }

    boolean isHeating() {
        return mode == Mode.HEATING;
    }
}
