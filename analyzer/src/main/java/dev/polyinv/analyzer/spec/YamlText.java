package dev.polyinv.analyzer.spec;

import dev.polyinv.analyzer.InputException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.Tag;

/** Turns a file's bytes into one tree of YAML nodes. No object is ever constructed from it. */
final class YamlText {
    /** Checks often share their assumptions by an alias. The tree isn't expanded, so many aliases cost little. */
    private static final int MAX_ALIASES = 10_000;

    private YamlText() {}

    static Node compose(String name, byte[] bytes) throws InputException {
        LoaderOptions options = new LoaderOptions();
        options.setMaxAliasesForCollections(MAX_ALIASES);
        options.setMergeOnCompose(true);
        // Text that is pasted from a web page often has no-break spaces.
        String text = decode(bytes).replace('\u00a0', ' ');
        List<Node> documents = new ArrayList<>();
        try {
            new Yaml(options).composeAll(new StringReader(text)).forEach(documents::add);
        } catch (MarkedYAMLException e) {
            String line =
                    e.getProblemMark() == null ? "" : ":" + (e.getProblemMark().getLine() + 1);
            throw new InputException(
                    name + line + ": this isn't valid YAML: " + e.getProblem().strip()
                            + ". Indent with spaces, and put expressions and selectors in straight quotes.");
        } catch (YAMLException e) {
            throw new InputException(name + ": this isn't valid YAML: " + e.getMessage());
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

    /** UTF-8, or UTF-16 with a byte order mark as PowerShell writes it, or else what older Windows editors write. */
    private static String decode(byte[] bytes) {
        if (bytes.length >= 2 && (bytes[0] & bytes[1] & 0xfe) == 0xfe) {
            return new String(bytes, StandardCharsets.UTF_16);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
