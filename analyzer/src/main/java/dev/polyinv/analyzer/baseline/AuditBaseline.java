package dev.polyinv.analyzer.baseline;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Maps;
import dev.polyinv.analyzer.Audit;
import dev.polyinv.analyzer.Audit.Finding;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.files.AtomicFile;
import dev.polyinv.analyzer.files.FileFaults;
import dev.polyinv.analyzer.files.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The findings that a team has accepted, by their causes. No line is part of it, so it stays true when code moves. */
public final class AuditBaseline {
    public static final AuditBaseline EMPTY = new AuditBaseline(ImmutableSortedMap.of());

    private static final int VERSION = 1;

    /** About fifty thousand findings. */
    private static final int MAX_MEBIBYTES = 16;

    /** Each entry is kept whole, with any note that the team has added. */
    private final ImmutableSortedMap<String, JsonNode> entries;

    private AuditBaseline(Map<String, JsonNode> entries) {
        this.entries = ImmutableSortedMap.copyOf(entries);
    }

    public static AuditBaseline read(Path file) throws InputException {
        JsonNode root = parse(file);
        JsonNode version = root.path("version");
        if (version.isMissingNode() || !root.path("accepted").isArray()) {
            throw new InputException(
                    file + ": this is no baseline, which has a `version` and a list `accepted`. Name another file.");
        } else if (version.asDouble() != VERSION) {
            throw new InputException(file + ": the baseline has version " + version
                    + ", and this release reads version " + VERSION + ".");
        }
        Map<String, JsonNode> entries = new HashMap<>();
        int number = 0;
        for (JsonNode entry : root.path("accepted")) {
            number++;
            if (!entry.path("cause").isTextual() || entry.path("cause").asText().isBlank()) {
                throw new InputException(file + ": entry " + number
                        + " of `accepted` has no `cause`. Copy it from the finding in the JSON report.");
            }
            entries.put(entry.path("cause").asText().strip(), entry);
        }
        return new AuditBaseline(entries);
    }

    /** For a run that will write the file, which therefore needn't exist. */
    public static AuditBaseline readToUpdate(Path file) throws InputException, IOException {
        AtomicFile.requireWritable(file);
        return Files.exists(file) ? read(file) : EMPTY;
    }

    private static JsonNode parse(Path file) throws InputException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes((MAX_MEBIBYTES << 20) + 1);
            if (bytes.length > MAX_MEBIBYTES << 20) {
                throw new IOException("it is larger than " + MAX_MEBIBYTES + " MiB");
            }
            return JsonMapper.builder()
                    .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .build()
                    .readTree(bytes);
        } catch (JacksonException e) {
            String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
            throw new InputException(file + line + ": the baseline isn't valid JSON: "
                    + e.getOriginalMessage().replaceFirst("(?s)(:| \\((for|start|bound)) .*", "")
                    + ". Mend it, or delete it and write it again.");
        } catch (IOException e) {
            throw new InputException("cannot read the baseline " + file + ": " + FileFaults.describe(e) + ".");
        }
    }

    public Set<String> causes() {
        return entries.keySet();
    }

    /** The accepted causes that an audit didn't find, although it searched their classes to the end. */
    public Set<String> mended(Audit audit) {
        Set<String> found = audit.accepted().stream().map(Finding::cause).collect(toSet());
        return Maps.filterEntries(
                        entries,
                        entry -> !found.contains(entry.getKey())
                                && audit.coverage()
                                                .get(entry.getValue()
                                                        .path("class")
                                                        .asText())
                                        == Audit.Coverage.SEARCHED)
                .keySet();
    }

    /** Replaces the file by one that also accepts the new findings, and no longer those that are mended. */
    public void update(Path file, Audit audit) throws IOException {
        SortedMap<String, JsonNode> all = new TreeMap<>(entries);
        all.keySet().removeAll(mended(audit));
        for (Finding finding : audit.findings()) {
            all.put(
                    finding.cause(),
                    JsonNodeFactory.instance
                            .objectNode()
                            .put("cause", finding.cause())
                            .put("class", finding.result().name())
                            .put("message", finding.message()));
        }
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("version", VERSION);
        root.putArray("accepted").addAll(all.values());
        AtomicFile.write(file, out -> Json.write(root, out));
    }
}
