package dev.polyinv.analyzer.spec;

import dev.polyinv.analyzer.Audit.ProvedClass;
import dev.polyinv.analyzer.PropertyResult;
import dev.polyinv.property.Property;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Writes what an audit has proved as a spec file, so that a build keeps it true. */
public final class ProvedSpec {
    private ProvedSpec() {}

    public static void write(List<ProvedClass> proofs, Writer out) throws IOException {
        out.write(
                "# What `polyinv audit` has proved. The ranges are those of ordinary arguments, so compare them with\n");
        out.write("# what your program really gives.\n");
        out.write("version: " + SpecFile.VERSION + "\nchecks:\n");
        for (ProvedClass proof : proofs) {
            List<PropertyResult> properties = proof.result().properties();
            out.write("  - only: " + StarterSpec.quoted(proof.result().name()) + "\n");
            list("assume", proof.assumptions(), out);
            list(
                    "invariant",
                    properties.stream()
                            .filter(property -> property.kind() == Property.Kind.HOLDS)
                            .map(PropertyResult::text)
                            .toList(),
                    out);
            if (properties.stream().anyMatch(property -> property.kind() == Property.Kind.SAFE)) {
                out.write("    safe: true\n");
            }
        }
    }

    private static void list(String key, List<String> texts, Writer out) throws IOException {
        if (!texts.isEmpty()) {
            out.write("    " + key + ":\n");
        }
        for (String text : texts) {
            out.write("      - " + StarterSpec.quoted(text) + "\n");
        }
    }
}
