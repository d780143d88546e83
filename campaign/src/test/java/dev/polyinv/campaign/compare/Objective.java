package dev.polyinv.campaign.compare;

import dev.polyinv.campaign.generate.Program;
import dev.polyinv.campaign.run.Observation;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.BinaryOperator;

/** What is bounded in a program: a function of its first and its last watched name. */
public enum Objective {
    LARGER_SIZE("max(abs(%s), abs(%s))", (a, b) -> a.abs().max(b.abs())),
    SQUARES("%s^2 + %s^2", (a, b) -> a.pow(2).add(b.pow(2))),
    LINEAR("%s - 2*%s", (a, b) -> a.subtract(b).subtract(b));

    private final String format;

    @SuppressWarnings("ImmutableEnumChecker") // The functions capture nothing.
    private final BinaryOperator<BigDecimal> function;

    Objective(String format, BinaryOperator<BigDecimal> function) {
        this.format = format;
        this.function = function;
    }

    public static String text(Program program) {
        List<String> names = program.watched();
        return of(program).format.formatted(names.get(0), names.get(names.size() - 1));
    }

    static boolean isFinite(Observation seen) {
        return Double.isFinite(seen.values().get(0)) && Double.isFinite(last(seen));
    }

    /** Exact, and computed without the analyzer. */
    static BigDecimal value(Program program, Observation seen) {
        return of(program).function.apply(new BigDecimal(seen.values().get(0)), new BigDecimal(last(seen)));
    }

    private static double last(Observation seen) {
        return seen.values().get(seen.values().length() - 1);
    }

    private static Objective of(Program program) {
        return values()[Math.floorMod(program.seed(), values().length)];
    }
}
