package dev.polyinv.analyzer.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.hash.Hashing;
import com.google.common.net.PercentEscaper;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.Report;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.files.Json;
import dev.polyinv.analyzer.files.Release;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;

/** SARIF 2.1.0, for code scanning. Only what is not proved is a result. */
public final class SarifReport {
    private static final String SCHEMA =
            "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

    private record Rule(Status status, String name, String level, String meaning, String help) {}

    private static final List<Rule> RULES = List.of(
            new Rule(
                    Status.VIOLATED,
                    "InvariantViolated",
                    "error",
                    "A run of the code breaks the property.",
                    "The message gives the start and the inputs of a run that breaks the property, or overflows, in"
                            + " the JVM's arithmetic. Fix the code, or rule such a run out with an @Assume that is true."),
            new Rule(
                    Status.UNKNOWN,
                    "InvariantUnknown",
                    "warning",
                    "Neither a proof nor a counterexample was found.",
                    "The message gives the likeliest cause. Give each input a range with @Assume, leave the property"
                            + " more room, or raise the timeout."),
            new Rule(
                    Status.UNSUPPORTED,
                    "CodeUnsupported",
                    "warning",
                    "The code is outside what polyinv can model.",
                    "The message names the construct and what to do. Code that isn't modelled can be moved into a"
                            + " method whose result is described by @Assume."),
            new Rule(
                    Status.INVALID,
                    "AnnotationInvalid",
                    "error",
                    "An @Invariant or @Assume is wrong.",
                    "The message gives the position of the fault and the names in scope. Names of parameters and"
                            + " locals need classes that are compiled with -g."));

    private SarifReport() {}

    public static void write(Report report, Sources sources, Writer out) throws IOException {
        write(report, sources, "", out);
    }

    /**
     * Writes one part of an analysis, such as a shard.
     *
     * @param part tells this run from others on the same classes, whose alerts an upload would otherwise close
     */
    public static void write(Report report, Sources sources, String part, Writer out) throws IOException {
        ObjectNode root =
                JsonNodeFactory.instance.objectNode().put("$schema", SCHEMA).put("version", "2.1.0");
        ObjectNode run = root.putArray("runs").addObject();
        describeTool(run.putObject("tool").putObject("driver"));
        run.putObject("automationDetails").put("id", category(sources, part));
        describeInvocation(run.putArray("invocations").addObject(), report);
        ArrayNode results = run.putArray("results");
        for (MethodResult method : report.methods()) {
            Multiset<String> seen = HashMultiset.create();
            for (PropertyResult property : method.properties()) {
                String identity = method.name() + "\n" + property.kindName() + "\n" + property.text()
                        + property.horizon().phrase();
                int earlier = seen.add(identity, 1);
                if (property.status() != Status.PROVED) {
                    ObjectNode result = describeResult(results.addObject(), method, property, sources);
                    String fingerprint = Hashing.sha256().hashString(identity, UTF_8) + ":" + (earlier + 1);
                    // Code scanning reads only the second. A hash of the line couldn't tell a method's properties
                    // apart.
                    result.putObject("partialFingerprints")
                            .put("property/v1", fingerprint)
                            .put("primaryLocationLineHash", fingerprint);
                }
            }
        }
        Json.write(root, out);
    }

    /** What follows the last slash would name one run of the category. */
    private static String category(Sources sources, String part) {
        return Stream.of("polyinv", sources.classFolder(), part)
                .filter(each -> !each.isEmpty())
                .collect(joining("/", "", "/"));
    }

    private static void describeTool(ObjectNode driver) {
        ArrayNode rules = driver.put("name", "polyinv")
                .put("version", Release.VERSION)
                .put("semanticVersion", Release.VERSION)
                .putArray("rules");
        for (Rule rule : RULES) {
            ObjectNode node =
                    rules.addObject().put("id", rule.status.toString()).put("name", rule.name);
            node.putObject("shortDescription").put("text", rule.meaning);
            node.putObject("fullDescription").put("text", rule.meaning + " " + rule.help);
            node.putObject("help").put("text", rule.help);
            node.putObject("defaultConfiguration").put("level", rule.level);
        }
    }

    private static void describeInvocation(ObjectNode invocation, Report report) {
        ArrayNode notes = invocation
                .put("executionSuccessful", report.errors().isEmpty() && !report.crashed())
                .putArray("toolExecutionNotifications");
        report.errors().forEach(error -> putMessage(notes.addObject().put("level", "error"), error));
        report.warnings().forEach(warning -> putMessage(notes.addObject().put("level", "warning"), warning));
    }

    private static ObjectNode describeResult(
            ObjectNode result, MethodResult method, PropertyResult property, Sources sources) {
        Rule rule = RULES.stream()
                .filter(each -> each.status == property.status())
                .findFirst()
                .orElseThrow();
        result.put("ruleId", rule.status.toString())
                .put("ruleIndex", RULES.indexOf(rule))
                .put("level", rule.level);
        putMessage(
                result,
                TextReport.verdict(method, property) + "\n" + String.join("\n", TextReport.PLAIN.details(property)));
        if (property.incomplete()) {
            result.putObject("properties").put("incomplete", true);
        }
        ObjectNode location = result.putArray("locations").addObject();
        ObjectNode physical = location.putObject("physicalLocation");
        String file = sources.relative(method.file().orElseGet(() -> likelyFile(method.name())));
        physical.putObject("artifactLocation")
                .put("uri", new PercentEscaper("-._~/", false).escape(Printable.line(file)))
                .put("uriBaseId", "%SRCROOT%");
        if (property.line() > 0) {
            physical.putObject("region").put("startLine", property.line());
        }
        location.putArray("logicalLocations")
                .addObject()
                .put("fullyQualifiedName", method.name())
                .put("kind", method.name().contains("#") ? "member" : "type");
        return result;
    }

    /** Code scanning refuses a result with no file, so a class with no debug information gets its usual one. */
    private static String likelyFile(String name) {
        return name.replaceFirst("[#$].*", "").replace('.', '/') + ".java";
    }

    /** In SARIF's plain text, {@code [a](b)} is a link, and a single brace starts or ends a placeholder. */
    private static void putMessage(ObjectNode node, String text) {
        node.putObject("message")
                .put("text", text.replace("](", "] (").replace("{", "{{").replace("}", "}}"));
    }
}
