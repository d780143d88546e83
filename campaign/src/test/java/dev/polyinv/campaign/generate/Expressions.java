package dev.polyinv.campaign.generate;

import dev.polyinv.campaign.generate.Variables.Real;
import java.util.List;

/** Writes numbers and conditions. Unless the program is wild, a number is at most 1 in size if its variables are. */
final class Expressions {
    private final Draft draft;
    private final Dice dice;
    private final Variables in;

    Expressions(Draft draft, Variables in) {
        this.draft = draft;
        this.dice = draft.dice;
        this.in = in;
    }

    String real(String type, int depth) {
        if (depth == 0) {
            return leaf(type);
        } else if (draft.tries(Temper.WILD, 0.2)) {
            return cast(hazard(type, depth - 1), type);
        } else if (draft.tries(Temper.VARIED, 0.3)) {
            return cast(beyondPolynomials(type, depth - 1), type);
        } else if (draft.forks(0.15)) {
            return selection(type, depth - 1);
        } else if (draft.tries(Temper.POLYNOMIAL, 0.3)) {
            return polynomial(type, depth - 1);
        }
        return linear(type, depth - 1);
    }

    private String leaf(String type) {
        List<Real> pool = dice.pick(in.state, in.state, in.state, in.readOnly, in.readOnly, in.sensors);
        return read(dice.pick(pool.isEmpty() ? in.state : pool), type);
    }

    static String read(Real variable, String type) {
        return variable.type().equals(type) ? variable.code() : cast(variable.code(), type);
    }

    private static String cast(String code, String type) {
        return "((" + type + ") " + code + ")";
    }

    private String linear(String type, int depth) {
        double weight = dice.between(0.05, 0.9);
        String first = draft.literal(weight, type);
        String second = draft.literal(0.95 - weight, type);
        String a = real(type, depth);
        String b = real(type, dice.below(depth + 1));
        return dice.oneOf(
                () -> "(" + first + " * " + a + " + " + second + " * " + b + ")",
                () -> "(" + a + " * " + first + " - " + b + " * " + second + ")",
                () -> "(" + first + " * " + a + dice.pick(" + ", " - ") + second + ")",
                () -> "((" + a + dice.pick(" + ", " - ") + b + ") / " + dice.pick("3", "4", draft.literal(2.1, type))
                        + ")",
                () -> "(-" + a + " * " + first + ")",
                () -> cast("(0.9 * " + real(dice.pick("float", "double"), depth) + ")", type),
                () -> cast("(Tables.WEIGHTS[" + dice.below(3) + "] * " + a + ")", type),
                () -> helper(type) + "(" + a + ", " + b + ")",
                () -> cast(throughObjects(a, b), type),
                () -> draft.toolchain.release() > 8 ? "new " + record(type) + "(" + a + ", " + b + ").mean()" : b,
                () -> draft.toolchain.release() > 8
                        ? "Math.fma(" + first + ", " + a + ", " + second + " * " + b + ")"
                        : a);
    }

    /** A linear function that goes by way of a lambda, a box, a list, an enum or a recursion. */
    private String throughObjects(String a, String b) {
        return dice.oneOf(
                () -> "Tables.mixer(" + a + ").applyAsDouble(" + b + ")",
                () -> "Tables.twice(Tables::half, " + a + ")",
                () -> "Tables.twice(" + lambda() + ", " + a + ")",
                () -> "Tables.unboxed((double) " + a + ")",
                () -> "(Tables.GAINS.get(" + dice.below(2) + ") * " + a + ")",
                () -> "(" + phase() + ".gain * " + a + ")",
                () -> "Tables.halved(" + a + ", " + dice.below(4) + ")",
                () -> "java.util.Objects.requireNonNull(new Pair(" + a + ", " + b + ")).im",
                () -> "(" + dice.pick("Math.cbrt(0.5)", "StrictMath.asin(0.5)", "Math.hypot(0.3, 0.4)") + " * " + a
                        + ")",
                () -> dice.pick("Math.toRadians(50 * ", "Math.toDegrees(0.015 * ") + a + ")");
    }

    private String lambda() {
        String v = draft.name("v");
        return v + " -> " + v + " * " + draft.round("double");
    }

    /** Declares a static function of two numbers, which may reassign them and return early. */
    private String helper(String type) {
        String name = draft.name("help");
        Variables own = new Variables();
        own.state.addAll(List.of(new Real("a", type), new Real("b", type)));
        Expressions inside = new Expressions(draft, own);
        String early =
                draft.forks(0.4) ? "if (" + inside.condition(0) + ") return " + inside.real(type, 0) + ";" : "a = -a;";
        String result = inside.real(type, dice.below(2));
        draft.members.addAll(List.of(
                "private static " + type + " " + name + "(" + type + " a, " + type + " b) {",
                early,
                "return " + result + ";",
                "}"));
        return name;
    }

    private String record(String type) {
        String name = draft.name("Two");
        draft.members.add("record %s(%s a, %<s b) { %<s mean() { return a() / 2 + b / 4; } }".formatted(name, type));
        return name;
    }

    private String polynomial(String type, int depth) {
        String a = real(type, depth);
        return dice.oneOf(
                () -> "(" + a + " * " + real(type, depth) + ")",
                () -> "(" + a + " * " + leaf(type) + " * " + draft.round(type) + ")",
                () -> cast("Math.pow(" + a + ", " + (2 + dice.below(2)) + ")", type),
                () -> cast(
                        "new Pair(" + a + ", " + leaf(type) + ").times(new Pair(0.5, " + leaf(type) + " / 2)).re()",
                        type),
                () -> cast("((Shaper) new Soft()).shape(" + a + ")", type));
    }

    private String selection(String type, int depth) {
        String a = real(type, depth);
        return dice.oneOf(
                () -> "(" + condition(1) + " ? " + a + " : " + real(type, depth) + ")",
                () -> "Math.abs(" + a + ")",
                () -> dice.pick("Math.min(", "Math.max(") + a + ", " + real(type, depth) + ")",
                () -> "Math.max(-1, Math.min(1, 3 * " + a + "))",
                () -> "(Math.signum(" + a + ") / 2)",
                () -> dice.pick("StrictMath.min(", "StrictMath.max(") + a + ", " + draft.round(type) + ")",
                () -> cast("Tables.clamp(3 * " + a + ", -1, 0.5)", type),
                () -> "Math.copySign(" + a + ", " + leaf(type) + ")",
                () -> type.equals("float")
                        ? "Float.intBitsToFloat(Float.floatToRawIntBits(" + a + ") & 0x7FFFFFFF)"
                        : "Double.longBitsToDouble(Double.doubleToRawLongBits(" + a + ") & Long.MAX_VALUE)",
                () -> draft.toolchain.release() > 8
                        ? "(switch (" + mode() + ") { case 1 -> " + a + "; default -> " + leaf(type) + "; })"
                        : a,
                () -> cast("((Soft) new Hard())." + dice.pick("shape(", "twice(") + a + ")", type));
    }

    private String beyondPolynomials(String type, int depth) {
        String a = real(type, depth);
        return dice.oneOf(
                () -> dice.pick("Math.sin(", "Math.cos(", "Math.tanh(", "Math.atan(") + a + ")",
                () -> "(Math.exp(" + a + ") / 3)",
                () -> "(Math.tan(" + a + ") / 2)",
                () -> "(Math.log(2 + " + a + ") / 2)",
                () -> "(Math.sqrt(2 + " + a + ") / 2)",
                () -> "(" + a + " / (2.5f + " + leaf(type) + "))",
                () -> "(" + dice.pick("Math.floor(", "Math.ceil(", "Math.rint(") + a + " * 4) / 5)",
                () -> "((int) (" + a + " * 8) / 9f)",
                () -> "(" + a + " % 0.5f)",
                () -> "(" + wholeNumber("(int) (" + a + " * 100)") + " / 300f)",
                () -> "(" + wholeNumber("(int) (" + a + " * 100)") + " / 300f)",
                () -> dice.chance(0.3) ? onlyInRange(a) : "StrictMath.sqrt(Math.abs(" + a + "))",
                () -> "(" + a + " * " + mode() + " / 2)");
    }

    /** Arithmetic on an int or a long, which stays below 300 in size if the int is at most 100. */
    private String wholeNumber(String n) {
        return dice.oneOf(
                () -> "((" + n + ")" + dice.pick(" >> 2", " << 1", " & 255", " & 15", " - 7", " * 2", " / 3", " % 7")
                        + ")",
                () -> "(~(" + n + "))",
                () -> dice.pick("Math.floorMod(", "Math.floorDiv(") + n + ", 7)",
                () -> "((long) " + n + dice.pick(" * 2L", " + 50L", " - 50L", " % 9L") + ")");
    }

    /** Of these the analyzer knows only the range. */
    private String onlyInRange(String a) {
        return dice.pick(
                "(Math.atan2(" + a + ", 0.5) / 4)",
                "(" + dice.pick("Math.asin", "Math.acos") + "(Math.sin(" + a + ") / 2) / 4)",
                "(((int) (" + a + " * 9) & 7 ^ 5) / 8f)",
                "Tables.WAVE[(int) (" + a + " * 30) & 63]");
    }

    private String hazard(String type, int depth) {
        String a = real(type, depth);
        String huge = type.equals("float") ? dice.pick("1e7f", "3e38f") : dice.pick("1e16", "1e308");
        String tiny = type.equals("float") ? "1e-44f" : "1e-322";
        return dice.oneOf(
                () -> "(" + a + " + " + huge + " - " + huge + ")",
                () -> "(" + a + " * " + huge + " * 2 / " + huge + ")",
                () -> "(" + a + " * " + tiny + " / " + tiny + ")",
                () -> "(" + a + " / " + leaf(type) + ")",
                () -> "(0 * " + a + " + " + leaf(type) + ")",
                () -> "(" + leaf(type) + " - " + leaf(type) + ")",
                () -> "(" + a + " * " + draft.literal(dice.between(1, 3), type) + ")",
                () -> dice.pick("Math.sqrt(", "Math.log(", "Math.exp(") + a + ")",
                () -> "Math.max(-1, Math.min(1, Env.anything()))",
                () -> "(((int) (" + a + " * 2e9f) " + dice.pick("* 3", "+ 2000000000", "/ 7", "% 1000") + ") / 3e9f)",
                () -> "(" + dice.pick("(byte)", "(short)", "(char)", "(long)") + " (" + a + " * 1e5f) / 1e5f)",
                () -> "(Math.round(" + a + " * 4) / 4f)");
    }

    /** An int from 0 to 2. */
    String mode() {
        return in.modes.isEmpty() || dice.chance(0.2) ? "Env.command()" : dice.pick(in.modes);
    }

    /** It always reads a variable, so that the compiler can't decide it. */
    String condition(int depth) {
        if (depth > 0 && draft.forks(0.3)) {
            String joined = condition(depth - 1)
                    + dice.pick(" && ", " || ", " && ", " || ", " & ", " ^ ")
                    + condition(depth - 1);
            return dice.pick("(", "!(") + joined + ")";
        }
        if (draft.tries(Temper.VARIED, 0.4)) {
            return "(" + discreteCondition() + ")";
        }
        String type = draft.type();
        String other = dice.chance(0.7) ? draft.round(type) : leaf(type);
        String relation = dice.chance(0.9) ? dice.pick(" < ", " <= ", " > ", " >= ") : dice.pick(" == ", " != ");
        return dice.pick("(", "(", "!(") + real(type, dice.below(2)) + relation + other + ")";
    }

    private String discreteCondition() {
        String a = real(draft.type(), 0);
        return dice.oneOf(
                () -> in.flags.isEmpty() ? "Env.ready()" : dice.pick(in.flags),
                () -> mode() + dice.pick(" == ", " != ", " < ", " >= ") + "1",
                () -> in.phases.isEmpty() ? "Env.ready()" : dice.pick(in.phases) + dice.pick(" == ", " != ") + phase(),
                () -> in.counters.isEmpty()
                        ? "!Env.ready()"
                        : dice.pick(in.counters) + dice.pick(" % 3 == 0", " > 4", " == 0"),
                () -> dice.pick("Double.isNaN(", "Double.isFinite(", "Double.isInfinite(") + a + ")");
    }

    String phase() {
        return dice.pick("Phase.LOW", "Phase.MIDDLE", "Phase.HIGH");
    }
}
