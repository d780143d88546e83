package dev.polyinv.analyzer.spec;

import dev.polyinv.analyzer.Check;
import dev.polyinv.analyzer.InputException;
import dev.polyinv.analyzer.files.FileFaults;
import dev.polyinv.frontend.Claim;
import dev.polyinv.language.ExpressionLimits;
import dev.polyinv.property.Property.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** Reads a spec file. Anything that isn't understood is an error that names its line. */
public final class SpecFile {
    static final String VERSION = "1";

    /** About ten thousand checks. */
    private static final int MAX_MEBIBYTES = 2;

    /** Aliases and lists of selectors multiply what a small file asks for. */
    private static final int MAX_PROPERTIES = 100_000;

    private static final int MAX_EXPRESSIONS = 2_000_000;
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

    private final YamlValues yaml;
    private long properties;
    private long expressions;

    private SpecFile(String name) {
        yaml = new YamlValues(name);
    }

    public static List<Check> read(Path file) throws InputException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes((MAX_MEBIBYTES << 20) + 1);
            if (bytes.length > MAX_MEBIBYTES << 20) {
                throw new IOException("it is larger than " + MAX_MEBIBYTES + " MiB");
            }
            return parse(file.toString(), bytes);
        } catch (IOException e) {
            throw new InputException("cannot read the spec " + file + ": " + FileFaults.describe(e) + ".");
        }
    }

    static List<Check> parse(String name, byte[] bytes) throws InputException {
        return new SpecFile(name).checks(YamlText.compose(name, bytes));
    }

    private List<Check> checks(Node root) throws InputException {
        Map<String, Node> top = yaml.entries(root, TOP_KEYS);
        Node version = top.get("version");
        if (version == null) {
            throw yaml.fault(root, "the spec has no version. Start it with `version: " + VERSION + "`.");
        }
        if (!yaml.text(version, "version").matches(VERSION + "(\\.0)?")) {
            throw yaml.fault(
                    version,
                    "the spec has version " + yaml.text(version, "version") + ", and this release reads version "
                            + VERSION + ".");
        }
        if (!(top.get("checks") instanceof SequenceNode list) || list.getValue().isEmpty()) {
            throw yaml.fault(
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
        Map<String, Node> keys = yaml.entries(entry, CHECK_KEYS);
        List<String> selectors = yaml.texts(keys, "only");
        if (selectors.isEmpty()) {
            throw yaml.fault(entry, "this check has no `only`, such as `only: demo.Filter#step`.");
        }
        List<Claim> claims = claims(keys);
        List<String> assumptions = yaml.texts(keys, "assume");
        List<String> constants = yaml.texts(keys, "constant");
        List<String> templates = yaml.texts(keys, "template");
        properties += (long) selectors.size() * Math.max(1, claims.size());
        expressions += (long) selectors.size() * (assumptions.size() + constants.size() + templates.size());
        if (properties > MAX_PROPERTIES || expressions > MAX_EXPRESSIONS) {
            throw yaml.fault(
                    entry,
                    "with this check the spec has more than "
                            + (properties > MAX_PROPERTIES
                                    ? MAX_PROPERTIES + " properties"
                                    : MAX_EXPRESSIONS + " assumptions, constants and templates")
                            + ". Split it over several runs.");
        }
        return selectors.stream()
                .map(only -> new Check(only, assumptions, constants, claims, templates, yaml.place(entry)))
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
                yaml.texts(keys, key).forEach(text -> claims.add(new Claim(kind, text, degree)));
            } else if (key.equals("bounded") && isTrue(entry.getValue(), key)) {
                claims.add(new Claim(Kind.BOUNDED, "", degree));
            } else if (key.equals("safe") && isTrue(entry.getValue(), key)) {
                claims.add(Claim.safe(yaml.texts(keys, "allow")));
            }
        }
        for (String key : List.of("degree", "after", "within")) {
            Node node = keys.get(key);
            if (node != null && claims.isEmpty()) {
                throw yaml.fault(
                        node, "`" + key + "` is for the properties of its own check, and this check has none.");
            }
        }
        Node allowed = keys.get("allow");
        if (allowed != null && !keys.containsKey("safe")) {
            throw yaml.fault(allowed, "`allow` needs `safe: true` beside it.");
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
        String text = yaml.text(node, "`" + key + "`");
        return OptionalLong.of(StepCount.parse(text)
                .orElseThrow(() ->
                        yaml.fault(node, "`" + key + "` must be " + StepCount.EXAMPLES + ", not `" + text + "`.")));
    }

    private int degree(Node node) throws InputException {
        String text = yaml.text(node, "degree");
        if (!text.matches("[0-9]{1,2}") || Integer.parseInt(text) > ExpressionLimits.MAX_DEGREE) {
            throw yaml.fault(
                    node,
                    "`degree` must be a whole number up to " + ExpressionLimits.MAX_DEGREE + ", not `" + text + "`.");
        }
        return Integer.parseInt(text);
    }

    private boolean isTrue(Node node, String key) throws InputException {
        return switch (node instanceof ScalarNode scalar ? scalar.getValue().toLowerCase(Locale.ROOT) : "") {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default ->
                throw yaml.fault(
                        node,
                        "`" + key + "` must be `true` or `false`."
                                + (key.equals("safe")
                                        ? " List the hazards that are meant under `allow`."
                                        : " For an expression, use `bound`."));
        };
    }
}
