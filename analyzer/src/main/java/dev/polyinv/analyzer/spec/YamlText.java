package dev.polyinv.analyzer.spec;

import com.google.common.base.Strings;
import com.google.common.io.CharStreams;
import dev.polyinv.analyzer.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** Turns a file's bytes into one tree of YAML nodes. No object is ever constructed from it. */
final class YamlText {
    /** Checks often share their assumptions by an alias. The tree isn't expanded, so many aliases cost little. */
    private static final int MAX_ALIASES = 10_000;

    /** A spec needs four levels, and a few more for merges. */
    private static final int MAX_NESTING = 50;

    private YamlText() {}

    static Node compose(String name, byte[] bytes) throws InputException {
        LoaderOptions options = new LoaderOptions();
        options.setMaxAliasesForCollections(MAX_ALIASES);
        options.setMergeOnCompose(true);
        // Text that is pasted from a web page often has no-break spaces.
        String text = decode(bytes).replace('\u00a0', ' ');
        List<Node> documents = new ArrayList<>();
        try {
            requireShallowTree(name, new Yaml(options).parse(new StringReader(text)));
            new Yaml(options).composeAll(new StringReader(text)).forEach(documents::add);
        } catch (MarkedYAMLException e) {
            String line =
                    e.getProblemMark() == null ? "" : ":" + (e.getProblemMark().getLine() + 1);
            throw new InputException(
                    name + line + ": this isn't valid YAML: " + e.getProblem().strip()
                            + ". Indent with spaces, and put expressions and selectors in straight quotes.");
        } catch (YAMLException e) {
            throw new InputException(name + ": this isn't valid YAML: " + e.getMessage());
        } catch (NumberFormatException e) {
            throw new InputException(name + ": this isn't valid YAML: an escape names no character.");
        }
        documents.removeIf(document -> document.getTag().equals(Tag.NULL));
        if (documents.size() != 1) {
            throw new InputException(name + ": "
                    + (documents.isEmpty()
                            ? "the spec is empty. `polyinv scan --format spec` writes one to start from."
                            : "the spec has several YAML documents. Put all checks in one list."));
        }
        return documents.get(0);
    }

    /** Refuses cycles too, since SnakeYAML would merge a mapping into itself for ever. */
    private static void requireShallowTree(String name, Iterable<Event> events) throws InputException {
        Deque<String> openAnchors = new ArrayDeque<>();
        for (Event event : events) {
            if (event instanceof CollectionStartEvent start) {
                openAnchors.push(Strings.nullToEmpty(start.getAnchor()));
            } else if (event instanceof CollectionEndEvent) {
                openAnchors.pop();
            } else if (event instanceof AliasEvent alias && openAnchors.contains(alias.getAnchor())) {
                throw new InputException(name + ":" + (alias.getStartMark().getLine() + 1) + ": the alias `*"
                        + alias.getAnchor() + "` is inside the value that it stands for.");
            }
            if (openAnchors.size() > MAX_NESTING) {
                throw new InputException(name + ": the spec is nested more than " + MAX_NESTING + " deep.");
            }
        }
    }

    /** YAML's own encodings, or else what older Windows editors write. */
    private static String decode(byte[] bytes) {
        try {
            return CharStreams.toString(new UnicodeReader(new ByteArrayInputStream(bytes)));
        } catch (IOException notUnicode) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
