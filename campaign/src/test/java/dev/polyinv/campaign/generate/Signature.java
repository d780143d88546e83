package dev.polyinv.campaign.generate;

import dev.polyinv.campaign.generate.Program.Call;
import dev.polyinv.campaign.generate.Program.Parameter;
import dev.polyinv.campaign.generate.Variables.Real;
import java.util.ArrayList;
import java.util.List;

/** The parameters of one method, with the assumptions about them. */
final class Signature {
    private final Draft draft;
    private final List<Parameter> parameters = new ArrayList<>();
    private final List<String> assumptions = new ArrayList<>();

    Signature(Draft draft) {
        this.draft = draft;
    }

    Real ranged(String type, String prefix, double lo, double hi) {
        Real real = unassumed(type, prefix, lo, hi);
        assume(lo + " <= " + nameOf(real) + (type.endsWith("[]") ? "[]" : "") + " <= " + hi);
        return real;
    }

    /** Runs give it values in this range, but the analyzer isn't told. */
    Real unassumed(String type, String prefix, double lo, double hi) {
        parameters.add(new Parameter(type, draft.name(prefix), lo, hi));
        return new Real(parameters.get(parameters.size() - 1).name(), type);
    }

    void assume(String condition) {
        assumptions.add(condition);
    }

    /** As an annotation names the parameter. */
    String nameOf(Real parameter) {
        int index = parameters.stream().map(Parameter::name).toList().indexOf(parameter.code());
        return draft.toolchain.debug() ? parameter.code() : "arg" + index;
    }

    int slots() {
        return parameters.stream()
                .mapToInt(parameter -> slots(parameter.type()))
                .sum();
    }

    static int slots(String type) {
        return type.equals("double") || type.equals("long") ? 2 : 1;
    }

    /** The annotations, and the line that opens the method. */
    List<String> opening(String upToName) {
        List<String> texts = draft.dice.chance(0.5) && !assumptions.isEmpty()
                ? List.of(String.join(" && ", assumptions))
                : assumptions;
        List<String> lines = new ArrayList<>();
        texts.forEach(text -> lines.add("@Assume(\"" + text + "\")"));
        List<String> declared =
                parameters.stream().map(each -> each.type() + " " + each.name()).toList();
        lines.add("public " + upToName + "(" + String.join(", ", declared) + ") {");
        return lines;
    }

    Call call(String method) {
        return new Call(method, List.copyOf(parameters));
    }
}
