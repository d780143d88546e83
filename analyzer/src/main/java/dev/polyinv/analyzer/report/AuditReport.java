package dev.polyinv.analyzer.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.CaseFormat;
import dev.polyinv.analyzer.Audit;
import dev.polyinv.analyzer.Audit.Coverage;
import dev.polyinv.analyzer.MethodResult;
import dev.polyinv.analyzer.Status;
import dev.polyinv.analyzer.files.Json;
import java.io.IOException;
import java.io.Writer;
import java.util.Locale;

/** What the report of an audit has beside the form of a check: what was covered, and what was accepted. */
public final class AuditReport {
    private AuditReport() {}

    public static void writeText(Audit audit, TextReport text, Writer out) throws IOException {
        for (MethodResult method : audit.report().methods()) {
            out.write(text.method(method));
        }
        for (Coverage extent : Coverage.values()) {
            if (text.verbose() && extent != Coverage.SEARCHED) {
                for (String name : audit.classes(extent)) {
                    out.write(words(extent) + ": " + Printable.line(name) + "\n");
                }
            }
        }
        out.write(summary(audit) + "\n");
    }

    /** Such as {@code 1 finding in 3 classes with numeric state, 1 cut short; 2 properties proved (1.2 s)}. */
    public static String summary(Audit audit) {
        StringBuilder text = new StringBuilder(
                audit.accepted().isEmpty()
                        ? Figures.count(audit.findings().size(), "finding", "findings")
                        : Figures.count(audit.findings().size(), "new finding", "new findings") + " and "
                                + audit.accepted().size() + " accepted");
        text.append(" in ")
                .append(Figures.count(audit.coverage().size(), "class", "classes"))
                .append(" with numeric state");
        for (Coverage extent : Coverage.values()) {
            if (extent != Coverage.SEARCHED && !audit.classes(extent).isEmpty()) {
                text.append(", ")
                        .append(audit.classes(extent).size())
                        .append(' ')
                        .append(words(extent));
            }
        }
        if (!audit.unreadable().isEmpty()) {
            text.append("; ")
                    .append(Figures.count(audit.unreadable().size(), "class", "classes"))
                    .append(" couldn't be read");
        }
        return text + "; " + Figures.count(audit.report().count(Status.PROVED), "property", "properties") + " proved ("
                + Figures.seconds(audit.time()) + ")";
    }

    /** A finding on one line. */
    public static String headline(Audit.Finding finding) {
        MethodResult result = finding.result();
        return TextReport.heading(result.name(), result.file(), result.line()) + ": "
                + Printable.line(finding.message());
    }

    public static void writeJson(Audit audit, Writer out) throws IOException {
        ObjectNode root = JsonReport.tree(audit.report());
        for (int k = 0; k < audit.findings().size(); k++) {
            root.withObject("/methods/" + k + "/properties/0")
                    .put("cause", audit.findings().get(k).cause());
        }
        ObjectNode node =
                root.putObject("audit").put("classes", audit.coverage().size());
        for (Coverage extent : Coverage.values()) {
            JsonReport.put(
                    node, CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.LOWER_CAMEL, extent.name()), audit.classes(extent));
        }
        JsonReport.put(node, "unreadable", audit.unreadable());
        JsonReport.put(
                node,
                "accepted",
                audit.accepted().stream().map(Audit.Finding::cause).toList());
        Json.write(root, out);
    }

    private static String words(Coverage extent) {
        return extent.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
