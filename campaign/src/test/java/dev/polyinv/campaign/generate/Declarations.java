package dev.polyinv.campaign.generate;

import dev.polyinv.campaign.generate.Variables.Real;
import dev.polyinv.campaign.generate.Variables.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Chooses the state of a program. Each piece can be declared as a local or as a field. */
final class Declarations {
    /** @param paths the numbers in it, each as what follows its name */
    record Declaration(String type, String name, String initial, List<String> paths) {
        String code() {
            return type + " " + name + " = " + initial + ";";
        }
    }

    private final Draft draft;
    private final Variables variables;

    /** Each declaration is added to these variables. */
    Declarations(Draft draft, Variables variables) {
        this.draft = draft;
        this.variables = variables;
    }

    /** @param initial gives the first value of a number, from its type */
    List<Declaration> choose(int scalars, Function<String, String> initial) {
        List<Declaration> chosen = new ArrayList<>();
        for (int i = 0; i < scalars; i++) {
            Real real = new Real(draft.name("x"), draft.type());
            chosen.add(new Declaration(real.type(), real.code(), initial.apply(real.type()), List.of("")));
            variables.state.add(real);
        }
        if (draft.dice.chance(0.4)) {
            chosen.add(draft.dice.oneOf(
                    () -> vector(initial), () -> vector(initial), () -> matrix(initial), this::section));
        }
        if (draft.tries(Temper.VARIED, 0.6)) {
            chosen.add(draft.dice.oneOf(
                    () -> unwatched("int", "mode", "1", variables.modes),
                    () -> unwatched("boolean", "on", "false", variables.flags),
                    () -> unwatched("Phase", "phase", "Phase.LOW", variables.phases)));
        }
        if (draft.tries(Temper.VARIED, 0.1)) {
            chosen.add(unwatched("Delay", "d", "new Delay(" + draft.dice.pick(2, 3, 100) + ")", variables.delays));
        }
        if (draft.dice.chance(0.3)) {
            chosen.add(unwatched(draft.dice.pick("int", "long"), "count", "0", variables.counters));
        }
        return chosen;
    }

    private Declaration vector(Function<String, String> initial) {
        Vector vector = new Vector(draft.name("z"), draft.type(), 2 + draft.dice.below(2));
        List<String> paths = List.of("[0]", "[1]", "[2]").subList(0, vector.length());
        String value = draft.dice.chance(0.5)
                ? "[" + vector.length() + "]"
                : "[] {"
                        + String.join(
                                ", ",
                                paths.stream()
                                        .map(unused -> initial.apply(vector.type()))
                                        .toList()) + "}";
        variables.vectors.add(vector);
        return compound(
                new Declaration(vector.type() + "[]", vector.code(), "new " + vector.type() + value, paths),
                vector.type());
    }

    private Declaration matrix(Function<String, String> initial) {
        String name = draft.name("m");
        String type = draft.type();
        String value = draft.dice.chance(0.5) ? "[2][2]" : "[][] {{0, " + initial.apply(type) + "}, {0.5f, 0}}";
        variables.vectors.add(new Vector(name + "[1]", type, 2));
        return compound(
                new Declaration(type + "[][]", name, "new " + type + value, List.of("[0][1]", "[1][0]", "[1][1]")),
                type);
    }

    private Declaration section() {
        String name = draft.name("s");
        variables.sections.add(name);
        String pole = draft.dice.pick(draft.round("double"), "1 - 1.0 / 16", "Math.sqrt(0.5)");
        return compound(new Declaration("Section", name, "new Section(" + pole + ")", List.of(".a", ".b")), "double");
    }

    private Declaration compound(Declaration declaration, String elementType) {
        declaration.paths().forEach(path -> variables.state.add(new Real(declaration.name() + path, elementType)));
        return declaration;
    }

    private Declaration unwatched(String type, String prefix, String initial, List<String> kind) {
        String name = draft.name(prefix);
        kind.add(name);
        return new Declaration(type, name, initial, List.of());
    }
}
