package dev.polyinv.analyzer.html;

import com.google.common.collect.Lists;
import dev.polyinv.analyzer.Evidence;
import dev.polyinv.analyzer.report.Printable;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Proof;
import dev.polyinv.engine.Verdict;
import dev.polyinv.engine.simulate.SampleRuns;
import dev.polyinv.model.Pps;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Horizon;
import dev.polyinv.property.Inequality;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The proved range of one polynomial against the step, with real runs.
 *
 * @param limits the values at which the property starts to fail
 * @param mark the step from which the property holds, unless that is the first
 * @param end the last step that is drawn
 */
record Envelope(
        String name,
        List<Band> bands,
        List<List<Point>> runs,
        List<Double> limits,
        OptionalDouble mark,
        boolean settles,
        double end) {
    private static final int MAX_PICTURES = 2;
    private static final int BANDS = 200;
    private static final int CELLS_PER_BAND = 64;
    private static final int RUNS = 12;
    private static final int MAX_RUN_STEPS = 20_000;

    /** What is drawn past the last step that matters, as a multiple of it. */
    private static final double MARGIN = 1.5;

    private static final double LEAST_END = 10;

    record Band(double first, double last, Interval range) {}

    record Point(double step, double value) {}

    /** Whether the property is about some of the steps, so that the step is what to plot it against. */
    static boolean suits(Property property) {
        return property.kind() == Property.Kind.SETTLES || !property.horizon().equals(Horizon.FOREVER);
    }

    /** One for each of the first polynomials that a proved property limits. */
    static List<Envelope> of(Evidence evidence) {
        Property property = evidence.property();
        if (!(evidence.verdict() instanceof Verdict.Proved proved)
                || !suits(property)
                || property.kind() == Property.Kind.ERROR) {
            return List.of();
        }
        Proof proof = proved.proof();
        boolean settles = property.kind() == Property.Kind.SETTLES;
        double from =
                settles ? proof.bound().orElse(0) : (double) property.horizon().after();
        double end = property.horizon().ends()
                ? Math.max(1, (double) property.horizon().within())
                : Math.max(LEAST_END, Math.ceil(MARGIN * from));
        List<Inequality> demands = demands(property, proof);
        List<List<SampleRuns.State>> runs = SampleRuns.of(evidence.system(), RUNS, (int) Math.min(MAX_RUN_STEPS, end));
        return forms(property, demands, evidence.system()).stream()
                .map(form -> new Envelope(
                        Printable.line(form.format(evidence.system()::name)),
                        bands(proof, form, end),
                        Lists.transform(runs, run -> points(run, property, form)),
                        demands.stream()
                                .flatMap(demand -> limit(demand, form).stream())
                                .distinct()
                                .toList(),
                        from > 0 ? OptionalDouble.of(from) : OptionalDouble.empty(),
                        settles,
                        end))
                .filter(envelope -> !envelope.bands.isEmpty())
                .limit(MAX_PICTURES)
                .toList();
    }

    private static List<Inequality> demands(Property property, Proof proof) {
        return property.objective()
                .map(objective -> Stream.of(objective.atMost(proof.bound().orElseThrow())))
                .orElseGet(() -> property.sites().stream().map(Property.Site::condition))
                .flatMap(condition -> condition.conjuncts().stream())
                .distinct()
                .toList();
    }

    /** Each once, whatever its sign. A property with no plain inequality has its variables drawn. */
    private static List<Polynomial> forms(Property property, List<Inequality> demands, Pps system) {
        List<Polynomial> forms = new ArrayList<>();
        for (Inequality demand : demands) {
            Polynomial form = demand.excess().withoutConstant();
            if (!forms.contains(form) && !forms.contains(form.negate())) {
                forms.add(
                        form.terms().values().stream().allMatch(factor -> factor.signum() < 0) ? form.negate() : form);
            }
        }
        return forms.isEmpty()
                ? property.variables().stream()
                        .filter(k -> !system.isParameter(k))
                        .map(Polynomial::variable)
                        .toList()
                : forms;
    }

    private static Optional<Double> limit(Inequality demand, Polynomial form) {
        Polynomial own = demand.excess().withoutConstant();
        double constant = demand.excess().constantTerm().approximate();
        return own.equals(form)
                ? Optional.of(-constant)
                : Optional.of(constant).filter(each -> own.equals(form.negate()));
    }

    private static List<Band> bands(Proof proof, Polynomial form, double end) {
        List<Band> bands = new ArrayList<>();
        Property property = proof.property();
        for (Proof.Stretch stretch : proof.envelope(BANDS)) {
            Property then = property.with(property.timing().over(new Horizon(stretch.first(), stretch.last())));
            ToDoubleFunction<Polynomial> highest =
                    each -> Checker.upperBound(proof.known(), then, Quantity.of(each), CELLS_PER_BAND);
            double lo = (double) stretch.first() <= end ? -highest.applyAsDouble(form.negate()) : Double.NaN;
            double hi = Double.isFinite(lo) ? highest.applyAsDouble(form) : Double.NaN;
            if (Double.isFinite(hi) && lo <= hi) {
                bands.add(new Band(
                        (double) stretch.first(), Math.min(end, (double) stretch.last()), new Interval(lo, hi)));
            }
        }
        return bands;
    }

    private static List<Point> points(List<SampleRuns.State> run, Property property, Polynomial form) {
        ToDoubleFunction<double[]> value = form.approximate()::valueAt;
        List<Point> points = new ArrayList<>();
        int step = 0;
        for (SampleRuns.State state : run) {
            step += property.timing().ticks(state.branch().from()) ? 1 : 0;
            if (property.sites().stream()
                    .anyMatch(site ->
                            site.location() == state.location() && site.finite().containsAll(form.variables()))) {
                points.add(new Point(step, value.applyAsDouble(state.values().toArray())));
            }
        }
        return points;
    }
}
