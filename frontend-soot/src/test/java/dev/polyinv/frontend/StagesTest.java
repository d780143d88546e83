package dev.polyinv.frontend;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StagesTest {
    private static final Pattern IMPORT = Pattern.compile("import (?:static )?dev\\.polyinv\\.frontend\\.([a-z]+)?");

    @Test
    void importsGoOneWay() throws IOException {
        Path root = Path.of("src/main/java/dev/polyinv/frontend");
        MutableGraph<String> imports = GraphBuilder.directed().build();
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String stage = root.relativize(file.getParent()).toString();
                IMPORT.matcher(Files.readString(file))
                        .results()
                        .map(match -> match.group(1) == null ? "" : match.group(1))
                        .filter(imported -> !imported.equals(stage))
                        .forEach(imported -> imports.putEdge(stage, imported));
            }
        }
        assertTrue(imports.hasEdgeConnecting("interpret", "heap"), imports::toString);
        assertFalse(Graphs.hasCycle(imports), imports::toString);
    }
}
