package dev.polyinv.analyzer.spec;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.polyinv.analyzer.report.Printable;
import dev.polyinv.frontend.scan.Finding.Candidate;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;

/** Writes a spec file that runs as it is, with a guess for each range that only the user can know. */
public final class StarterSpec {
    private StarterSpec() {}

    public static void write(List<Candidate> candidates, Writer out) throws IOException {
        out.write("# Each range below is a placeholder. A proof is worth only as much as its assumptions, so put in\n");
        out.write("# the ranges that your program really gives, and delete the checks that you don't need.\n");
        out.write("version: " + SpecFile.VERSION + "\nchecks:\n");
        for (Candidate candidate : candidates) {
            out.write("  - only: " + quoted(candidate.subject().name()) + "\n");
            List<String> assumptions = Stream.of(
                            ranges(candidate.inputs(), "an input"),
                            ranges(candidate.coefficients(), "a coefficient"),
                            ranges(candidate.starts(), "the start"))
                    .flatMap(List::stream)
                    .toList();
            if (!assumptions.isEmpty()) {
                out.write("    assume:\n" + String.join("", assumptions));
            }
            out.write("    bounded: true  # " + Printable.line(String.join(", ", candidate.state())) + "\n");
        }
    }

    private static List<String> ranges(List<String> names, String role) {
        return names.stream()
                .map(name -> "      - " + quoted("-1 <= " + name + " <= 1") + "  # " + role + "\n")
                .toList();
    }

    /** A JSON string is a YAML one, and both write hidden characters as Java does. */
    static String quoted(String text) {
        return Printable.line(TextNode.valueOf(text).toString());
    }
}
