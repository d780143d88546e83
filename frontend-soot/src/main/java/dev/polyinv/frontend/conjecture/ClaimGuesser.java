package dev.polyinv.frontend.conjecture;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import dev.polyinv.frontend.Claim;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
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
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/** Writes the annotations that a class might have had. */
public final class ClaimGuesser {
    /** For an argument of which the search has learned nothing. */
    private static final Interval ORDINARY = Interval.symmetric(1000);

    private ClaimGuesser() {}

    /**
     * The class with a range for each numeric argument, a claim for each of its clamps, and last that it is safe.
     *
     * @param onlyIfCheap whether a class that isn't small and self-contained gets no claims
     */
    public static Subject of(Summaries summaries, Subject type, List<ArgumentRange> ranges, boolean onlyIfCheap) {
        Program program = summaries.program();
        List<Method> entries = Stream.concat(
                        program.methodsOf(type.className()).stream().filter(Method::isConstructor),
                        new Planner(program, type, List.of()).ofClass(List.of()).calls().stream())
                .toList();
        if (onlyIfCheap && !SelfContainment.holds(summaries, entries)) {
            return with(type, List.of(), List.of());
        }
        Stream<Claim> clamps = program.ancestry(type.className()).stream()
                .filter(owner -> !program.isJdk(owner))
                .flatMap(owner -> program.methodsOf(owner).stream())
                .filter(method -> !method.isInitializer()
                        && method.instructions().anyMatch(each -> each.getOpcode() == Opcodes.PUTFIELD))
                .flatMap(method -> new ClampFinder(method, summaries.calls().defUse(method)).conditions().stream())
                .distinct()
                .map(condition -> new Claim(Property.Kind.HOLDS, condition, 0));
        return with(
                type,
                assumptions(entries, ranges),
                Stream.concat(clamps, Stream.of(Claim.safe(List.of()))).toList());
    }

    private static Subject with(Subject type, List<String> assumptions, List<Claim> claims) {
        return new Subject(
                type.name(),
                type.className(),
                Optional.empty(),
                type.file(),
                type.line(),
                Stream.concat(type.assumptions().stream(), assumptions.stream()).toList(),
                type.constants(),
                claims,
                List.of());
    }

    /**
     * An assumption on a class is about all parameters of a name. So they share what their ranges have in common, and get
     * none if one of them is of another kind.
     */
    private static List<String> assumptions(List<Method> entries, List<ArgumentRange> ranges) {
        Map<String, Interval> assumed = new LinkedHashMap<>();
        SetMultimap<String, String> kinds = HashMultimap.create();
        for (Method method : entries) {
            UnaryOperator<String> named =
                    name -> method.isConstructor() ? Program.simpleName(method.owner()) + "(" + name + ")" : name;
            List<LocalVariable> parameters = method.parameters();
            for (int k = 0; k < parameters.size(); k++) {
                String name = parameters.get(k).name();
                String descriptor = parameters.get(k).type().getDescriptor();
                String kind = descriptor.matches("[BSIJFD]") ? "" : descriptor.matches("\\[[BSIJFD]") ? "[]" : "other";
                kinds.put(named.apply(name), kind);
                if (!kind.equals("other")) {
                    assumed.merge(
                            named.apply(name + kind),
                            range(method, k, name + kind, ranges),
                            (a, b) -> a.intersect(b).orElse(a.hull(b)));
                }
            }
        }
        return assumed.entrySet().stream()
                .filter(each -> kinds.get(each.getKey().replace("[]", "")).size() == 1)
                .map(each -> text(each.getValue().lo()) + " <= " + each.getKey() + " <= "
                        + text(each.getValue().hi()))
                .toList();
    }

    /** A constructor that only a factory calls gets the range of the factory's parameter of that name. */
    private static Interval range(Method method, int position, String name, List<ArgumentRange> ranges) {
        Subject.Method key = new Subject.Method(method.owner(), method.name(), method.descriptor());
        return Stream.concat(
                        ranges.stream().filter(each -> each.method().equals(key) && each.parameter() == position),
                        ranges.stream()
                                .filter(each ->
                                        method.isConstructor() && each.name().equals(name)))
                .map(each -> new Interval(each.low(), each.high()))
                .findFirst()
                .orElse(ORDINARY);
    }

    private static String text(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
