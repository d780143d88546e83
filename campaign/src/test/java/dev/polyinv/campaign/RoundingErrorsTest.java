package dev.polyinv.campaign;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyinv.campaign.BoundTrial.StepMethod;
import dev.polyinv.campaign.generate.Dice;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Formulas and filters, which run on the JVM and beside that in long decimals. No proved error is below a real one. */
class RoundingErrorsTest {
    private static final int CLASSES = Integer.getInteger("campaign.errors", 4);
    private static final int RUNS = 60;
    private static final int STEPS = 40;
    private static final MathContext DIGITS = new MathContext(60);

    /** What the decimals themselves may lose. */
    private static final double NOISE = 1e-50;

    private static final List<String> NAMES = List.of("x", "u", "y", "z");
    private static final List<Double> CONSTANTS = List.of(0.1, 0.3, 0.5, 0.7, 1.0, 1.5, -0.2, -1.0);

    /** Source in which T is the type, and its exact value for the values of the names. */
    private record Formula(String text, Function<BigDecimal[], BigDecimal> exact) {
        Formula with(String pattern, Formula other, BinaryOperator<BigDecimal> operator) {
            return new Formula(
                    pattern.replace("A", text).replace("B", other.text),
                    at -> operator.apply(exact.apply(at), other.exact.apply(at)).round(DIGITS));
        }
    }

    private record Subject(String source, boolean inFloat, Formula next, long within) {}

    private record Writer(Dice dice, boolean inFloat, int names) {
        Formula constant(double value) {
            BigDecimal held = new BigDecimal(inFloat ? (float) value : value);
            // The call keeps the compiler from folding it.
            return new Formula("held((T) " + value + ")", at -> held);
        }

        Formula any(int depth) {
            if (depth == 0) {
                int name = dice.below(names);
                return dice.chance(0.25)
                        ? constant(dice.pick(CONSTANTS))
                        : new Formula(NAMES.get(name), at -> at[name]);
            }
            Formula a = any(depth - 1);
            Formula b = any(dice.pick(0, depth - 1));
            Formula c = constant(dice.pick(CONSTANTS));
            BigDecimal one = BigDecimal.ONE;
            return dice.pick(List.of(
                    a.with("(A + B)", b, BigDecimal::add),
                    a.with("(A - B)", b, BigDecimal::subtract),
                    a.with("(A * B)", b, BigDecimal::multiply),
                    a.with("(A * B)", c, BigDecimal::multiply),
                    a.with("(A / B)", c, (p, q) -> p.divide(q, DIGITS)),
                    a.with(
                            "(A / (1 + Math.abs(B)))",
                            b,
                            (p, q) -> p.divide(q.abs().add(one), DIGITS)),
                    a.with("(T) Math.sqrt(Math.abs(A))", b, (p, q) -> p.abs().sqrt(DIGITS)),
                    a.with("(T) (float) A", b, (p, q) -> p),
                    a.with("Math.min(A, B)", b, BigDecimal::min),
                    a.with("larger(A, B)", dice.pick(b, c), BigDecimal::max),
                    a.with("smaller(A, B)", c, BigDecimal::min),
                    a.with("beyond(A, B)", c, (p, q) -> p.subtract(q).max(BigDecimal.ZERO)),
                    a.with("jump(A, B)", c, (p, q) -> p.compareTo(q) >= 0 ? p.add(one) : p),
                    a.with("(T) Math.floor(A)", b, (p, q) -> p.setScale(0, RoundingMode.FLOOR))));
        }
    }

    private static Subject subject(Dice dice) {
        boolean inFloat = dice.chance(0.5);
        Writer writer = new Writer(dice, inFloat, dice.pick(2, 3, 4));
        Formula next = writer.any(dice.pick(2, 3));
        if (writer.names > 2) {
            next = next.with("A * B", writer.constant(0.3), BigDecimal::multiply)
                    .with("Math.min(A, B)", writer.constant(1.5), BigDecimal::min)
                    .with("larger(A, B)", writer.constant(-1), BigDecimal::max);
        }
        long within = writer.names > 2 && dice.chance(0.4) ? dice.pick(1, 2, 5) : STEPS;
        String source = """
                public class Filter {
                  private T y, z;
                  static T held(T a) { return a; }
                  static T larger(T a, T b) { return a > b ? a : b; }
                  static T smaller(T a, T b) { if (a >= b) { a = b; } return a; }
                  static T beyond(T a, T b) { return a > b ? a - b : 0; }
                  static T jump(T a, T b) { return a >= b ? a + 1 : a; }
                  @dev.polyinv.Assume("-2 <= x <= 2 && 0 <= u <= 1")
                  @dev.polyinv.Invariant(error = "result"%s)
                  public T step(T x, T u) { T next = %s; z = y; y = next; return next; }
                }
                """.formatted(within < STEPS ? ", within = " + within : "", next.text);
        return new Subject(source, inFloat, next, within);
    }

    @Test
    void noRunPassesAProvedErrorAndNoLowerBoundVerifies(@TempDir Path scratch) {
        List<Boolean> proved =
                Cores.map(Size.seeds(Size.SEED, CLASSES), seed -> audit(seed, scratch.resolve("" + seed)));
        assertTrue(2 * proved.stream().filter(each -> each).count() >= CLASSES, "too few errors are proved: " + proved);
    }

    private static boolean audit(long seed, Path folder) throws Exception {
        Dice dice = new Dice(seed);
        Subject subject = subject(dice);
        BoundTrial trial = new BoundTrial(seed, subject.source, subject.inFloat, folder);
        OptionalDouble reached = trial.audit(Duration.ofSeconds(5), fresh -> greatest(fresh, subject, dice) - NOISE);
        if (reached.isPresent()) {
            trial.assertRejects(Math.nextDown(reached.getAsDouble()));
        }
        return reached.isPresent();
    }

    private static double greatest(Callable<StepMethod> fresh, Subject subject, Dice dice) throws Exception {
        double greatest = 0;
        for (int run = 0; run < RUNS; run++) {
            StepMethod filter = fresh.call();
            BigDecimal[] exact = {BigDecimal.ZERO, BigDecimal.ZERO, BigDecimal.ZERO, BigDecimal.ZERO};
            for (long call = 0; call < subject.within; call++) {
                double x = input(dice, -2, 2, subject.inFloat);
                double u = input(dice, 0, 1, subject.inFloat);
                double result = filter.call(x, u);
                exact[0] = new BigDecimal(x);
                exact[1] = new BigDecimal(u);
                BigDecimal next = subject.next.exact.apply(exact);
                exact[3] = exact[2];
                exact[2] = next;
                BigDecimal error = new BigDecimal(result).subtract(next);
                greatest = Math.max(greatest, error.abs().doubleValue());
            }
        }
        return greatest;
    }

    /** Round decimals, and quotients of the constants, are where tests flip. */
    private static double input(Dice dice, double lo, double hi, boolean inFloat) {
        double any = dice.between(lo, hi);
        double divisor = dice.pick(CONSTANTS);
        double value = dice.pick(any, any, Math.rint(10 * any) / 10, dice.pick(CONSTANTS) / divisor);
        return Math.max(lo, Math.min(hi, inFloat ? (float) value : value));
    }
}
