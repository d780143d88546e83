package dev.polyinv.analyzer.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Strings;
import dev.polyinv.analyzer.files.Json;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.scan.Finding;
import dev.polyinv.frontend.scan.Finding.Candidate;
import dev.polyinv.frontend.scan.Finding.Refused;
import dev.polyinv.frontend.scan.Scan;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;

/** What {@code scan} prints: the methods that could be analysed, and why the others can't. */
public final class ScanReport {
    private ScanReport() {}

    /** Only with {@code verbose} does each refused method get its full reason. */
    public static void writeText(Scan scan, boolean verbose, Writer out) throws IOException {
        for (Candidate candidate : scan.candidates()) {
            Rows rows = new Rows();
            rows.add("kind", candidate.step() ? "step method" : "loop");
            rows.add("state", String.join(", ", candidate.state()));
            rows.add("inputs", String.join(", ", candidate.inputs()));
            rows.add("constant", String.join(", ", candidate.coefficients()));
            rows.add("start", String.join(", ", candidate.starts()));
            rows.add("untried", candidate.tried() ? "" : "read from its instructions");
            out.write(heading(candidate) + "\n  " + String.join("\n  ", rows.lines()) + "\n\n");
        }
        for (Refused refused : scan.refused()) {
            out.write(heading(refused) + "\n  unsupported: "
                    + String.join("\n  ", Printable.lines(verbose ? refused.reason() : refused.construct())) + "\n\n");
        }
        long untried = scan.candidates().stream().filter(each -> !each.tried()).count();
        out.write(Figures.count(scan.candidates().size() - untried, "method", "methods") + " can be analysed, "
                + (untried == 0 ? "" : untried + " more may be, ") + "and "
                + scan.refused().size() + (scan.refused().isEmpty() ? " can't.\n" : " can't:\n"));
        for (Map.Entry<String, Integer> count : scan.counts().entrySet()) {
            out.write(Strings.padStart(count.getValue().toString(), 6, ' ') + "  " + Printable.line(count.getKey())
                    + "\n");
        }
        if (untried > 0) {
            out.write("To have some of the untried methods tried, select them with --only.\n");
        }
    }

    public static void writeJson(Scan scan, Writer out) throws IOException {
        ObjectNode root = JsonReport.root();
        ArrayNode candidates = root.putArray("candidates");
        for (Candidate candidate : scan.candidates()) {
            ObjectNode node = add(candidates, candidate)
                    .put("kind", candidate.step() ? "step" : "loop")
                    .put("tried", candidate.tried());
            JsonReport.put(node, "state", candidate.state());
            JsonReport.put(node, "inputs", candidate.inputs());
            JsonReport.put(node, "coefficients", candidate.coefficients());
            JsonReport.put(node, "starts", candidate.starts());
        }
        ArrayNode unsupported = root.putArray("unsupported");
        scan.refused()
                .forEach(refused -> add(unsupported, refused)
                        .put("construct", refused.construct())
                        .put("reason", refused.reason()));
        scan.counts().forEach(root.putObject("counts")::put);
        Json.write(root, out);
    }

    private static ObjectNode add(ArrayNode methods, Finding finding) {
        Subject subject = finding.subject();
        return JsonReport.addMethod(methods, subject.name(), subject.file(), subject.line());
    }

    private static String heading(Finding finding) {
        Subject subject = finding.subject();
        return TextReport.heading(subject.name(), subject.file(), subject.line());
    }
}
