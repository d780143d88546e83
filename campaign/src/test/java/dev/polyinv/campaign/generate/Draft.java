package dev.polyinv.campaign.generate;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** What all parts of one program share while it is being written. */
final class Draft {
    /** Each fork may double the paths. This many stay well below the frontend's limit. */
    private static final int MAX_FORKS = 6;

    final long seed;
    final Dice dice;
    final Temper temper;
    final Toolchain toolchain;
    /** The type of most variables. */
    final String precision;
    /** The lines of the class's fields and helper methods. */
    final List<String> members = new ArrayList<>();

    /** Whether fields that hold arrays and objects are final. */
    final boolean finalReferences;

    final boolean finalClass;

    private int names;
    private boolean innerLoop;
    private int forks;

    Draft(long seed) {
        this.seed = seed;
        dice = new Dice(seed);
        temper = dice.pick(Temper.values());
        toolchain = Toolchain.forSeed(seed);
        precision = dice.pick("double", "double", "float");
        finalReferences = dice.chance(0.4);
        finalClass = dice.chance(0.5);
    }

    String name(String prefix) {
        return prefix + names++;
    }

    String type() {
        return dice.chance(0.85) ? precision : dice.pick("double", "float");
    }

    /** Whether to branch here. */
    boolean forks(double probability) {
        return temper != Temper.LINEAR && dice.chance(probability) && forks++ < MAX_FORKS;
    }

    /** Whether to write here the one inner loop whose count isn't a constant. */
    boolean nestsLoop() {
        boolean nests = !innerLoop && tries(Temper.VARIED, 0.03);
        innerLoop |= nests;
        return nests;
    }

    /** The steps that the system may take for one turn of the main loop, or for one call without a buffer. */
    int stepsPerTurn() {
        return innerLoop ? 4 : 1;
    }

    boolean tries(Temper needed, double probability) {
        return temper.atLeast(needed) && dice.chance(probability);
    }

    /** A number that is often a multiple of a quarter, so that runs land exactly on the boundaries of guards. */
    String round(String type) {
        return literal(dice.chance(0.7) ? (dice.below(7) - 3) / 4.0 : dice.between(-0.9, 0.9), type);
    }

    String literal(double value, String type) {
        String digits = BigDecimal.valueOf(value).setScale(3, RoundingMode.DOWN).doubleValue()
                + (type.equals("float") ? "f" : "");
        return digits.startsWith("-") ? "(" + digits + ")" : digits;
    }

    /** Indents the members and the given lines into a class. */
    String source(List<String> methods) {
        List<String> lines = new ArrayList<>(List.of("package gen;", "import dev.polyinv.Assume;"));
        lines.add("public " + (finalClass ? "final " : "") + "class " + Program.className(seed) + " {");
        lines.addAll(members);
        lines.addAll(methods);
        lines.add("}");
        StringBuilder text = new StringBuilder();
        int depth = 0;
        for (String line : lines) {
            depth -= line.startsWith("}") ? 1 : 0;
            text.append("  ".repeat(depth)).append(line).append('\n');
            depth += line.endsWith("{") ? 1 : 0;
        }
        return text.toString();
    }
}
