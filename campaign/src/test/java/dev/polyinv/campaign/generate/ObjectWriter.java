package dev.polyinv.campaign.generate;

import dev.polyinv.campaign.generate.Declarations.Declaration;
import dev.polyinv.campaign.generate.Program.Call;
import dev.polyinv.campaign.generate.Program.Form;
import dev.polyinv.campaign.generate.Variables.Real;
import java.util.ArrayList;
import java.util.List;

/** Writes a class whose state lives in fields, with one step method or with several methods for a class invariant. */
final class ObjectWriter {
    private final Draft draft;
    private final Dice dice;
    private final Variables variables = new Variables();
    private final List<String> lines = new ArrayList<>();
    private final List<Call> calls = new ArrayList<>();
    private boolean hasBuffer;

    ObjectWriter(Draft draft) {
        this.draft = draft;
        this.dice = draft.dice;
    }

    Program write(Form form) {
        List<String> names = new ArrayList<>();
        for (Declaration field : new Declarations(draft, variables).choose(1 + dice.below(2), draft::round)) {
            boolean holdsReference = field.initial().startsWith("new ");
            draft.members.add("private " + (holdsReference && draft.finalReferences ? "final " : "") + field.code());
            field.paths().forEach(path -> names.add(field.name() + path));
        }
        Call constructor = constructor();
        variables.sensors.addAll(dice.chance(0.3) ? Generator.sensors(draft) : List.of());
        if (constructor.parameters().isEmpty() && !draft.finalClass && draft.forks(0.3)) {
            overriddenGain();
        }
        List<String> watched = new ArrayList<>(Generator.someOf(names, dice));
        if (dice.chance(0.25)) {
            bufferMethod();
        } else if (stepMethod() && form == Form.STEP && dice.chance(0.6)) {
            watched.add("result");
        }
        for (int i = form == Form.CLASS ? dice.below(2) : -1; i >= 0; i--) {
            stepMethod();
        }
        String source = draft.source(lines);
        int stepsPerProbe = hasBuffer ? 2 + Generator.MAX_BUFFER * draft.stepsPerTurn() : draft.stepsPerTurn();
        return new Program(
                draft.seed, form, draft.temper, source, constructor, List.of(), calls, watched, stepsPerProbe);
    }

    private Call constructor() {
        Signature signature = new Signature(draft);
        List<String> body = new ArrayList<>();
        if (dice.chance(0.3)) {
            Real start = signature.ranged(draft.precision, "p", -0.5, 1);
            Real field = dice.pick(variables.state);
            body.add(field.code() + " = " + Expressions.read(start, field.type()) + ";");
        }
        if (draft.tries(Temper.POLYNOMIAL, 0.3)) {
            Real given = signature.ranged(draft.precision, "p", 0.25, 0.75);
            Real coefficient = new Real(draft.name("k"), draft.precision);
            draft.members.add("private final " + coefficient.type() + " " + coefficient.code() + ";");
            body.add(coefficient.code() + " = " + dice.pick("", "1 - ", "0.1f / ") + given.code() + ";");
            variables.readOnly.add(coefficient);
        }
        method(signature, Program.className(draft.seed), body);
        return signature.call("<init>");
    }

    private void overriddenGain() {
        String method = draft.precision + " gain() { return ";
        draft.members.addAll(List.of(
                method + draft.round(draft.precision) + "; }",
                "public static class " + Program.SUBCLASS + " extends " + Program.className(draft.seed) + " {",
                "@Override " + method + draft.round(draft.precision) + "; }",
                "}"));
        variables.readOnly.add(new Real("gain()", draft.precision));
    }

    /** Tells whether the method returns a value. */
    private boolean stepMethod() {
        Signature signature = new Signature(draft);
        Variables inside = variables.copy();
        for (int i = dice.below(3); i > 0; i--) {
            inside.readOnly.add(signature.ranged(draft.type(), "u", dice.pick(-1.0, -1.0, 0.0), 1));
        }
        if (dice.chance(0.15)) {
            Real pair = signature.unassumed("Pair", "c", -1, 1);
            signature.assume(
                    "abs(" + signature.nameOf(pair) + ".re) <= 1 && abs(" + signature.nameOf(pair) + ".im) <= 1");
            inside.readOnly.addAll(
                    List.of(new Real(pair.code() + ".re()", "double"), new Real(pair.code() + ".im", "double")));
        }
        if (draft.tries(Temper.VARIED, 0.2)) {
            inside.flags.add(signature.unassumed("boolean", "b", 0, 1).code());
        }
        String type = dice.pick("void", draft.precision, draft.precision);
        Expressions write = new Expressions(draft, inside);
        inside.exits.add(type.equals("void") ? "return;" : "return " + write.real(type, 0) + ";");
        if (draft.temper.atLeast(Temper.VARIED)) {
            inside.exits.add("throw new IllegalStateException();");
        }
        List<String> body = new ArrayList<>(Statements.block(draft, inside, 4));
        if (dice.chance(0.2)) {
            body.add(mutator() + "(" + write.real(draft.precision, 1) + ");");
        }
        if (!type.equals("void")) {
            body.add("return " + write.real(type, dice.below(2)) + ";");
        }
        publish(signature, type, body);
        return !type.equals("void");
    }

    /** Declares a private method that writes the state. */
    private String mutator() {
        String name = draft.name("update");
        Variables inside = variables.copy();
        inside.readOnly.add(new Real("v", draft.precision));
        List<String> body = Statements.block(draft, inside, 2);
        draft.members.add("private void " + name + "(" + draft.precision + " v) {");
        draft.members.addAll(body);
        draft.members.add("}");
        return name;
    }

    private void bufferMethod() {
        Signature signature = new Signature(draft);
        String type = draft.precision;
        String in = signature.ranged(type + "[]", "in", -1, 1).code();
        Variables inside = variables.copy();
        inside.readOnly.addAll(List.of(new Real("u", type), new Real("u", type)));
        inside.exits.addAll(List.of("continue;", "break;", "return;"));
        boolean forEach = dice.chance(0.3);
        List<String> body = new ArrayList<>(
                forEach
                        ? List.of("for (" + type + " u : " + in + ") {")
                        : List.of("for (int i = 0; i < " + in + ".length; i++) {", type + " u = " + in + "[i];"));
        body.addAll(Statements.block(draft, inside, 4));
        if (!forEach) {
            String out = dice.chance(0.5)
                    ? in
                    : signature.unassumed(type + "[]", "out", 0, 0).code();
            body.add(out + "[i] = " + new Expressions(draft, inside).real(type, 1) + ";");
            if (dice.chance(0.5)) {
                // What follows sees whether the arrays are one, and is skipped if the output is too short.
                inside.readOnly.add(new Real(in + "[i]", type));
                body.add("{");
                body.addAll(Statements.block(draft, inside, 2));
                body.add("}");
            }
        }
        body.add("}");
        publish(signature, "void", body);
        hasBuffer = true;
    }

    private void publish(Signature signature, String type, List<String> body) {
        String name = draft.name("step");
        method(signature, type + " " + name, body);
        calls.add(signature.call(name));
    }

    private void method(Signature signature, String upToName, List<String> body) {
        lines.addAll(signature.opening(upToName));
        lines.addAll(body);
        lines.add("}");
    }
}
