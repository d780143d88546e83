package dev.polyinv.analyzer.report;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import dev.polyinv.analyzer.ExactRun;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.replay.Replay;
import dev.polyinv.model.Arithmetic;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Horizon;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The report for people.
 *
 * @param colour whether to use a terminal's colours
 * @param verbose whether to give the invariant, and every list and sentence whole
 */
public record TextReport(boolean colour, boolean verbose) {
    public static final TextReport PLAIN = new TextReport(false, false);

    /** What is said of a result that a limit cut short. */
    public static final String INCOMPLETE =
            "a limit, such as --timeout, ended the analysis early, so a better answer may exist";

    /** More would push the verdicts off the screen. */
    private static final int MAX_RANGES = 12;

    private static final int MAX_SOURCES = 5;
    private static final int MAX_SENTENCES = 20;

    /** In characters: about four lines of a terminal. */
    private static final int MAX_SENTENCE = 400;

    private static final int MAX_REPLAY_LINES = 40;
    private static final int MAX_VALUES_IN_LINE = 3;

    private static final String BOLD = "1";
    private static final String RED = "1;31";
    private static final String GREEN = "1;32";
    private static final String YELLOW = "1;33";

    public void write(Report report, Writer out) throws IOException {
        for (MethodResult method : report.methods()) {
            out.write(method(method));
        }
        out.write(summary(report) + "\n");
    }

    /** A method's paragraph, with the empty line that ends it. */
    public String method(MethodResult method) {
        StringBuilder text = new StringBuilder(paint(BOLD, heading(method.name(), method.file(), method.line())));
        for (PropertyResult property : method.properties()) {
            String status = property.status().toString();
            text.append("\n  ")
                    .append(paint(colourOf(property.status()), status))
                    .append(" ".repeat(Rows.LABEL_WIDTH + 2 - status.length()))
                    .append(claim(property));
            details(property).forEach(line -> text.append("\n    ").append(line));
        }
        return text.append("\n\n").toString();
    }

    /** Such as {@code 3 properties: 2 proved, 1 violated (1.2 s)}. */
    public String summary(Report report) {
        String counts = Arrays.stream(Status.values())
                .filter(status -> report.count(status) > 0)
                .map(status -> paint(colourOf(status), report.count(status) + " " + status))
                .collect(joining(", "));
        boolean real = report.properties().anyMatch(property -> property.arithmetic() == Arithmetic.REAL);
        return Figures.count(report.properties().count(), "property", "properties")
                + (counts.isEmpty() ? "" : ": " + counts)
                + (real ? ", in real arithmetic" : "")
                + (report.errors().isEmpty() ? "" : "; some classes couldn't be read")
                + " (" + Figures.seconds(report.time()) + ")";
    }

    static String heading(String name, Optional<String> file, int line) {
        return Printable.line(name
                + file.map(path -> "  " + path.substring(path.lastIndexOf('/') + 1) + (line > 0 ? ":" + line : ""))
                        .orElse(""));
    }

    /** The property on one line, with its bound if one was proved. */
    public static String claim(PropertyResult property) {
        if (property.bound().isEmpty()) {
            return Printable.line(property.title().strip());
        }
        String text = property.text().strip();
        double bound = property.bound().getAsDouble();
        return Printable.line(
                switch (property.kind()) {
                    case SETTLES ->
                        text + new Horizon((long) bound, property.horizon().within()).phrase();
                    case ERROR ->
                        "rounding error of " + text + " <= " + Figures.up(bound)
                                + property.horizon().phrase();
                    default ->
                        text + " <= " + Figures.up(bound) + property.horizon().phrase();
                });
    }

    /** Such as {@code proved: abs(y) <= 2, in demo.Filter#step(double)}. */
    public static String verdict(MethodResult method, PropertyResult property) {
        return property.status() + ": " + claim(property) + ", in " + Printable.line(method.name());
    }

    /** The rows below a verdict. */
    public List<String> details(PropertyResult property) {
        Rows rows = new Rows();
        rows.add("warning", sentences(property.warnings()));
        if (property.incomplete()) {
            rows.add("incomplete", INCOMPLETE);
        }
        property.reason().ifPresent(reason -> rows.add("reason", reason));
        if (property.outcome() instanceof Outcome.Violated violated) {
            addCounterexample(rows, violated);
        } else {
            property.observed().value().ifPresent(value -> rows.add("observed", observed(value, property)));
        }
        if (property.outcome() instanceof Outcome.Undecided undecided) {
            undecided.estimate().ifPresent(value -> rows.add("estimate", Figures.nearest(value) + " (not checked)"));
        }
        if (property.outcome() instanceof Outcome.Proved proved) {
            addProof(rows, property, proved);
        }
        if (property.status() != Status.INVALID) {
            rows.add("assumes", sentences(property.assumptions()));
        }

        return rows.lines();
    }

    private static String observed(double value, PropertyResult property) {
        return Figures.nearest(value)
                + (property.gap().isPresent()
                        ? " (gap " + Figures.percent(property.gap().getAsDouble()) + ")"
                        : "");
    }

    private void addProof(Rows rows, PropertyResult property, Outcome.Proved proved) {
        rows.add(
                "sources",
                abridged(
                        proved.contributions().stream()
                                .map(part -> "line " + part.line() + ": " + Figures.percent(part.share()))
                                .toList(),
                        MAX_SOURCES));
        rows.add("ranges", ranges(proved.ranges(), property.observed().ranges()));
        rows.add("templates", ranges(proved.templates(), Map.of()));
        if (verbose) {
            rows.add("invariant", proved.invariant());
        }
        rows.add(
                "proof",
                proved.prover()
                        + (proved.degree().isPresent()
                                ? ", degree " + proved.degree().getAsInt()
                                : "")
                        + (proved.reused() ? ", stored certificate" : "")
                        + (property.arithmetic() == Arithmetic.REAL ? ", real arithmetic: rounding is ignored" : "")
                        + ", " + Figures.seconds(property.time()));
    }

    private List<String> ranges(Map<String, Interval> proved, Map<String, Interval> observed) {
        Map<String, String> claims = new LinkedHashMap<>();
        proved.forEach((name, range) -> claims.put(name, name + " in " + Figures.outward(range)));
        int width = claims.values().stream().mapToInt(String::length).max().orElse(0);
        List<String> lines = new ArrayList<>();
        claims.forEach((name, claim) -> {
            Interval reached = observed.get(name);
            lines.add(
                    reached == null
                            ? claim
                            : Strings.padEnd(claim, width, ' ') + "   observed " + Figures.nearest(reached));
        });
        return abridged(lines, MAX_RANGES);
    }

    private void addCounterexample(Rows rows, Outcome.Violated violated) {
        ExactRun run = violated.run();
        List<String> values = run.state().entrySet().stream()
                .map(value -> value.getKey() + " = " + value.getValue())
                .toList();
        String when = Figures.after(run.steps());
        if (violated.hazard().isPresent()) {
            rows.add(
                    "fails",
                    violated.hazard().get() + ", "
                            + (run.steps() == 0 ? "before the first step" : "in step " + run.steps()));
        } else if (values.size() <= MAX_VALUES_IN_LINE) {
            rows.add("reaches", (String.join(", ", values) + " " + when).strip());
        } else {
            rows.add("reaches", when + ":\n" + String.join("\n", abridged(values, MAX_RANGES)));
        }
        rows.add("replay", abridged(violated.replay(), Math.min(MAX_REPLAY_LINES, Replay.ownLines(violated.replay()))));
    }

    private List<String> sentences(List<String> whole) {
        return verbose
                ? whole
                : abridged(whole.stream().map(TextReport::shortened).toList(), MAX_SENTENCES);
    }

    /** Leaves out words in the middle, where a list of names is, since the end may hold the remedy. */
    private static String shortened(String sentence) {
        int head = sentence.lastIndexOf(' ', MAX_SENTENCE / 2);
        int tail = sentence.indexOf(' ', sentence.length() - MAX_SENTENCE / 3);
        return sentence.length() <= MAX_SENTENCE || head < 0 || tail < 0
                ? sentence
                : sentence.substring(0, head) + " [... --verbose and the JSON report give the rest ...]"
                        + sentence.substring(tail);
    }

    private List<String> abridged(List<String> lines, int most) {
        if (verbose || lines.size() <= most) {
            return lines;
        }
        String rest = "... and " + (lines.size() - most) + " more lines, which --verbose and the JSON report give";
        return Stream.concat(lines.stream().limit(most), Stream.of(rest)).toList();
    }

    private static String colourOf(Status status) {
        return switch (status) {
            case PROVED -> GREEN;
            case VIOLATED, INVALID -> RED;
            case UNKNOWN, UNSUPPORTED -> YELLOW;
        };
    }

    private String paint(String style, String text) {
        return colour ? "\033[" + style + "m" + text + "\033[0m" : text;
    }
}
