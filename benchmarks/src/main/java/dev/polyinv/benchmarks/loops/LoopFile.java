package dev.polyinv.benchmarks.loops;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.polyinv.polynomial.Interval;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads a JSON list of loops. Fields that it doesn't know are comments. */
final class LoopFile {
    private LoopFile() {}

    static List<LoopEquations> read(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException(file + " is neither a file nor one of " + Families.NAMES);
        }
        JsonNode root;
        try {
            root = new ObjectMapper().readTree(file.toFile());
        } catch (JsonProcessingException e) {
            throw new IOException(file + " isn't JSON: " + e.getOriginalMessage(), e);
        }
        if (!root.isArray()) {
            throw new IOException(file + " isn't a list of loops");
        }
        List<LoopEquations> loops = new ArrayList<>();
        for (JsonNode node : root) {
            try {
                loops.add(loop(node));
            } catch (IllegalArgumentException e) {
                throw new IOException(file + ", loop " + (loops.size() + 1) + ": " + e.getMessage(), e);
            }
        }
        return loops;
    }

    private static LoopEquations loop(JsonNode node) {
        Map<String, Interval> init = ranges(node.required("init"));
        List<LoopEquations.Branch> branches = new ArrayList<>();
        for (JsonNode branch : node.required("branches")) {
            Map<String, String> update = new LinkedHashMap<>();
            branch.required("update").forEachEntry((name, value) -> update.put(name, value.asText()));
            if (!init.keySet().containsAll(update.keySet())) {
                throw new IllegalArgumentException("it updates " + update.keySet() + " and starts " + init.keySet());
            }
            branches.add(new LoopEquations.Branch(
                    Optional.ofNullable(branch.path("guard").textValue()), update));
        }
        Map<String, Map<String, Interval>> published = new LinkedHashMap<>();
        node.path("published").forEachEntry((tool, ranges) -> published.put(tool, ranges(ranges)));
        published.values().removeIf(Map::isEmpty);
        return new LoopEquations(
                node.required("name").asText(),
                LoopEquations.Truth.valueOf(node.path("truth").asText("bounded").toUpperCase(Locale.ROOT)),
                init,
                ranges(node.path("inputs")),
                branches,
                ranges(node.path("observed")),
                published);
    }

    private static Map<String, Interval> ranges(JsonNode node) {
        Map<String, Interval> ranges = new LinkedHashMap<>();
        node.forEachEntry((name, pair) -> {
            if (!pair.path(0).isNumber() || !pair.path(1).isNumber()) {
                throw new IllegalArgumentException("the range of " + name + " isn't a pair of numbers");
            }
            ranges.put(name, new Interval(pair.get(0).asDouble(), pair.get(1).asDouble()));
        });
        return ranges;
    }
}
