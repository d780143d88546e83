package unsafe;

import static expect.Verdict.PROVED;
import static expect.Verdict.UNKNOWN;
import static expect.Verdict.VIOLATED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;

/** Each property that isn't proved is false only after a call that an implicit exception has ended. */
final class Interrupted {
    private static final double[] TABLE = new double[100];

    private double level;

    @Invariant("level <= 1")
    @Expect(value = VIOLATED, warning = "a call ends half way")
    void shortOutput(double[] out, int n) {
        for (int i = 0; i < n; i++) {
            level = 2;
            out[i] = level;
            level = 0;
        }
    }

    @Assume("0 <= in[] <= 1")
    @Invariant("level <= 1")
    @Expect(VIOLATED)
    void shortInput(double[] in, int n) {
        for (int i = 0; i < n; i++) {
            level = 2;
            level = in[i];
        }
    }

    @Assume("0 <= in[] <= 1")
    @Invariant("level <= 1")
    @Expect(PROVED)
    void inputOfItsOwnLength(double[] in) {
        for (int i = 0; i < in.length; i++) {
            level = 2;
            level = in[i];
        }
    }

    @Assume("0 <= in[] <= 1")
    @Invariant("level <= 1")
    @Expect(VIOLATED)
    void negativeStart(double[] in, int start) {
        for (int i = start; i < in.length; i++) {
            level = 2;
            level = in[i];
        }
    }

    @Assume("0 <= in[] <= 1")
    @Invariant("level <= 1")
    @Expect(PROVED)
    void elementUsedBefore(double[] in, int n) {
        for (int i = 0; i < n; i++) {
            level = 2 + in[i];
            level = in[i];
        }
    }

    @Invariant("level <= 1")
    @Expect(UNKNOWN)
    void nullObject(Aliases.Cell meter, int n) {
        for (int i = 0; i < n; i++) {
            level = 2;
            meter.value = i;
            level = 0;
        }
    }

    @Invariant("level <= 1")
    @Expect(VIOLATED)
    void divisionByZero(int n, int parts) {
        for (int i = 0; i < n; i++) {
            level = 2;
            level = Math.min(0, i / parts);
        }
    }

    @Invariant("level <= 1")
    @Expect(VIOLATED)
    void pastALongTable(int index) {
        level = 2;
        level = TABLE[index];
    }

    @Invariant("level <= 1")
    @Expect(UNKNOWN)
    void failedCast(Object meter) {
        level = 2;
        level = (Aliases.Cell) meter == null ? 0 : 1;
    }

    @Invariant("level <= 1")
    @Expect(VIOLATED)
    void exactArithmetic(int n) {
        level = 2;
        level = Math.min(0, Math.incrementExact(n));
    }

    @Assume(value = "cell.value == 0", constant = "cell")
    @Invariant("result <= 1")
    @Expect(VIOLATED)
    static double stateInAParameter(Aliases.Cell cell, int parts) {
        double before = cell.value;
        cell.value = 2;
        cell.value = Math.min(0, 1 / parts);
        return before;
    }

    @Invariant("level <= 1")
    @Expect(VIOLATED)
    static final class WrittenInAnEarlierTurn {
        private double level;

        void fill(double[] out, int n) {
            for (int i = 0; i < n; i++) {
                out[i] = 0;
                level = 2;
            }
            level = 0;
        }
    }
}
