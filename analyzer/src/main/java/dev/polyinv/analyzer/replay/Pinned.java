package dev.polyinv.analyzer.replay;

import dev.polyinv.frontend.annotation.Assumption;
import dev.polyinv.frontend.annotation.Binding;
import dev.polyinv.frontend.annotation.Scope;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Name;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.property.Inequality;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/** A name that is assumed equal to a number is a constant of the system, so a counterexample doesn't list it. */
final class Pinned implements Scope {
    private final Map<String, Double> constants = new LinkedHashMap<>();

    /** Assumptions may name the constants of these classes, of which an earlier one hides a later one's. */
    Pinned(List<ClassNode> types) {
        for (ClassNode type : types) {
            type.fields.forEach(field -> {
                if ((field.access & Opcodes.ACC_STATIC) != 0 && field.value instanceof Number number) {
                    constants.putIfAbsent(field.name, number.doubleValue());
                }
            });
        }
    }

    /** The value of each name that an assumption such as {@code gain == 0.5 && ...} gives. */
    Map<String, Double> by(List<String> assumptions) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (Assumption conjunct :
                assumptions.stream().flatMap(Pinned::conjuncts).toList()) {
            List<String> free = conjunct.names().stream()
                    .map(Name::text)
                    .filter(name -> !constants.containsKey(name))
                    .distinct()
                    .toList();
            if (free.size() == 1) {
                onlyValue(conjunct).ifPresent(value -> values.put(free.get(0), value));
            }
        }
        return values;
    }

    private static Stream<Assumption> conjuncts(String text) {
        try {
            return Assumption.parse(text).conjuncts().stream();
        } catch (ExpressionException reportedByTheFrontend) {
            return Stream.empty();
        }
    }

    /** An equation is bound as two opposite inequalities. */
    private Optional<Double> onlyValue(Assumption conjunct) {
        try {
            List<Polynomial> excesses = conjunct.bind(this).conjuncts().stream()
                    .map(Inequality::excess)
                    .toList();
            return excesses.stream()
                    .filter(excess -> excess.degree() == 1 && excesses.contains(excess.negate()))
                    .map(excess -> excess.constantTerm()
                            .negate()
                            .dividedBy(excess.linearCoefficient(0))
                            .approximate())
                    .findFirst();
        } catch (ExpressionException noComparison) {
            return Optional.empty();
        }
    }

    @Override
    public Optional<Binding> lookup(Name name) {
        Double value = constants.get(name.text());
        return Optional.of(value == null ? new Binding.Variable(0, NumberType.DOUBLE) : new Binding.Constant(value));
    }

    @Override
    public List<String> names() {
        return List.of();
    }
}
