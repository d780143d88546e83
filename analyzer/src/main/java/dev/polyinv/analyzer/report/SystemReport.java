package dev.polyinv.analyzer.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.polyinv.analyzer.Job;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.analyzer.files.Json;
import dev.polyinv.frontend.Extraction;
import dev.polyinv.frontend.Subject;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Location;
import dev.polyinv.model.Pps;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What {@code show} prints: the system of each property. Neighbours that have the same system share one listing. */
public final class SystemReport {
    private record Listing(Subject subject, List<Job> jobs, Extraction extraction) {}

    private final List<Listing> listings = new ArrayList<>();

    public void add(Job job, Extraction extraction) {
        Listing last = listings.isEmpty() ? null : listings.get(listings.size() - 1);
        if (last != null
                && last.subject.equals(job.subject())
                && last.extraction instanceof Extraction.Extracted before
                && extraction instanceof Extraction.Extracted now
                && before.system().equals(now.system())
                && before.warnings().equals(now.warnings())) {
            last.jobs.add(job);
        } else {
            listings.add(new Listing(job.subject(), new ArrayList<>(List.of(job)), extraction));
        }
    }

    public List<Extraction> extractions() {
        return listings.stream().map(Listing::extraction).toList();
    }

    public void writeText(Writer out) throws IOException {
        for (Listing listing : listings) {
            Subject subject = listing.subject;
            out.write(TextReport.heading(subject.name(), subject.file(), subject.line()) + "\n");
            Rows rows = new Rows();
            rows.add("property", listing.jobs.stream().map(SystemReport::title).toList());
            MissingSystem.of(listing.extraction).ifPresent(refusal -> rows.add("reason", refusal.text()));
            List<String> body = List.of();
            if (listing.extraction instanceof Extraction.Extracted model) {
                rows.add("assumes", model.assumptions());
                rows.add("warning", model.warnings());
                body = lines(model.system());
            }
            for (List<String> lines : List.of(rows.lines(), body)) {
                for (String line : lines) {
                    out.write("  " + line + "\n");
                }
            }
            out.write("\n");
        }
    }

    /** A system in the paper's form, with source names and lines. */
    public static List<String> lines(Pps system) {
        Rows header = new Rows();
        header.add("state", declarations(system, false));
        header.add("constant", declarations(system, true));
        List<String> lines = new ArrayList<>(header.lines());
        for (Branch branch : system.branches()) {
            BranchText text = BranchText.of(system, branch);
            Rows rows = new Rows();
            rows.add("inputs", String.join(", ", text.inputs()));
            rows.add("with", text.definitions());
            rows.add("if", text.guards());
            rows.add(
                    "then",
                    text.updates().isEmpty() && !branch.isEntry() ? List.of("nothing changes") : text.updates());
            lines.add(Printable.line(title(system, branch)));
            rows.lines().forEach(line -> lines.add("  " + line));
        }
        return lines;
    }

    private static String declarations(Pps system, boolean constant) {
        List<String> declared = new ArrayList<>();
        for (int k = 0; k < system.dimension(); k++) {
            if (system.isParameter(k) == constant) {
                declared.add(system.variables().get(k).type() + " " + system.name(k));
            }
        }
        return String.join(", ", declared);
    }

    private static String title(Pps system, Branch branch) {
        String route = branch.isEntry()
                ? "start at " + place(system, branch.to())
                : "branch from " + place(system, branch.from())
                        + (branch.to() == branch.from() ? "" : " to " + place(system, branch.to()));
        return route + (branch.label().isEmpty() ? "" : ", by " + branch.label());
    }

    private static String place(Pps system, int index) {
        Location location = system.locations().get(index);
        boolean needsLine = location.line() > 0 && !location.name().contains("line " + location.line());
        return location.name() + (needsLine ? " (line " + location.line() + ")" : "");
    }

    private static String title(Job job) {
        return PropertyResult.title(job.claim());
    }

    public void writeJson(Writer out) throws IOException {
        ObjectNode root = JsonReport.root();
        ArrayNode methods = root.putArray("methods");
        for (Listing listing : listings) {
            Subject subject = listing.subject;
            ObjectNode node = JsonReport.addMethod(methods, subject.name(), subject.file(), subject.line());
            ArrayNode properties = node.putArray("properties");
            listing.jobs.forEach(job -> properties
                    .addObject()
                    .put("kind", job.claim().kind().name().toLowerCase(Locale.ROOT))
                    .put("text", job.claim().text()));
            MissingSystem.of(listing.extraction)
                    .ifPresent(refusal ->
                            node.put("status", refusal.status().toString()).put("reason", refusal.reason()));
            if (listing.extraction instanceof Extraction.Extracted model) {
                JsonReport.put(node, "assumptions", model.assumptions());
                JsonReport.put(node, "warnings", model.warnings());
                fill(node.putObject("system"), model.system());
            }
        }
        Json.write(root, out);
    }

    private static void fill(ObjectNode node, Pps system) {
        ObjectNode variables = node.putObject("variables");
        system.variables()
                .forEach(each -> variables.put(each.name(), each.type().toString()));
        ArrayNode locations = node.putArray("locations");
        system.locations()
                .forEach(each -> locations.addObject().put("name", each.name()).put("line", each.line()));
        ArrayNode branches = node.putArray("branches");
        for (Branch branch : system.branches()) {
            BranchText text = BranchText.of(system, branch);
            ObjectNode entry = branches.addObject()
                    .put("call", branch.label())
                    .put("from", branch.from())
                    .put("to", branch.to());
            JsonReport.put(entry, "inputs", text.inputs());
            JsonReport.put(entry, "definitions", text.definitions());
            JsonReport.put(entry, "guards", text.guards());
            JsonReport.put(entry, "updates", text.updates());
        }
    }
}
