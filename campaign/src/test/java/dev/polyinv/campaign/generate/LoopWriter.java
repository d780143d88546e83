package dev.polyinv.campaign.generate;

import dev.polyinv.campaign.generate.Declarations.Declaration;
import dev.polyinv.campaign.generate.Program.Call;
import dev.polyinv.campaign.generate.Program.Form;
import dev.polyinv.campaign.generate.Program.Parameter;
import dev.polyinv.campaign.generate.Variables.Real;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes a method whose state lives in its parameters and locals, with one loop or two in a row. */
final class LoopWriter {
    private final Draft draft;
    private final Dice dice;
    private final Signature signature;
    private final Variables variables = new Variables();
    private final List<Parameter> fields = new ArrayList<>();
    private final List<String> lines = new ArrayList<>();
    /** From the code of each number that can be watched to its name in annotations. */
    private final Map<String, String> names = new LinkedHashMap<>();

    LoopWriter(Draft draft) {
        this.draft = draft;
        this.dice = draft.dice;
        this.signature = new Signature(draft);
    }

    Program write() {
        boolean isStatic = dice.chance(0.7);
        declareParameters();
        if (!isStatic) {
            declareField();
        }
        if (dice.chance(0.15)) {
            declareStaticField();
        }
        declareLocals(signature.slots() + (isStatic ? 0 : 1));
        variables.sensors.addAll(Generator.sensors(draft));
        if (draft.tries(Temper.VARIED, 0.1)) {
            variables.sensors.add(dice.pick(
                    new Real("Math.random()", "double"),
                    new Real("Tables.RANDOM.nextDouble()", "double"),
                    new Real("Tables.RANDOM.nextFloat()", "float"),
                    new Real("(Tables.RANDOM.nextInt(3) / 2f)", "float")));
        }
        List<String> watched = Generator.someOf(List.copyOf(names.keySet()), dice);
        String probe = "Env.at(" + String.join(", ", watched) + ")";
        if (draft.forks(0.15)) {
            loop(probe, /* mustEnd= */ true);
        }
        loop(probe, /* mustEnd= */ false);
        lines.addAll(0, signature.opening((isStatic ? "static " : "") + "void run"));
        lines.add("}");
        return new Program(
                draft.seed,
                Form.LOOP,
                draft.temper,
                draft.source(lines),
                new Call("<init>", List.of()),
                fields,
                List.of(signature.call("run")),
                watched.stream().map(names::get).toList(),
                draft.stepsPerTurn());
    }

    private void declareParameters() {
        if (dice.chance(0.2)) {
            Real x = signature.unassumed(draft.precision, "p", -0.7, 0.7);
            Real y = signature.unassumed(draft.precision, "p", -0.7, 0.7);
            signature.assume(signature.nameOf(x) + "^2 + " + signature.nameOf(y) + "^2 <= 1");
            variables.state.addAll(List.of(x, y));
        } else {
            variables.state.add(
                    signature.ranged(draft.type(), "p", dice.pick(-1.0, 0.0, 0.1), dice.pick(0.1, 0.5, 1.0)));
        }
        variables.state.forEach(parameter -> names.put(parameter.code(), signature.nameOf(parameter)));
        if (draft.tries(Temper.POLYNOMIAL, 0.3)) {
            variables.readOnly.add(signature.ranged(draft.type(), "k", 0.25, 0.75));
        }
    }

    private void declareField() {
        Real field = new Real(draft.name("f"), draft.type());
        draft.members.add(dice.pick("private ", "") + field.type() + " " + field.code() + ";");
        signature.assume("0.25 <= " + dice.pick("this.", "") + field.code() + " <= 0.5");
        fields.add(new Parameter(field.type(), field.code(), 0.25, 0.5));
        dice.pick(variables.state, variables.readOnly).add(field);
    }

    private void declareStaticField() {
        Real field = new Real(draft.name("g"), draft.type());
        draft.members.add("private static " + field.type() + " " + field.code() + ";");
        lines.add(field.code() + " = " + draft.round(field.type()) + ";");
        variables.state.add(field);
        names.put(field.code(), field.code());
    }

    /** A block comes first, so that the state takes over the slots of its locals. */
    private void declareLocals(int firstSlot) {
        if (dice.chance(0.4)) {
            lines.add("{");
            lines.addAll(Statements.block(draft, variables, 3));
            lines.add("}");
        }
        Expressions before = new Expressions(draft, variables.copy());
        int slot = firstSlot;
        for (Declaration local : new Declarations(draft, variables)
                .choose(dice.below(3), type -> dice.chance(0.6) ? draft.round(type) : before.real(type, 1))) {
            lines.add(local.code());
            String name = draft.toolchain.debug() ? local.name() : "local" + slot;
            local.paths().forEach(path -> names.put(local.name() + path, name + path));
            slot += Signature.slots(local.type());
        }
    }

    private void loop(String probe, boolean mustEnd) {
        String label = draft.name("loop");
        String i = draft.name("i");
        String guard = mustEnd || draft.forks(0.3) ? new Expressions(draft, variables).condition(1) : "true";
        String head = "/*?" + probe + " && ?*/";
        List<String> frame = dice.oneOf(
                () -> List.of("while (" + head + guard + ") {", "}"),
                () -> List.of("while (" + head + guard + ") {", "}"),
                () -> List.of("do /*?if (" + probe + ")?*/ {", "} while (" + guard + ");"),
                () -> List.of(
                        "for (int " + i + " = 0; " + head + i + " < 100000 && " + guard + "; " + i + "++) {", "}"),
                () -> List.of(
                        "while (" + head + dice.pick("Env.ready()", "Tables.running", "Tables.RANDOM.nextBoolean()")
                                + ") {",
                        "}"));
        Variables inside = variables.copy();
        inside.exits.addAll(
                List.of("break;", "continue;", "continue " + label + ";", "break " + label + ";", "return;"));
        lines.add(label + ": " + frame.get(0));
        lines.addAll(Statements.block(draft, inside, 5));
        lines.add(frame.get(1));
    }
}
