package dev.polyinv.benchmarks.scaling;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/** A library of clamped filters, which have no fault, so that an audit searches each to the end and tries its proofs. */
record SyntheticLibrary(int classes, int methods) {
    /** Compiles it into a new folder below this one. */
    Path compile(Path parent) throws IOException {
        Path folder = Files.createTempDirectory(parent, "library");
        List<String> arguments = new ArrayList<>(List.of("-g", "-proc:none"));
        for (int k = 0; k < classes; k++) {
            arguments.add(Files.writeString(folder.resolve("Filter" + k + ".java"), source(k))
                    .toString());
        }
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        if (javac == null || javac.run(null, null, null, arguments.toArray(String[]::new)) != 0) {
            throw new IOException("the library can't be compiled; run the benchmark on a JDK");
        }
        return folder;
    }

    private String source(int number) {
        return IntStream.range(0, methods)
                .mapToObj(k -> "public double step%d(double x) { return level = Math.min(100, 0.5 * level + x / %d); }"
                        .formatted(k, number + k + 1))
                .collect(joining("\n", "public class Filter" + number + " {\nprivate double level;\n", "\n}\n"));
    }
}
