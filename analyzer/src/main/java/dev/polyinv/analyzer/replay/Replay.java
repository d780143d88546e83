package dev.polyinv.analyzer.replay;

import static java.util.stream.Collectors.joining;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.engine.simulate.Counterexample.Stretch;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction.Input;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Stepper;
import dev.polyinv.model.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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

    private static List<String> steps(Pps system, Counterexample run) {
        Map<String, NumberType> types = types(system);
        List<String> lines = start(system, run);
        if (run.inputs().stream().anyMatch(stretch -> stretch.call().isEmpty())) {
            lines.add("// step is one pass through the loop's body.");
        }
        lines.addAll(Statements.fold(run.inputs().stream()
                .map(stretch -> Statements.repeated(stretch.repeat(), step(stretch, types)))
                .toList()));
        return lines;
    }

    /** The first state as declarations. Code before the loop may have changed the inputs, so those are remarks. */
    private static List<String> start(Pps system, Counterexample run) {
        Branch entry = system.branches().get(run.entry());
        Map<String, String> state = new HashMap<>();
        List<String> declarations = new ArrayList<>();
        Optional<ImmutableDoubleArray> first = new Stepper(entry).step(ImmutableDoubleArray.of(), run.start());
        if (first.isPresent()) {
            for (int k : system.locations().get(entry.to()).live()) {
                Variable variable = system.variables().get(k);
                String literal = Statements.literal(variable.type(), first.get().get(k));
                state.put(variable.name(), literal);
                declarations.add(declared(variable) + " = " + literal + ";");
            }
        }
        List<String> lines = new ArrayList<>();
        for (Input input : entry.inputs()) {
            String literal = Statements.literal(input.type(), run.start().getOrDefault(input.name(), 0.0));
            if (!literal.equals(state.get(input.name()))) {
                lines.add("// On entry, " + input.name() + " is " + literal + ".");
            }
        }
        lines.addAll(declarations);
        return lines;
    }

    /** A field's path or an element is only assigned. */
    private static String declared(Variable variable) {
        boolean isLocal = variable.name().matches("\\p{javaJavaIdentifierPart}+");
        return isLocal ? variable.type() + " " + variable.name() : variable.name();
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
