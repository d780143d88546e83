package dev.polyinv.analyzer.replay;

import static java.util.stream.Collectors.joining;

import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.engine.simulate.Counterexample.Stretch;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a counterexample as Java, with literals that give each value bit for bit. Where the run is a sequence of calls
 * with numbers as arguments, those are the statements. A loop can't be driven from outside, so there each pass through
 * its body is written as a call of {@code step}.
 */
public final class Replay {
    private Replay() {}

    public static List<String> of(ClassRepository classes, Subject subject, Pps system, Counterexample run) {
        return new Calls(classes, subject, system, run).statements().orElseGet(() -> steps(system, run));
    }

    static List<String> steps(Pps system, Counterexample run) {
        Map<String, NumberType> types = types(system);
        List<String> lines = new ArrayList<>();
        run.start().forEach((name, value) -> {
            NumberType type = types.getOrDefault(name, NumberType.DOUBLE);
            String literal = Statements.literal(type, value);
            lines.add(
                    name.matches("\\p{javaJavaIdentifierPart}+")
                            ? type + " " + name + " = " + literal + ";"
                            : (name.contains("(") || name.contains("[]") ? "// " : "") + name + " = " + literal + ";");
        });
        if (run.inputs().stream().anyMatch(stretch -> stretch.call().isEmpty())) {
            lines.add("// step is one pass through the loop's body.");
        }
        lines.addAll(Statements.fold(run.inputs().stream()
                .map(stretch -> Statements.repeated(stretch.repeat(), step(stretch, types)))
                .toList()));
        return lines;
    }

    private static String step(Stretch stretch, Map<String, NumberType> types) {
        String callee = stretch.call().isEmpty() ? "step" : Calls.methodName(stretch.call());
        return stretch.values().entrySet().stream()
                .map(input -> "/* " + input.getKey() + " */ "
                        + Statements.literal(types.getOrDefault(input.getKey(), NumberType.DOUBLE), input.getValue()))
                .collect(joining(", ", callee + "(", ");"));
    }

    private static Map<String, NumberType> types(Pps system) {
        Map<String, NumberType> types = new HashMap<>();
        system.variables().forEach(variable -> types.put(variable.name(), variable.type()));
        for (var branch : system.branches()) {
            for (Input input : branch.inputs()) {
                types.put(input.name(), input.type());
            }
        }
        return types;
    }
}
