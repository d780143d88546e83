package dev.polyinv.analyzer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PackagesTest {
    private static final Pattern DECLARATION = Pattern.compile("(?m)^package ([\\w.]+);");
    private static final Pattern IMPORT = Pattern.compile("(?m)^import (?:static )?(dev\\.polyinv[a-z.]*)\\.[A-Z]");

    @Test
    void importsGoOneWayInEveryModule() throws IOException {
        MutableGraph<String> imports = GraphBuilder.directed().build();
        for (Path file : sources()) {
            String text = Files.readString(file);
            String own = DECLARATION
                    .matcher(text)
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
            IMPORT.matcher(text)
                    .results()
                    .map(match -> match.group(1))
                    .filter(imported -> !imported.equals(own))
                    .forEach(imported -> imports.putEdge(own, imported));
        }
        assertTrue(imports.hasEdgeConnecting("dev.polyinv.frontend.interpret", "dev.polyinv.frontend.heap"));
        assertTrue(imports.hasEdgeConnecting("dev.polyinv.check", "dev.polyinv.check.affine"));
        assertEquals(
                List.of(),
                imports.edges().stream()
                        .filter(edge ->
                                Graphs.reachableNodes(imports, edge.target()).contains(edge.source()))
                        .toList(),
                "these imports lie on a cycle");
    }

    private static List<Path> sources() throws IOException {
        try (Stream<Path> modules = Files.list(Path.of(".."))) {
            List<Path> found = new ArrayList<>();
            for (Path root : modules.map(module -> module.resolve("src/main/java/dev"))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> files = Files.walk(root)) {
                    files.filter(file -> file.toString().endsWith(".java")).forEach(found::add);
                }
            }
            return found;
        }
    }
}
