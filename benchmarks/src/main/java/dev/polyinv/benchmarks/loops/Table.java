package dev.polyinv.benchmarks.loops;

import com.google.errorprone.annotations.FormatMethod;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** Prints measurements, one a line, and their summary. */
record Table(PrintWriter out) {
    private static final String ROW = "%-28s %-6s %-11s %-7s %-8s %-26s %-26s %9s %8s";

    /** The gap that the analyzer aims at. */
    private static final double TIGHT = 0.001;

    void header() {
        line(ROW, "loop", "type", "verdict", "prover", "loosest", "proved", "observed", "gap", "time");
    }

    void row(Measurement measurement) {
        PropertyResult result = measurement.result();
        String variable = measurement.loosestVariable().orElse("");
        line(
                ROW,
                measurement.program().loop().name(),
                measurement.program().type(),
                result.status(),
                result.outcome() instanceof Outcome.Proved proved ? proved.prover() : "",
                variable,
                range(measurement.proved(), variable),
                range(measurement.observed(), variable),
                percent(measurement.gap()),
                time(OptionalDouble.of(seconds(measurement))));
        result.reason().ifPresent(reason -> line("    %s", reason.replace("\n", "\n    ")));
        measurement.faults().forEach(fault -> line("    WRONG: %s", fault));
    }

    void summary(List<Measurement> all) {
        line("");
        for (NumberType type : NumberType.values()) {
            List<Measurement> bounded = all.stream()
                    .filter(each -> each.program().type() == type)
                    .filter(each -> each.program().loop().truth() == LoopEquations.Truth.BOUNDED)
                    .toList();
            if (!bounded.isEmpty()) {
                summarise(type, bounded);
            }
        }
        comparePublished(
                all.stream().map(each -> each.program().loop()).distinct().toList());
        line(
                "%d wrong answers",
                all.stream().filter(each -> !each.faults().isEmpty()).count());
    }

    private void summarise(NumberType type, List<Measurement> bounded) {
        line(
                "%s: %d of %d bounded loops proved, %d within 0.1%%; gap: median %s, worst %s; time: median %s, in all %s",
                type,
                bounded.stream().filter(Measurement::isProved).count(),
                bounded.size(),
                values(bounded, Measurement::gap).filter(gap -> gap <= TIGHT).count(),
                percent(median(values(bounded, Measurement::gap))),
                percent(values(bounded, Measurement::gap).max()),
                time(median(bounded.stream().mapToDouble(Table::seconds))),
                time(OptionalDouble.of(
                        bounded.stream().mapToDouble(Table::seconds).sum())));
        bounded.stream()
                .filter(each -> each.shortfall().isPresent())
                .max(Comparator.comparingDouble(each -> each.shortfall().orElseThrow()))
                .ifPresent(worst -> line(
                        "    simulation falls short of the file's ranges by at most %s, on %s",
                        percent(worst.shortfall()), worst.program().loop().name()));
    }

    private void comparePublished(List<LoopEquations> loops) {
        loops.stream()
                .flatMap(loop -> loop.published().keySet().stream())
                .distinct()
                .forEach(tool -> {
                    double[] gaps = values(
                                    loops,
                                    loop -> Measurement.gap(
                                            loop.published().getOrDefault(tool, Map.of()), loop.observed()))
                            .toArray();
                    line(
                            "%s, as published: %d proved; gap: median %s",
                            tool, gaps.length, percent(median(DoubleStream.of(gaps))));
                });
    }

    private static <T> DoubleStream values(List<T> items, Function<T, OptionalDouble> value) {
        return items.stream().flatMapToDouble(item -> value.apply(item).stream());
    }

    private static OptionalDouble median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of((sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2);
    }

    private static double seconds(Measurement measurement) {
        return measurement.result().time().toNanos() / 1e9;
    }

    private static String range(Map<String, Interval> ranges, String variable) {
        Interval range = ranges.get(variable);
        return range == null ? "" : String.format(Locale.ROOT, "[%.6g, %.6g]", range.lo(), range.hi());
    }

    private static String percent(OptionalDouble share) {
        return share.isEmpty() ? "-" : String.format(Locale.ROOT, "%.3f%%", 100 * share.getAsDouble());
    }

    private static String time(OptionalDouble seconds) {
        return String.format(Locale.ROOT, "%.2f s", seconds.orElse(0));
    }

    @FormatMethod
    private void line(String format, Object... arguments) {
        out.println(String.format(Locale.ROOT, format, arguments));
        out.flush();
    }
}
