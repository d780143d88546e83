package dev.polyinv.engine.simulate;

import dev.polyinv.model.Operation;

/** The partial derivatives of the operations. They only guide the search, so a kink takes either side's slope. */
final class Derivatives {
    private Derivatives() {}

    /** The derivative by one operand, where the first two operands are a and b. */
    static double of(Operation operation, int operand, double a, double b, double result) {
        boolean first = operand == 0;
        return switch (operation) {
            case ADD, SATURATED_ADD, CONVERT, FROM_LONG, RESIZE, NEXT_UP -> 1;
            case SUBTRACT, SATURATED_SUBTRACT -> first ? 1 : -1;
            case MULTIPLY, SATURATED_MULTIPLY -> first ? b : a;
            case DIVIDE, FLOOR_DIVIDE -> first ? 1 / b : -result / b;
            case REMAINDER, IEEE_REMAINDER, FLOOR_MOD -> first ? 1 : (result - a) / b;
            case FMA -> operand == 2 ? 1 : first ? b : a;
            case NEGATE -> -1;
            case ABS -> a < 0 ? -1 : 1;
            case MIN, MAX -> first == (result == a) ? 1 : 0;
            case SIGNUM, ULP, AND, OR, XOR -> 0;
            // A staircase climbs at slope one on the whole.
            case FLOOR, CEIL, RINT -> 1;
            case SCALB, SHIFT_LEFT -> first ? Math.pow(2, b) : result * Math.log(2);
            case SHIFT_RIGHT, UNSIGNED_SHIFT_RIGHT -> first ? Math.pow(2, -b) : -result * Math.log(2);
            case SQRT -> 0.5 / result;
            case CBRT -> 1 / (3 * result * result);
            case HYPOT -> (first ? a : b) / result;
            case POW -> first ? b * Math.pow(a, b - 1) : a > 0 ? result * Math.log(a) : 0;
            case SIN -> Math.cos(a);
            case COS -> -Math.sin(a);
            case TAN -> 1 + result * result;
            case ASIN -> 1 / Math.sqrt(1 - a * a);
            case ACOS -> -1 / Math.sqrt(1 - a * a);
            case ATAN -> 1 / (1 + a * a);
            case ATAN2 -> (first ? b : -a) / (a * a + b * b);
            case EXP -> result;
            case EXPM1 -> result + 1;
            case LOG -> 1 / a;
            case LOG10 -> 1 / (a * Math.log(10));
            case LOG1P -> 1 / (1 + a);
            case SINH -> Math.cosh(a);
            case COSH -> Math.sinh(a);
            case TANH -> 1 - result * result;
        };
    }
}
