package dev.polyinv.benchmarks.loops;

import dev.polyinv.polynomial.Interval;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Loops of any size, to measure how the analyzer scales. */
final class Families {
    static final String NAMES = "dense:N, biquads:N, chain:N, methods:N";

    private static final Pattern NAME = Pattern.compile("(dense|biquads|chain|methods):([1-9][0-9]{0,4})");
    private static final Map<String, Interval> SIGNAL = Map.of("u", Interval.symmetric(1));

    private Families() {}

    static Optional<List<LoopEquations>> named(String name) {
        Matcher matcher = NAME.matcher(name);
        if (!matcher.matches()) {
            return Optional.empty();
        }
        int size = Integer.parseInt(matcher.group(2));
        return Optional.of(
                switch (matcher.group(1)) {
                    case "dense" -> List.of(dense(size));
                    case "biquads" -> List.of(biquads(size));
                    case "chain" -> List.of(chain(size));
                    default ->
                        IntStream.range(0, size).mapToObj(Families::resonator).toList();
                });
    }

    /** Gaussian entries of variance r²/n put the eigenvalues in a disc of about radius r, here 0.85. */
    private static LoopEquations dense(int states) {
        Random random = new Random(states);
        Map<String, String> update = new LinkedHashMap<>();
        for (int row = 0; row < states; row++) {
            StringBuilder sum = new StringBuilder(number(random.nextGaussian()) + " * u");
            for (int k = 0; k < states; k++) {
                sum.append(" + " + number(0.85 * random.nextGaussian() / Math.sqrt(states)) + " * x" + k);
            }
            update.put("x" + row, sum.toString());
        }
        return LoopEquations.of("dense:" + states, all(update, Interval.ZERO), SIGNAL, update);
    }

    /**
     * A Butterworth low-pass at a tenth of the sample rate, as sections in direct form I. The last three outputs of a
     * section, p, q and r, are the inputs of the next.
     */
    private static LoopEquations biquads(int sections) {
        double k = Math.tan(Math.PI / 10);
        Map<String, String> update = new LinkedHashMap<>(Map.of("p0", "u"));
        update.put("q0", "p0");
        update.put("r0", "q0");
        for (int s = 1; s <= sections; s++) {
            double damping = 2 * Math.sin(Math.PI * (2 * (sections - s) + 1) / (4.0 * sections));
            double norm = 1 + damping * k + k * k;
            update.put(
                    "p" + s,
                    String.format(
                            Locale.ROOT,
                            "%1$s * (p%4$d + 2 * q%4$d + r%4$d) + %2$s * p%5$d + %3$s * q%5$d",
                            number(k * k / norm),
                            number(2 * (1 - k * k) / norm),
                            number((damping * k - 1 - k * k) / norm),
                            s - 1,
                            s));
            update.put("q" + s, "p" + s);
            update.put("r" + s, "q" + s);
        }
        return LoopEquations.of("biquads:" + sections, all(update, Interval.ZERO), SIGNAL, update);
    }

    /** Each state is pushed by one neighbour and by the square of the other. Interval arithmetic alone diverges. */
    private static LoopEquations chain(int states) {
        Map<String, String> update = new LinkedHashMap<>();
        for (int k = 0; k < states; k++) {
            String left = k > 0 ? " - 0.35 * x" + (k - 1) : "";
            String right = k + 1 < states ? " + 0.35 * x%1$d + 0.05 * x%1$d * x%1$d".formatted(k + 1) : "";
            update.put("x" + k, "0.5 * x" + k + left + right);
        }
        return LoopEquations.of("chain:" + states, all(update, Interval.symmetric(0.5)), Map.of(), update);
    }

    private static LoopEquations resonator(int number) {
        Random random = new Random(number);
        double radius = 0.5 + 0.45 * random.nextDouble();
        double angle = 0.1 + 2.9 * random.nextDouble();
        Map<String, String> update = new LinkedHashMap<>();
        update.put("x", number(2 * radius * Math.cos(angle)) + " * x - " + number(radius * radius) + " * y + u");
        update.put("y", "x");
        return LoopEquations.of("method " + (number + 1), all(update, Interval.ZERO), SIGNAL, update);
    }

    private static Map<String, Interval> all(Map<String, String> update, Interval start) {
        Map<String, Interval> init = new LinkedHashMap<>();
        update.keySet().forEach(name -> init.put(name, start));
        return init;
    }

    private static String number(double value) {
        return String.format(Locale.ROOT, "%.6f", value);
    }
}
