package dev.polyinv.analyzer.html;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import dev.polyinv.analyzer.html.Envelope.Band;
import dev.polyinv.analyzer.html.Envelope.Point;
import dev.polyinv.analyzer.report.Figures;
import dev.polyinv.polynomial.Interval;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Lays an envelope out in the template's picture, which is 560 by 340. */
final class EnvelopePicture {
    private static final double LEFT = 70;
    private static final double RIGHT = 545;
    private static final double TOP = 22;
    private static final double BOTTOM = 300;

    /** No run is simulated for so long that it would show on a linear axis of more steps. */
    private static final double MAX_LINEAR_STEPS = 20_000;

    private static final double PADDING = 0.05;
    private static final int TICKS = 6;

    record Tick(String at, String label) {}

    private final Envelope envelope;
    private final Interval values;

    EnvelopePicture(Envelope envelope) {
        this.envelope = envelope;
        Interval all = Stream.concat(
                        envelope.bands().stream().map(Band::range),
                        envelope.limits().stream().map(Interval::point))
                .reduce(Interval::hull)
                .orElseThrow();
        values = all.widen(all.isPoint() ? Math.max(1, all.magnitude()) : PADDING * all.width());
    }

    String name() {
        return envelope.name();
    }

    String stepAxis() {
        return isLogarithmic() ? "step (logarithmic)" : "step";
    }

    /** A band reaches half a step past its ends, so that runs between two steps stay inside. */
    String band() {
        StringBuilder path = new StringBuilder();
        List<Band> joined = new ArrayList<>();
        for (Band band : envelope.bands()) {
            if (!joined.isEmpty() && joined.get(joined.size() - 1).last() + 1 < band.first()) {
                path.append(outline(joined));
                joined.clear();
            }
            joined.add(band);
        }
        return path.append(outline(joined)).toString();
    }

    private String outline(List<Band> bands) {
        Stream<String> top = bands.stream()
                .flatMap(band -> Stream.of(
                        at(band.first() - 0.5, band.range().hi()),
                        at(band.last() + 0.5, band.range().hi())));
        Stream<String> bottom = Lists.reverse(bands).stream()
                .flatMap(band -> Stream.of(
                        at(band.last() + 0.5, band.range().lo()),
                        at(band.first() - 0.5, band.range().lo())));
        return Stream.concat(top, bottom).collect(joining("L", "M", "Z"));
    }

    /** In each column of pixels, a run's lowest and highest point. */
    List<String> runs() {
        Comparator<Point> byValue = Comparator.comparingDouble(Point::value);
        return envelope.runs().stream()
                .map(run -> run.stream()
                        .filter(point -> point.step() <= envelope.end() && values.contains(point.value()))
                        .collect(
                                groupingBy(point -> Math.round(x(point.step()) / 2), TreeMap::new, Collectors.toList()))
                        .values())
                .filter(columns -> !columns.isEmpty())
                .map(columns -> columns.stream()
                        .flatMap(column -> Stream.of(Collections.min(column, byValue), Collections.max(column, byValue))
                                .distinct()
                                .sorted(Comparator.comparingDouble(Point::step)))
                        .map(point -> at(point.step(), point.value()))
                        .collect(joining("L", "M", "")))
                .toList();
    }

    Optional<String> limits() {
        String from = pixel(x(envelope.mark().orElse(0)));
        return Optional.of(envelope.limits().stream()
                        .map(limit -> "M" + from + "," + pixel(y(limit)) + "H" + RIGHT)
                        .collect(joining()))
                .filter(path -> !path.isEmpty());
    }

    Optional<Tick> mark() {
        return envelope.mark().stream()
                .mapToObj(step -> new Tick(
                        pixel(x(step)), (envelope.settles() ? "settled by step " : "from step ") + (long) step))
                .findFirst();
    }

    List<Tick> stepTicks() {
        DoubleStream steps = isLogarithmic()
                ? DoubleStream.iterate(
                        1, step -> step <= envelope.end(), step -> step * (envelope.end() > 1e7 ? 1000 : 10))
                : ticks(new Interval(0, envelope.end())).filter(step -> step == Math.rint(step));
        return steps.mapToObj(step -> new Tick(pixel(x(step)), Figures.nearest(step)))
                .toList();
    }

    List<Tick> valueTicks() {
        return ticks(values)
                .mapToObj(value -> new Tick(pixel(y(value)), Figures.nearest(value)))
                .toList();
    }

    /** Multiples of 1, 2 or 5 times a power of ten. */
    private static DoubleStream ticks(Interval range) {
        double rough = range.width() / TICKS;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double unit = power
                * DoubleStream.of(1, 2, 5)
                        .filter(factor -> factor * power >= rough)
                        .findFirst()
                        .orElse(10);
        return DoubleStream.iterate(Math.ceil(range.lo() / unit), k -> k + 1)
                .limit(TICKS + 1)
                .map(k -> k * unit + 0.0)
                .filter(range::contains);
    }

    private boolean isLogarithmic() {
        return envelope.end() > MAX_LINEAR_STEPS;
    }

    private double x(double step) {
        double within = Math.max(0, Math.min(envelope.end(), step));
        return LEFT
                + (RIGHT - LEFT)
                        * (isLogarithmic() ? Math.log1p(within) / Math.log1p(envelope.end()) : within / envelope.end());
    }

    private double y(double value) {
        return BOTTOM + (TOP - BOTTOM) * (value - values.lo()) / values.width();
    }

    private String at(double step, double value) {
        return pixel(x(step)) + "," + pixel(y(value));
    }

    private static String pixel(double position) {
        return BigDecimal.valueOf(Math.round(10 * position), 1).toPlainString();
    }
}
