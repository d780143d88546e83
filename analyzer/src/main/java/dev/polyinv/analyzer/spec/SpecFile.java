package dev.polyinv.analyzer.spec;

import dev.polyinv.analyzer.Check;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.files.Faults;
import dev.polyinv.frontend.Claim;
import dev.polyinv.language.Limits;
import dev.polyinv.language.Spelling;
import dev.polyinv.property.Property.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Reads a spec file. Every value is taken as the text that was typed, so YAML's own guesses at types change nothing, and
 * anything that isn't understood is an error that names its line.
 */
public final class SpecFile {
    static final String VERSION = "1";

    /** About ten thousand checks. */
    private static final int MAX_MEBIBYTES = 2;

    /** Aliases and lists of selectors multiply what a small file asks for. */
    private static final int MAX_PROPERTIES = 100_000;

    private static final int MAX_EXPRESSIONS = 2_000_000;
    private static final String TYPOGRAPHIC_QUOTES = "“”„‘’‚«»";
    private static final Map<String, Kind> KINDS = Map.of(
            "invariant",
            Kind.HOLDS,
            "bound",
            Kind.BOUND,
            "avoid",
            Kind.AVOID,
            "settles",
            Kind.SETTLES,
            "error",
            Kind.ERROR);
    private static final List<String> TOP_KEYS = List.of("version", "checks");
    private static final List<String> CHECK_KEYS = List.of(
            "only",
            "assume",
            "constant",
            "invariant",
            "bound",
            "avoid",
            "bounded",
            "settles",
            "error",
            "safe",
            "allow",
            "after",
            "within",
            "template",
            "degree");

    private final String name;
    private long properties;
    private long expressions;

    private SpecFile(String name) {
        this.name = name;
    }

    public static List<Check> read(Path file) throws InputException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes((MAX_MEBIBYTES << 20) + 1);
            if (bytes.length > MAX_MEBIBYTES << 20) {
                throw new IOException("it is larger than " + MAX_MEBIBYTES + " MiB");
            }
            return parse(file.toString(), bytes);
        } catch (IOException e) {
            throw new InputException("cannot read the spec " + file + ": " + Faults.describe(e) + ".");
        }
    }

    static List<Check> parse(String name, byte[] bytes) throws InputException {
        return new SpecFile(name).checks(YamlText.compose(name, bytes));
    }

    private List<Check> checks(Node root) throws InputException {
        Map<String, Node> top = entries(root, TOP_KEYS);
        Node version = top.get("version");
        if (version == null) {
            throw fault(root, "the spec has no version. Start it with `version: " + VERSION + "`.");
        }
        if (!text(version, "version").matches(VERSION + "(\\.0)?")) {
            throw fault(
                    version,
                    "the spec has version " + text(version, "version") + ", and this release reads version " + VERSION
                            + ".");
        }
        if (!(top.get("checks") instanceof SequenceNode list) || list.getValue().isEmpty()) {
            throw fault(
                    top.getOrDefault("checks", root),
                    "the spec needs `checks:` and below it a list, whose entries start with `- only:`.");
        }
        List<Check> checks = new ArrayList<>();
        for (Node entry : list.getValue()) {
            checks.addAll(check(entry));
        }
        return checks;
    }

    private List<Check> check(Node entry) throws InputException {
        Map<String, Node> keys = entries(entry, CHECK_KEYS);
        List<String> selectors = texts(keys, "only");
        if (selectors.isEmpty()) {
            throw fault(entry, "this check has no `only`, such as `only: demo.Filter#step`.");
        }
        List<Claim> claims = claims(keys);
        List<String> assumptions = texts(keys, "assume");
        List<String> constants = texts(keys, "constant");
        List<String> templates = texts(keys, "template");
        properties += (long) selectors.size() * Math.max(1, claims.size());
        expressions += (long) selectors.size() * (assumptions.size() + constants.size() + templates.size());
        if (properties > MAX_PROPERTIES || expressions > MAX_EXPRESSIONS) {
            throw fault(
                    entry,
                    "with this check the spec has more than "
                            + (properties > MAX_PROPERTIES
                                    ? MAX_PROPERTIES + " properties"
                                    : MAX_EXPRESSIONS + " assumptions, constants and templates")
                            + ". Split it over several runs.");
        }
        return selectors.stream()
                .map(only -> new Check(only, assumptions, constants, claims, templates, place(entry)))
                .toList();
    }

    /** In the order in which they are written. */
    private List<Claim> claims(Map<String, Node> keys) throws InputException {
        Node fixed = keys.get("degree");
        int degree = fixed == null ? 0 : degree(fixed);
        List<Claim> claims = new ArrayList<>();
        for (Map.Entry<String, Node> entry : keys.entrySet()) {
            String key = entry.getKey();
            Kind kind = KINDS.get(key);
            if (kind != null) {
                texts(keys, key).forEach(text -> claims.add(new Claim(kind, text, degree)));
            } else if (key.equals("bounded") && isTrue(entry.getValue(), key)) {
                claims.add(new Claim(Kind.BOUNDED, "", degree));
            } else if (key.equals("safe") && isTrue(entry.getValue(), key)) {
                claims.add(Claim.safe(texts(keys, "allow")));
            }
        }
        for (String key : List.of("degree", "after", "within")) {
            Node node = keys.get(key);
            if (node != null && claims.isEmpty()) {
                throw fault(node, "`" + key + "` is for the properties of its own check, and this check has none.");
            }
        }
        Node allowed = keys.get("allow");
        if (allowed != null && !keys.containsKey("safe")) {
            throw fault(allowed, "`allow` needs `safe: true` beside it.");
        }
        OptionalLong after = step(keys, "after");
        OptionalLong within = step(keys, "within");
        return claims.stream().map(claim -> claim.over(after, within)).toList();
    }

    private OptionalLong step(Map<String, Node> keys, String key) throws InputException {
        Node node = keys.get(key);
        if (node == null) {
            return OptionalLong.empty();
        }
        String text = text(node, "`" + key + "`");
        return OptionalLong.of(StepCount.parse(text)
                .orElseThrow(
                        () -> fault(node, "`" + key + "` must be " + StepCount.EXAMPLES + ", not `" + text + "`.")));
    }

    private int degree(Node node) throws InputException {
        String text = text(node, "degree");
        if (!text.matches("[0-9]{1,2}") || Integer.parseInt(text) > Limits.MAX_DEGREE) {
            throw fault(node, "`degree` must be a whole number up to " + Limits.MAX_DEGREE + ", not `" + text + "`.");
        }
        return Integer.parseInt(text);
    }

    private boolean isTrue(Node node, String key) throws InputException {
        return switch (node instanceof ScalarNode scalar ? scalar.getValue().toLowerCase(Locale.ROOT) : "") {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default ->
                throw fault(
                        node,
                        "`" + key + "` must be `true` or `false`."
                                + (key.equals("safe")
                                        ? " List the hazards that are meant under `allow`."
                                        : " For an expression, use `bound`."));
        };
    }

    private Map<String, Node> entries(Node node, List<String> allowed) throws InputException {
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
    private List<String> texts(Map<String, Node> keys, String key) throws InputException {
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

    private String text(Node node, String what) throws InputException {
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

    private String place(Node node) {
        return name + ":" + (node.getStartMark().getLine() + 1);
    }

    private InputException fault(Node node, String message) {
        return new InputException(place(node) + ": " + message);
    }
}
