package dev.polyinv.campaign.client.subject;

import dev.polyinv.campaign.client.subject.Shape.Form;
import dev.polyinv.campaign.client.subject.Shape.Host;
import dev.polyinv.campaign.generate.Dice;
import java.util.ArrayList;
import java.util.List;

/** Puts the parts of a subject's features into one class. */
final class SourceWriter {
    /** Three harmless values, and a quarter of the last sum, stay below this. One harmful value is far above it. */
    private static final int LIMIT = 5;

    private final Shape shape;
    private final List<Template> features;
    private final Dice dice;
    private final String modifier;
    private final List<String> clauses;
    private final StringBuilder out = new StringBuilder();

    SourceWriter(Shape shape, List<Template> features, Dice dice) {
        this.shape = shape;
        this.features = features;
        this.dice = dice;
        modifier = shape.host() == Host.STATIC ? "static " : "";
        clauses = shape.isLoop() ? List.of() : all("clause");
    }

    String condition() {
        List<String> all = new ArrayList<>(clauses);
        all.add(quantity() + " <= " + LIMIT);
        return String.join(" && ", all);
    }

    private String quantity() {
        return shape.form() == Form.RESULT ? "result" : "sum";
    }

    String source(String packageName) {
        String invariant = switch (shape.claim()) {
            case HOLDS -> "@Invariant(\"" + condition() + "\")";
            case BOUND -> "@Invariant(bound = \"" + quantity() + "\")";
            case BARE -> "@Invariant";
        };
        line(0, "package " + packageName + ";");
        line(0, "import dev.polyinv.*; import java.util.*; import java.util.function.*;");
        all("top").forEach(text -> line(0, text));
        line(0, shape.form() == Form.CLASS ? invariant : "");
        List<String> members = all("member");
        line(0, header(members.toString().contains("extends Unit")));
        line(1, shape.isLoop() ? "" : "private " + modifier + "double sum;");
        members.forEach(text -> line(1, text));
        line(1, (shape.host() == Host.STATIC ? "static" : "Unit()") + " { " + String.join(" ", all("init")) + " }");
        line(1, "@Assume(\"0 <= x <= 1\")");
        all("assume").forEach(text -> line(1, "@Assume(\"" + text + "\")"));
        line(1, shape.form() == Form.CLASS ? "" : invariant);
        method();
        line(0, "}");
        return out.toString();
    }

    private String header(boolean extended) {
        if (shape.host() == Host.ENUM) {
            return "enum Unit { FIRST, SECOND;";
        }
        List<String> parent = all("extends");
        return (extended || dice.chance(0.3) ? "" : "final ") + "class Unit "
                + (parent.isEmpty() ? "{" : "extends " + parent.get(0) + " {");
    }

    private void method() {
        List<String> parameters = new ArrayList<>(List.of(shape.isLoop() ? "double x, int n" : "double x"));
        parameters.addAll(all("param"));
        line(1, modifier + "double step(" + String.join(", ", parameters) + ") throws Exception {");
        if (shape.isLoop()) {
            loop();
        } else {
            String total = values(2, 0, features.size());
            line(2, "sum = " + dice.pick("", "0.25 * sum + ") + total + ";");
            line(2, "return sum;");
        }
        line(1, "}");
    }

    /** The first features run before the loop, and the others in it. */
    private void loop() {
        boolean endless = shape.form() == Form.ENDLESS_LOOP;
        int before = endless ? 1 + dice.below(features.size()) : dice.below(features.size() + 1);
        line(2, "double sum = " + values(2, 0, before) + ";");
        line(2, endless ? "for (int turn = 0; ; turn++) {" : "for (int turn = 0; turn < n; turn++) {");
        line(3, "sum = 0.25 * sum + " + values(3, before, features.size()) + ";");
        line(3, endless ? dice.pick("if (turn >= n) throw new Exception();", "Integer.parseInt(\"end\");") : "");
        line(2, "}");
        line(2, endless ? "" : "return sum;");
    }

    /** Writes the statements of these features, and gives the sum of their values. */
    private String values(int depth, int from, int to) {
        List<String> names = new ArrayList<>();
        for (int k = from; k < to; k++) {
            features.get(k).part("body").forEach(text -> line(depth, text));
            names.add("v" + (k + 1));
            line(
                    depth,
                    "double v" + (k + 1) + " = " + features.get(k).part("value").get(0) + ";");
        }
        return names.isEmpty() ? "0" : String.join(" + ", names);
    }

    private List<String> all(String part) {
        return features.stream().flatMap(feature -> feature.part(part).stream()).toList();
    }

    private void line(int depth, String text) {
        if (!text.isEmpty()) {
            out.append("    ".repeat(depth)).append(text).append('\n');
        }
    }
}
