package dev.polyinv.frontend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dev.polyinv.frontend.annotation.Subjects;
import dev.polyinv.frontend.classes.ClassRepository;
import dev.polyinv.frontend.extract.Frontend;
import dev.polyinv.model.Branch;
import dev.polyinv.model.Instruction;
import dev.polyinv.model.Pps;
import dev.polyinv.model.Variable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.tools.ToolProvider;

/** The members of a class {@code T}, compiled, and a frontend over them. */
final class Compiled implements AutoCloseable {
    private final ClassRepository classes;
    private final Frontend frontend;

    Compiled(Path folder, String debugOption, String members) throws Exception {
        Path source = Files.writeString(
                folder.resolve("T.java"), "import dev.polyinv.*; import java.util.*; class T {" + members + "}");
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, debugOption, "-proc:none", source.toString()));
        classes = ClassRepository.open(List.of(folder), List.of());
        frontend = new Frontend(classes);
    }

    /** Of the first claim of the one method or nested class of this name. */
    Extraction extract(String name) {
        Subject subject = new Subjects(classes)
                .annotated().stream()
                        .filter(each -> each.name().contains("#" + name + "(")
                                || each.name().endsWith("$" + name))
                        .findFirst()
                        .orElseThrow();
        return frontend.extract(subject, subject.claims().get(0));
    }

    Extraction.Extracted extracted(String name) {
        Extraction extraction = extract(name);
        return assertInstanceOf(Extraction.Extracted.class, extraction, extraction.toString());
    }

    Pps system(String name) {
        return extracted(name).system();
    }

    static List<String> names(Pps system) {
        return system.variables().stream().map(Variable::name).toList();
    }

    static <T extends Instruction> List<T> all(List<Branch> branches, Class<T> kind) {
        return branches.stream()
                .flatMap(branch -> branch.body().stream())
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }

    /** The states that the branches from a location lead to, whatever their choices. Missing inputs are zero. */
    static List<List<Double>> next(Pps system, int location, List<Double> state, Map<String, Double> inputs) {
        return system.from(location).stream()
                .flatMap(branch -> run(branch, state, inputs).stream())
                .toList();
    }

    private static Optional<List<Double>> run(Branch branch, List<Double> state, Map<String, Double> inputs) {
        double[] values = new double[branch.body().size()];
        for (int at = 0; at < values.length; at++) {
            Instruction instruction = branch.body().get(at);
            List<Double> x = new ArrayList<>(
                    instruction.operands().stream().map(k -> values[k]).toList());
            x.addAll(List.of(0.0, 0.0));
            if (instruction instanceof Instruction.Load load) {
                values[at] = state.get(load.variable());
            } else if (instruction instanceof Instruction.Constant constant) {
                values[at] = constant.value();
            } else if (instruction instanceof Instruction.Input input) {
                values[at] = inputs.getOrDefault(input.name(), 0.0);
            } else if (instruction instanceof Instruction.Compute compute) {
                values[at] = compute.operation().apply(compute.type(), x.get(0), x.get(1), x.get(2));
            } else if ((instruction instanceof Instruction.Guard guard
                            && guard.comparison().test(x.get(0), x.get(1)) != guard.outcome())
                    || (instruction instanceof Instruction.Assume assume
                            && !assume.condition().holdsAt(values))) {
                return Optional.empty();
            }
        }
        return Optional.of(branch.results().stream().map(k -> values[k]).toList());
    }

    @Override
    public void close() {
        frontend.close();
        classes.close();
    }
}
