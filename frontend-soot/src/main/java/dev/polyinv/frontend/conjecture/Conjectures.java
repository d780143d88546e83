package dev.polyinv.frontend.conjecture;

import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.code.Variable;
import dev.polyinv.frontend.effects.Summaries;
import dev.polyinv.frontend.explore.Planner;
import dev.polyinv.frontend.harm.ClassAudit.ArgumentRange;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Property;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/** Writes the annotations that a class might have had. */
public final class Conjectures {
    /** For an argument of which the search has learned nothing. */
    private static final Interval ORDINARY = Interval.symmetric(1000);

    private Conjectures() {}

    /** The class with a range for each numeric argument, a claim for each of its clamps, and last that it is safe. */
    public static Subject of(Summaries summaries, Subject type, List<ArgumentRange> ranges) {
        Program program = summaries.program();
        List<Method> calls = new Planner(program, type, List.of()).ofClass(List.of()).calls();
        Map<String, Interval> assumed = new LinkedHashMap<>();
        Stream.concat(program.methodsOf(type.className()).stream().filter(Method::isConstructor), calls.stream())
                .forEach(method -> assume(method, ranges, assumed));
        Stream<Claim> clamps = program.ancestry(type.className()).stream()
                .filter(owner -> !program.isJdk(owner))
                .flatMap(owner -> program.methodsOf(owner).stream())
                .filter(method -> !method.isInitializer()
                        && method.instructions().anyMatch(each -> each.getOpcode() == Opcodes.PUTFIELD))
                .flatMap(method -> new Clamps(method, summaries.calls().defUse(method)).conditions().stream())
                .distinct()
                .map(condition -> new Claim(Property.Kind.HOLDS, condition, 0));
        return new Subject(
                type.name(),
                type.className(),
                Optional.empty(),
                type.file(),
                type.line(),
                Stream.concat(
                                type.assumptions().stream(),
                                assumed.entrySet().stream()
                                        .map(each -> text(each.getValue().lo()) + " <= " + each.getKey() + " <= "
                                                + text(each.getValue().hi())))
                        .toList(),
                type.constants(),
                Stream.concat(clamps, Stream.of(Claim.safe(List.of()))).toList(),
                List.of());
    }

    /** An assumption on a class is about all parameters of a name, so they share what their ranges have in common. */
    private static void assume(Method method, List<ArgumentRange> ranges, Map<String, Interval> assumed) {
        Subject.Method key = new Subject.Method(method.owner(), method.name(), method.descriptor());
        List<Variable> parameters = method.parameters();
        for (int k = 0; k < parameters.size(); k++) {
            Variable parameter = parameters.get(k);
            String descriptor = parameter.type().getDescriptor();
            if (descriptor.matches("\\[?[SIJFD]")) {
                int position = k;
                String name = parameter.name() + (descriptor.startsWith("[") ? "[]" : "");
                // A constructor that only a factory calls gets the range of the factory's parameter of that name.
                Interval range = Stream.concat(
                                ranges.stream()
                                        .filter(each -> each.method().equals(key) && each.parameter() == position),
                                ranges.stream()
                                        .filter(each -> method.isConstructor() && each.name().equals(name)))
                        .map(each -> new Interval(each.low(), each.high()))
                        .findFirst()
                        .orElse(ORDINARY);
                assumed.merge(
                        method.isConstructor() ? Program.simpleName(method.owner()) + "(" + name + ")" : name,
                        range,
                        (a, b) -> a.intersect(b).orElse(a.hull(b)));
            }
        }
    }

    private static String text(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
