package dev.polyinv.engine.simulate;

import dev.polyinv.model.Operation;

/** The partial derivatives of the operations. They only guide the search, so a kink takes either side's slope. */
final class Slopes {
    private Slopes() {}

    /** The derivative by one operand, where the first two operands are a and b. */
    static double of(Operation operation, int operand, double a, double b, double result) {
        boolean first = operand == 0;
        return switch (operation) {
            case ADD, CONVERT -> 1;
            case SUBTRACT -> first ? 1 : -1;
            case MULTIPLY -> first ? b : a;
            case DIVIDE -> first ? 1 / b : -result / b;
            case REMAINDER -> first ? 1 : (result - a) / b;
            case FMA -> operand == 2 ? 1 : first ? b : a;
            case NEGATE -> -1;
            case ABS -> a < 0 ? -1 : 1;
            case MIN, MAX -> first == (result == a) ? 1 : 0;
            case SIGNUM -> 0;
            // A staircase climbs at slope one on the whole.
            case FLOOR, CEIL, RINT -> 1;
            case SQRT -> 0.5 / result;
            case POW -> first ? b * Math.pow(a, b - 1) : a > 0 ? result * Math.log(a) : 0;
            case SIN -> Math.cos(a);
            case COS -> -Math.sin(a);
            case TAN -> 1 + result * result;
            case ATAN -> 1 / (1 + a * a);
            case EXP -> result;
            case LOG -> 1 / a;
            case TANH -> 1 - result * result;
        };
    }
}
