package dev.polyinv.campaign.generate;

import dev.polyinv.campaign.generate.Variables.Real;
import dev.polyinv.campaign.generate.Variables.Vector;
import java.util.ArrayList;
import java.util.List;

/** Writes the lines of one block. */
final class Statements {
    private final Draft draft;
    private final Dice dice;
    private final Variables in;
    private final Expressions write;
    private final List<String> lines = new ArrayList<>();

    private Statements(Draft draft, Variables outer) {
        this.draft = draft;
        this.dice = draft.dice;
        this.in = outer.copy();
        this.write = new Expressions(draft, in);
    }

    /** A few statements, of which at least one writes the state. */
    static List<String> block(Draft draft, Variables outer, int most) {
        Statements block = new Statements(draft, outer);
        int plain = draft.dice.below(most);
        for (int i = 0, count = plain + 1 + draft.dice.below(most - plain); i < count; i++) {
            if (i == plain) {
                block.assign();
            } else {
                block.statement();
            }
        }
        return block.lines;
    }

    private void statement() {
        if (!in.exits.isEmpty() && draft.nestsLoop()) {
            String i = draft.name("i");
            nest("for (int " + i + " = " + write.mode() + "; " + i + " > 0; " + i + "--) {");
            lines.add("}");
        } else if (draft.forks(0.4)) {
            dice.<Runnable>pick(this::ifElse, this::ifElse, this::clamp, this::exit)
                    .run();
        } else if (draft.temper.atLeast(Temper.VARIED) && draft.forks(0.4)) {
            dice.<Runnable>pick(this::switchStatement, this::changeMode, this::changeMode, this::tryStatement)
                    .run();
        } else if (!in.vectors.isEmpty() && dice.chance(0.4)) {
            Vector vector = dice.pick(in.vectors);
            lines.addAll(dice.chance(0.6) ? walk(vector) : alias(vector));
        } else if (!in.delays.isEmpty() && dice.chance(0.5)) {
            Real target = dice.pick(in.state);
            lines.add(target.code() + " = (" + target.type() + ") " + dice.pick(in.delays) + ".push("
                    + write.real("double", 1) + ");");
        } else if (!in.sections.isEmpty() && dice.chance(0.4)) {
            onSection(dice.pick(in.sections));
        } else {
            dice.<Runnable>pick(this::assign, this::temporary, this::rotate, this::sideEffect, this::enclosed)
                    .run();
        }
    }

    private void assign() {
        Real target = dice.pick(in.state);
        String value = write.real(target.type(), 1 + dice.below(2));
        lines.addAll(dice.oneOf(
                () -> List.of(target.code() + " = " + value + ";"),
                () -> List.of(target.code() + " = " + value + ";"),
                () -> List.of(target.code() + " += (" + value + " - " + target.code() + ") * 0.3;"),
                () -> List.of(target.code() + dice.pick(" -= ", " += ") + value + ";", target.code() + " /= 2;"),
                () -> List.of(target.code() + " = " + target.code() + "++ / 2 + " + value + " / 2;")));
    }

    /** Blocks end, so the compiler reuses the slots of these. */
    private void temporary() {
        Real temporary = new Real(draft.name("t"), draft.type());
        lines.add(temporary.type() + " " + temporary.code() + " = " + write.real(temporary.type(), 1) + ";");
        in.readOnly.add(temporary);
    }

    /** No box is inductive for this, so it needs one of the stronger proof rules. */
    private void rotate() {
        Real a = dice.pick(in.state);
        Real b = dice.pick(in.state);
        double angle = dice.between(0.1, 3);
        double radius = draft.tries(Temper.WILD, 0.5) ? 1.001 : dice.between(0.6, 0.98);
        String cos = draft.literal(radius * StrictMath.cos(angle), draft.precision);
        String sin = draft.literal(radius * StrictMath.sin(angle), draft.precision);
        String old = draft.name("t");
        lines.add(a.type() + " " + old + " = " + a.code() + ";");
        lines.add(a.code() + " = (" + a.type() + ") (" + cos + " * " + old + " - " + sin + " * " + b.code() + ");");
        lines.add(b.code() + " = (" + b.type() + ") (" + sin + " * " + old + " + " + cos + " * " + b.code() + ");");
    }

    /** A block that constants alone decide to run. */
    private void enclosed() {
        if (dice.chance(0.5)) {
            nest("synchronized (Tables.class) {");
        } else {
            lines.add("switch (Tables.kind()) {");
            nest("case \"" + dice.pick("soft", "hard") + "\": {");
            lines.add("}");
        }
        lines.add("}");
    }

    private void sideEffect() {
        lines.add(in.counters.isEmpty() ? "Env.log(" + write.real("double", 0) + ");" : dice.pick(in.counters) + "++;");
    }

    private void ifElse() {
        nest("if (" + write.condition(1) + ") {");
        if (draft.forks(0.2)) {
            nest("} else if (" + write.condition(0) + ") {");
        }
        if (dice.chance(0.6)) {
            nest("} else {");
        }
        lines.add("}");
    }

    /** The negated form lets no NaN through, and the plain one does. */
    private void clamp() {
        Real target = dice.pick(in.state);
        String limit = draft.round(target.type());
        String test = target.code() + dice.pick(" > ", " < ", " >= ", " <= ") + limit;
        lines.add("if (" + dice.pick(test, "!(" + test + ")") + ") " + target.code() + " = " + limit + ";");
    }

    private void exit() {
        if (!in.exits.isEmpty()) {
            lines.add("if (" + write.condition(0) + ") " + dice.pick(in.exits));
        }
    }

    private void switchStatement() {
        boolean onPhase = !in.phases.isEmpty() && dice.chance(0.6);
        boolean sparse = dice.chance(0.3);
        lines.add("switch (" + (onPhase ? dice.pick(in.phases) : write.mode() + (sparse ? " * 100" : "")) + ") {");
        boolean arrows = draft.toolchain.release() > 8 && dice.chance(0.5);
        List<String> labels =
                onPhase ? List.of("case HIGH", "case LOW") : List.of("case 0", sparse ? "case 200" : "case 1");
        for (String label : List.of(labels.get(0), labels.get(1), "default")) {
            nest(label + (arrows ? " -> {" : ": {"));
            lines.add(arrows || dice.chance(0.25) ? "}" : "} break;");
        }
        lines.add("}");
    }

    private void changeMode() {
        in.flags.forEach(
                flag -> lines.add(flag + " = " + dice.oneOf(() -> "!" + flag, () -> write.condition(0)) + ";"));
        in.modes.forEach(mode -> lines.add(mode + " = "
                + dice.oneOf(
                        () -> "(" + mode + " + 1) % 3",
                        () -> "2 - " + mode,
                        write::mode,
                        () -> write.condition(0) + " ? 1 : 2")
                + ";"));
        in.phases.forEach(phase ->
                lines.add(phase + " = " + write.condition(0) + " ? " + write.phase() + " : " + write.phase() + ";"));
    }

    private void tryStatement() {
        Real target = dice.pick(in.state);
        nest("try {");
        String risky = dice.oneOf(
                () -> "Tables.checked(" + write.real("double", 0) + ")", () -> "(1 / " + write.mode() + " * 0.5)");
        lines.add(target.code() + " = (" + target.type() + ") " + risky + ";");
        nest(dice.pick("} catch (RuntimeException " + draft.name("e") + ") {", "} finally {"));
        lines.add("}");
    }

    private List<String> walk(Vector vector) {
        String z = vector.code();
        String i = draft.name("i");
        String sum = draft.name("t");
        String type = vector.type();
        Real target = dice.pick(in.state);
        String store = target.code() + " = (" + target.type() + ") " + sum + ";";
        return dice.oneOf(
                () -> List.of(
                        "for (int " + i + " = " + z + ".length - 1; " + i + " > 0; " + i + "--) " + z + "[" + i + "] = "
                                + z + "[" + i + " - 1];",
                        z + "[0] = " + write.real(type, 1) + ";"),
                () -> List.of(
                        "System.arraycopy(" + z + ", 0, " + z + ", 1, " + (vector.length() - 1) + ");",
                        z + "[0] = " + write.real(type, 1) + ";"),
                () -> List.of(
                        "double " + sum + " = 0;",
                        "for (" + type + " " + i + " : " + z + ") " + sum + " += " + i + " / 4;",
                        store),
                () -> List.of(
                        "double " + sum + " = 0;",
                        "for (int " + i + " = 0; " + i + " < 2; " + i + "++) " + sum + " += Tables.MATRIX["
                                + dice.below(2) + "][" + i + "] * " + z + "[" + i + "];",
                        store),
                () -> List.of("java.util.Arrays.fill(" + z + ", " + write.real(type, 1) + ");"),
                () -> List.of(vector.at(draft.forks(0.7) ? write.mode() + " % 2" : "1")
                                .code() + " = " + write.real(type, 1) + ";"));
    }

    /** Writes through a second reference, which is the same array, a copy, or either. */
    private List<String> alias(Vector vector) {
        String z = vector.code();
        String other = draft.name("t");
        String fresh = "new " + vector.type() + "[" + vector.length() + "]";
        String source = draft.forks(0.4)
                ? write.condition(0) + " ? " + z + " : " + fresh
                : dice.pick(z, z + ".clone()", "java.util.Arrays.copyOf(" + z + ", " + vector.length() + ")", fresh);
        return List.of(
                vector.type() + "[] " + other + " = " + source + ";",
                other + "[1] = " + write.real(vector.type(), 1) + ";",
                dice.pick(
                        z + "[0] = " + other + "[1] / 2;",
                        "Tables.blend(" + z + ", " + other + ");",
                        draft.finalReferences ? ";" : z + " = " + other + ";"));
    }

    private void onSection(String section) {
        Real target = dice.pick(in.state);
        if (!draft.finalReferences && draft.tries(Temper.VARIED, 0.2)) {
            lines.add(section + " = " + section + ".copy();");
        }
        lines.add(
                draft.forks(0.2)
                        ? "if (" + write.condition(0) + ") " + section + ".clear();"
                        : target.code() + " = (" + target.type() + ") " + section + ".push(" + write.real("double", 1)
                                + ");");
    }

    private void nest(String opening) {
        lines.add(opening);
        lines.addAll(block(draft, in, 2));
    }
}
