package dev.polyinv.analyzer.html;

import dev.polyinv.analyzer.ExactRun;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.report.Figures;
import dev.polyinv.analyzer.report.Printable;
import dev.polyinv.analyzer.report.SystemReport;
import dev.polyinv.analyzer.report.TextReport;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** What the template shows of one property. Each part is made when it is written, so a large report stays small. */
record Card(String id, PropertyResult result, List<Excerpt.Line> excerpt) {
    /** One line's part in a rounding error. The width is in percent. */
    record Bar(int line, String code, String share, long width) {}

    record Figure(String label, String value) {}

    record Table(List<String> headings, List<Row> rows) {}

    record Row(String name, List<String> cells) {}

    /** A heading that opens to show a long text. */
    record Fold(String heading, String text) {
        /** A longer text would push the next property off the screen. */
        private static final int LONGEST_OPEN = 2000;

        boolean open() {
            return text.length() <= LONGEST_OPEN;
        }
    }

    Status status() {
        return result.status();
    }

    String claim() {
        return TextReport.claim(result);
    }

    Optional<String> reason() {
        return (result.outcome() instanceof Outcome.Violated violated
                        ? violated.hazard().map(Object::toString)
                        : result.reason())
                .map(Printable::text);
    }

    Optional<String> plot() {
        // An invariant set is a picture of all steps, and of values, not errors.
        return result.evidence()
                .filter(evidence -> result.kind() != Property.Kind.ERROR
                        && !(result.status() == Status.PROVED && Envelope.suits(evidence.property())))
                .flatMap(Plot::of)
                .map(Plot::toJson);
    }

    List<EnvelopePicture> envelopes() {
        return result.evidence().stream()
                .filter(evidence -> result.kind() != Property.Kind.SAFE)
                .flatMap(evidence -> Envelope.of(evidence).stream())
                .map(EnvelopePicture::new)
                .toList();
    }

    List<Bar> bars() {
        return result.outcome() instanceof Outcome.Proved proved
                ? proved.contributions().stream()
                        .map(part -> new Bar(
                                part.line(),
                                excerpt.stream()
                                        .filter(line -> line.number() == part.line())
                                        .map(line -> line.text().strip())
                                        .findFirst()
                                        .orElse(""),
                                Figures.percent(part.share()),
                                Math.round(100 * part.share())))
                        .toList()
                : List.of();
    }

    boolean hasBars() {
        return !bars().isEmpty();
    }

    List<Figure> figures() {
        List<Figure> figures = new ArrayList<>();
        result.bound().ifPresent(bound -> figures.add(new Figure("bound", Figures.up(bound))));
        if (result.outcome() instanceof Outcome.Violated violated) {
            figures.add(
                    new Figure("fails", Figures.after(violated.counterexample().steps())));
        } else {
            result.observed().value().ifPresent(value -> figures.add(new Figure("observed", Figures.nearest(value))));
        }
        result.gap().ifPresent(gap -> figures.add(new Figure("gap", Figures.percent(gap))));
        if (result.outcome() instanceof Outcome.Undecided undecided) {
            undecided.estimate().ifPresent(w -> figures.add(new Figure("estimate, not checked", Figures.nearest(w))));
        }
        return figures;
    }

    /** How the verdict came about. */
    String provenance() {
        List<String> parts = new ArrayList<>();
        if (result.outcome() instanceof Outcome.Proved proved) {
            parts.add(proved.prover() + (proved.reused() ? ", stored certificate" : ""));
            proved.degree().ifPresent(degree -> parts.add("degree " + degree));
        }
        parts.add(result.arithmetic() == Arithmetic.JVM ? "JVM arithmetic" : "real arithmetic: rounding is ignored");
        parts.add(Figures.seconds(result.time()));
        return String.join(" · ", parts);
    }

    Optional<Table> table() {
        Map<String, Interval> observed = result.observed().ranges();
        Table table;
        if (result.outcome() instanceof Outcome.Proved proved) {
            table = provedRanges(proved, observed);
        } else if (result.outcome() instanceof Outcome.Violated violated) {
            table = startAndEnd(violated.run());
        } else {
            table = observedRanges(observed);
        }
        return table.rows().isEmpty() ? Optional.empty() : Optional.of(table);
    }

    private static Table provedRanges(Outcome.Proved proved, Map<String, Interval> observed) {
        List<Row> rows = new ArrayList<>();
        for (Map<String, Interval> ranges : List.of(proved.ranges(), proved.templates())) {
            ranges.forEach((name, range) -> {
                Interval reached = observed.get(name);
                rows.add(row(name, Figures.outward(range), reached == null ? "" : Figures.nearest(reached)));
            });
        }
        return new Table(List.of("proved", "observed"), rows);
    }

    private static Table startAndEnd(ExactRun run) {
        List<Row> rows = new ArrayList<>();
        run.state()
                .forEach((name, end) ->
                        rows.add(row(name, Objects.toString(run.start().get(name), ""), end.toString())));
        return new Table(List.of("at the start", "at the end"), rows);
    }

    private static Table observedRanges(Map<String, Interval> observed) {
        List<Row> rows = new ArrayList<>();
        observed.forEach((name, range) -> rows.add(row(name, Figures.nearest(range))));
        return new Table(List.of("observed"), rows);
    }

    private static Row row(String name, String... cells) {
        return new Row(Printable.line(name), List.of(cells));
    }

    Optional<String> incomplete() {
        return result.incomplete() ? Optional.of(TextReport.INCOMPLETE) : Optional.empty();
    }

    List<String> cautions() {
        return result.warnings().stream().map(Printable::line).toList();
    }

    List<String> assumptions() {
        return result.assumptions().stream().map(Printable::line).toList();
    }

    boolean hasAssumptions() {
        return !result.assumptions().isEmpty();
    }

    /** What backs the verdict. */
    Optional<Fold> witness() {
        if (result.outcome() instanceof Outcome.Violated violated) {
            return Optional.of(new Fold("Replay in Java", Printable.text(String.join("\n", violated.replay()))));
        }
        return result.outcome() instanceof Outcome.Proved proved
                ? Optional.of(
                        new Fold("Invariant", Printable.text(proved.invariant()).replace(" && ", "\n&& ")))
                : Optional.empty();
    }

    Optional<String> system() {
        return result.evidence().map(evidence -> String.join("\n", SystemReport.lines(evidence.system())));
    }
}
