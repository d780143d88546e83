package dev.polyinv.analyzer.replay;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import dev.polyinv.frontend.annotation.Assumption;
import dev.polyinv.frontend.annotation.Binding;
import dev.polyinv.frontend.annotation.Scope;
import dev.polyinv.language.ExpressionException;
import dev.polyinv.language.Name;
import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.property.Inequality;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;

/**
 * What assumptions say of single names. A counterexample doesn't list a name that they leave only one value, or that
 * doesn't matter, but a replay must still give it a value.
 */
final class AssumedRanges {
    private final Map<String, Double> constants = new HashMap<>();
    private final Map<String, Range<Double>> ranges = new LinkedHashMap<>();

    /** The assumptions may name the constants of these classes, of which an earlier one hides a later one's. */
    AssumedRanges(List<String> assumptions, List<ClassNode> types) {
        for (ClassNode type : types) {
            for (FieldNode field : type.fields) {
                if ((field.access & Opcodes.ACC_STATIC) != 0 && field.value instanceof Number number) {
                    constants.putIfAbsent(field.name, number.doubleValue());
                }
            }
        }
        assumptions.stream().flatMap(AssumedRanges::conjuncts).forEach(this::add);
    }

    /** The names that have only one value. */
    Map<String, Double> fixed() {
        Map<String, Double> values = new LinkedHashMap<>();
        ranges.forEach((name, range) -> {
            if (range.hasLowerBound() && range.equals(Range.singleton(range.lowerEndpoint()))) {
                values.put(name, range.lowerEndpoint());
            }
        });
        return values;
    }

    /** A plain value that is allowed, for the variable that has these names. */
    double anyValue(String name, String alias) {
        Range<Double> range = narrower(ranges.getOrDefault(name, Range.all()), ranges.getOrDefault(alias, Range.all()));
        double lo = range.hasLowerBound() ? range.lowerEndpoint() : Double.NEGATIVE_INFINITY;
        double hi = range.hasUpperBound() ? range.upperEndpoint() : Double.POSITIVE_INFINITY;
        return DoubleStream.of(0, lo, hi, lo + 1, hi - 1, lo / 2 + hi / 2)
                .filter(value -> Double.isFinite(value) && range.contains(value))
                .findFirst()
                .orElse(0);
    }

    private static Stream<Assumption> conjuncts(String text) {
        try {
            return Assumption.parse(text).conjuncts().stream();
        } catch (ExpressionException reportedByTheFrontend) {
            return Stream.empty();
        }
    }

    private void add(Assumption conjunct) {
        List<String> free = conjunct.names().stream()
                .map(Name::text)
                .filter(name -> !constants.containsKey(name))
                .distinct()
                .toList();
        if (free.size() == 1) {
            // The name's type isn't known here, so it is tried as a number and then as a boolean.
            limits(conjunct, new Binding.Variable(0, NumberType.DOUBLE))
                    .or(() -> limits(conjunct, new Binding.Flag(0)))
                    .orElse(List.of())
                    .stream()
                    .filter(limit -> limit.excess().degree() == 1)
                    .forEach(limit -> ranges.merge(free.get(0), solve(limit), AssumedRanges::narrower));
        }
    }

    private Optional<List<Inequality>> limits(Assumption conjunct, Binding free) {
        try {
            return Optional.of(conjunct.bind(new OneName(free, constants)).conjuncts());
        } catch (ExpressionException otherType) {
            return Optional.empty();
        }
    }

    private static Range<Double> solve(Inequality limit) {
        Rational slope = limit.excess().linearCoefficient(0);
        double end = limit.excess().constantTerm().negate().dividedBy(slope).approximate();
        BoundType type = limit.strict() ? BoundType.OPEN : BoundType.CLOSED;
        return slope.signum() > 0 ? Range.upTo(end, type) : Range.downTo(end, type);
    }

    private static Range<Double> narrower(Range<Double> first, Range<Double> second) {
        return first.isConnected(second) ? first.intersection(second) : first;
    }

    /** Every name but the constants means the one variable. */
    private record OneName(Binding free, Map<String, Double> constants) implements Scope {
        @Override
        public Optional<Binding> lookup(Name name) {
            Double value = constants.get(name.text());
            return Optional.of(value == null ? free : new Binding.Constant(value));
        }

        @Override
        public List<String> names() {
            return List.of();
        }
    }
}
