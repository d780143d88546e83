package dev.polyinv.analyzer.spec;

import dev.polyinv.analyzer.InputException;
import dev.polyinv.language.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Takes each value of a YAML tree as the text that was typed, so that YAML's own guesses at types change nothing. */
final class YamlValues {
    private static final String TYPOGRAPHIC_QUOTES = "“”„‘’‚«»";

    private final String name;

    /** @param name the file, for messages */
    YamlValues(String name) {
        this.name = name;
    }

    Map<String, Node> entries(Node node, List<String> allowed) throws InputException {
        if (!(node instanceof MappingNode mapping)) {
            throw fault(
                    node, "expected keys here, such as `" + allowed.get(0) + ": ...`, with a space after the colon.");
        }
        Map<String, Node> entries = new LinkedHashMap<>();
        for (NodeTuple tuple : mapping.getValue()) {
            String key = text(tuple.getKeyNode(), "a key");
            if (!allowed.contains(key)) {
                throw fault(
                        tuple.getKeyNode(),
                        "unknown key `" + key + "`." + Spelling.suggestion(key, allowed) + " The keys here are "
                                + String.join(", ", allowed) + ".");
            }
            if (entries.put(key, tuple.getValueNode()) != null) {
                throw fault(tuple.getKeyNode(), "`" + key + "` is given twice. Put its values in one list.");
            }
        }
        return entries;
    }

    /** One value stands for a list of one. */
    List<String> texts(Map<String, Node> keys, String key) throws InputException {
        Node node = keys.get(key);
        if (node == null) {
            return List.of();
        }
        List<String> texts = new ArrayList<>();
        for (Node item : node instanceof SequenceNode list ? list.getValue() : List.of(node)) {
            texts.add(text(item, "`" + key + "`"));
        }
        if (node instanceof SequenceNode list && list.getFlowStyle() == FlowStyle.FLOW) {
            for (int k = 1; k < texts.size(); k++) {
                requireWhole((ScalarNode) list.getValue().get(k - 1), (ScalarNode)
                        list.getValue().get(k));
            }
        }
        return texts;
    }

    /** In brackets YAML ends a value at any comma, also at those in {@code max(a, b)} and {@code 0,5}. */
    private void requireWhole(ScalarNode first, ScalarNode second) throws InputException {
        if (!first.isPlain() || !second.isPlain()) {
            return;
        }
        String before = first.getValue();
        String after = second.getValue();
        boolean inParentheses = before.lastIndexOf('(') > before.lastIndexOf(')');
        boolean inNumber =
                second.getStartMark().getIndex() == first.getEndMark().getIndex() + 1
                        && Character.isDigit(before.charAt(before.length() - 1))
                        && Character.isDigit(after.charAt(0))
                        && (before.matches("-?[0-9]+") || after.matches("[0-9]+"));
        if (inParentheses || inNumber) {
            throw fault(
                    first,
                    "the comma after `" + before + "` starts another value. "
                            + (inNumber ? "Write decimals with a point." : "Put the whole value in quotes."));
        }
    }

    String text(Node node, String what) throws InputException {
        if (!(node instanceof ScalarNode scalar)
                || node.getTag().isCustomGlobal()
                || node.getTag().getValue().startsWith("!")) {
            throw fault(node, what + " must be text. Put it in quotes.");
        }
        if (node.getTag().equals(Tag.NULL) || scalar.getValue().isBlank()) {
            throw fault(node, what + " has no value.");
        }
        if (scalar.isPlain() && TYPOGRAPHIC_QUOTES.indexOf(scalar.getValue().charAt(0)) >= 0) {
            throw fault(node, what + " is in typographic quotes. Write straight ones.");
        }
        return scalar.getValue().strip();
    }

    String place(Node node) {
        return name + ":" + (node.getStartMark().getLine() + 1);
    }

    InputException fault(Node node, String message) {
        return new InputException(place(node) + ": " + message);
    }
}
