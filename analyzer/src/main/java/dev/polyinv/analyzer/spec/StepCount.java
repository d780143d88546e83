package dev.polyinv.analyzer.spec;

import java.math.BigDecimal;
import java.util.OptionalLong;

/** A number of steps, as people type it on the command line and in a spec file. */
public final class StepCount {
    public static final String EXAMPLES = "a whole number of steps, such as 1000, 3_600_000 or 1e9";

    private StepCount() {}

    public static OptionalLong parse(String text) {
        try {
            return OptionalLong.of(new BigDecimal(text.strip().replaceAll("_|[lL]$", "")).longValueExact());
        } catch (NumberFormatException | ArithmeticException e) {
            return OptionalLong.empty();
        }
    }
}
