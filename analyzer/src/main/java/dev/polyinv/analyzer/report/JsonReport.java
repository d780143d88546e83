package dev.polyinv.analyzer.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.polyinv.analyzer.ExactRun;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.Outcome;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.files.Json;
import dev.polyinv.frontend.value.Spot;
import dev.polyinv.polynomial.Interval;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The report for programs. Keys may be added to it, and none is ever removed or changed. */
public final class JsonReport {
    private static final int SCHEMA = 1;

    private JsonReport() {}

    public static void write(Report report, Writer out) throws IOException {
        Json.write(tree(report), out);
    }

    static ObjectNode tree(Report report) {
        ObjectNode root = root();
        ArrayNode methods = root.putArray("methods");
        for (MethodResult method : report.methods()) {
            ArrayNode properties = addMethod(methods, method.name(), method.file(), method.line())
                    .putArray("properties");
            method.properties().forEach(property -> fill(properties.addObject(), property));
        }
        ObjectNode summary = root.putObject("summary");
        for (Status status : Status.values()) {
            summary.put(status.toString(), report.count(status));
        }
        putUnlessEmpty(root, "warnings", report.warnings());
        putUnlessEmpty(root, "errors", report.errors());
        return root;
    }

    static ObjectNode root() {
        return JsonNodeFactory.instance.objectNode().put("schema", SCHEMA);
    }

    static ObjectNode addMethod(ArrayNode methods, String name, Optional<String> file, int line) {
        ObjectNode method = methods.addObject().put("method", name);
        file.ifPresent(path -> method.put("file", path));
        return line > 0 ? method.put("line", line) : method;
    }

    static void put(ObjectNode node, String key, List<String> texts) {
        texts.forEach(node.putArray(key)::add);
    }

    private static void putUnlessEmpty(ObjectNode node, String key, List<String> texts) {
        if (!texts.isEmpty()) {
            put(node, key, texts);
        }
    }

    private static void fill(ObjectNode node, PropertyResult property) {
        node.put("kind", property.kindName())
                .put("text", property.text())
                .put("status", property.status().toString())
                .put("arithmetic", property.arithmetic().name().toLowerCase(Locale.ROOT));
        if (property.horizon().after() != 0) {
            node.put("after", property.horizon().after());
        }
        if (property.horizon().ends()) {
            node.put("within", property.horizon().within());
        }
        if (property.incomplete()) {
            node.put("incomplete", true);
        }
        property.bound().ifPresent(bound -> node.put("bound", Figures.tidyUp(bound)));
        property.observed().value().ifPresent(value -> node.put("observed", value));
        property.gap().ifPresent(gap -> node.put("gap", gap));
        property.reason().ifPresent(reason -> node.put("reason", reason));
        fill(node, property.outcome());
        if (property.status() == Status.UNSUPPORTED && property.line() > 0) {
            node.put("line", property.line());
        }
        if (!property.observed().ranges().isEmpty()) {
            putRanges(node, "observedRanges", property.observed().ranges(), range -> range);
        }
        put(node, "assumptions", property.assumptions());
        putUnlessEmpty(node, "warnings", property.warnings());
        node.put("seconds", property.time().toMillis() / 1e3);
    }

    private static void fill(ObjectNode node, Outcome outcome) {
        if (outcome instanceof Outcome.Proved proved) {
            node.put("prover", proved.prover());
            proved.degree().ifPresent(degree -> node.put("degree", degree));
            node.put("reused", proved.reused()).put("invariant", proved.invariant());
            putRanges(node, "ranges", proved.ranges(), Figures::tidyOutward);
            if (!proved.contributions().isEmpty()) {
                ArrayNode lines = node.putArray("contributions");
                proved.contributions()
                        .forEach(part ->
                                lines.addObject().put("line", part.line()).put("share", part.share()));
            }
            if (!proved.templates().isEmpty()) {
                putRanges(node, "templates", proved.templates(), Figures::tidyOutward);
            }
        } else if (outcome instanceof Outcome.Violated violated) {
            fill(node.putObject("counterexample"), violated.run());
            violated.hazard().ifPresent(hazard -> fill(node, hazard));
            put(node, "replay", violated.replay());
        } else if (outcome instanceof Outcome.Undecided undecided) {
            undecided.estimate().ifPresent(estimate -> node.put("estimate", estimate));
            undecided.open().forEach(spot -> fill(node.withArrayProperty("open").addObject(), spot));
        } else {
            node.put("internalError", true);
        }
    }

    private static void fill(ObjectNode node, Spot spot) {
        if (spot.line() > 0) {
            node.put("line", spot.line());
        }
        spot.hazard().ifPresent(hazard -> node.put("hazard", hazard.toString()));
        node.put("operation", spot.operation()).put("failure", spot.text());
    }

    private static void fill(ObjectNode node, ExactRun run) {
        putNumbers(node, "start", run.start());
        ArrayNode inputs = node.putArray("inputs");
        for (ExactRun.Stretch stretch : run.inputs()) {
            ObjectNode entry = inputs.addObject();
            if (!stretch.call().isEmpty()) {
                entry.put("call", stretch.call());
            }
            putNumbers(entry, "values", stretch.values());
            entry.put("repeat", stretch.repeat());
        }
        node.put("steps", run.steps());
        putNumbers(node, "state", run.state());
    }

    private static void putNumbers(ObjectNode node, String key, Map<String, Number> numbers) {
        ObjectNode all = node.putObject(key);
        numbers.forEach((name, number) -> {
            if (number instanceof Long whole) {
                all.put(name, whole);
            } else {
                all.put(name, number.doubleValue());
            }
        });
    }

    private static void putRanges(
            ObjectNode node, String key, Map<String, Interval> ranges, UnaryOperator<Interval> rounding) {
        ObjectNode all = node.putObject(key);
        ranges.forEach((name, range) -> {
            Interval rounded = rounding.apply(range);
            all.putArray(name).add(rounded.lo()).add(rounded.hi());
        });
    }
}
