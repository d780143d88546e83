package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.concrete.Datum;
import dev.polyinv.frontend.concrete.Taint;
import dev.polyinv.frontend.harm.Operand.Parameter;
import dev.polyinv.frontend.harm.Role.Choice;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.objectweb.asm.Type;

/** The values that are tried for one parameter: those of its role, within what the code's own checks have shown. */
final class ArgumentValues {
    /** For a value that no caller would pass. */
    static final int ABSURD = 100;

    /** Of the end of a checked range, or of a value that the code tests for. */
    static final int EDGE = 2;

    /** Code that tests for more than this guards against overflow, and doesn't expect such a value. */
    private static final double LARGEST_TESTED = 1e6;

    final String name;
    final Role role;
    final Taint.Passed taint;
    private final Type type;
    private final boolean isSetting;
    private final Map<Double, Integer> oddness = new LinkedHashMap<>();
    private final Set<Double> tested = new HashSet<>();
    double typical;
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    boolean isProbed;

    /** Whether an end comes from the state or from another argument, and so holds only while that is typical. */
    boolean isRelative;

    /** Whether it is compared with another argument, as the start of a range is with its end. */
    boolean isPaired;

    /** @param constants the names of an enum's constants, or none */
    ArgumentValues(Parameter parameter, Type type, List<String> constants) {
        this.type = type;
        isSetting = parameter.isSetting();
        Method method = parameter.method();
        LocalVariable declared = method.parameters().get(parameter.index());
        name = declared.name();
        boolean isDuration = declared.type().getDescriptor().equals("Ljava/time/Duration;");
        // A setter's own name says more than that of its parameter.
        String meaning = isSetting
                        && !method.isConstructor()
                        && !method.isStatic()
                        && method.parameters().size() == 1
                ? method.name().replaceFirst("^(set|with)", "")
                : name;
        role = isDuration ? Role.DURATION : Role.of(meaning, type, isSetting);
        double scale = role == Role.DURATION && !isDuration ? 1e6 / Role.unit(meaning + name, type) : 1;
        taint = Taint.Passed.of(
                parameter,
                isSetting
                        ? Taint.Passed.SETTING
                        : role == Role.SIGNAL || role == Role.MAGNITUDE || role == Role.KEY
                                ? Taint.Passed.SIGNAL
                                : Taint.Passed.ARGUMENT);
        if (constants.contains("MILLISECONDS")) {
            offer(constants.indexOf("MILLISECONDS"), 0);
            offer(constants.indexOf("SECONDS"), 1);
        } else if (!constants.isEmpty()) {
            IntStream.range(0, constants.size()).forEach(ordinal -> offer(ordinal, Math.min(1, ordinal)));
        } else {
            // Parameters side by side mostly differ.
            if (role == Role.COEFFICIENT || role == Role.SIGNAL || role == Role.MAGNITUDE) {
                offer((5 + parameter.index() % 5) / 10.0, 0);
            }
            role.choices.stream()
                    .filter(choice -> !isSetting || role != Role.COUNT || choice.oddness() <= 2 * EDGE)
                    .filter(choice -> !isSetting || choice.value() != 0 || role == Role.POSITION || role == Role.SWITCH)
                    .forEach(choice ->
                            offer(choice.value() == 0 ? 0 : fitted(choice.value() * scale), choice.oddness()));
            if (type.getSort() == Type.SHORT && !isSetting) {
                List.of(Short.MAX_VALUE, Short.MIN_VALUE).forEach(end -> offer(end, EDGE));
            }
        }
        typical = oddness.keySet().iterator().next();
    }

    private double fitted(double value) {
        return Datum.isReal(type) ? value : Math.ceil(value);
    }

    private double largest() {
        return switch (type.getSort()) {
            case Type.BYTE -> Byte.MAX_VALUE;
            case Type.SHORT, Type.CHAR -> Short.MAX_VALUE + 1;
            case Type.INT -> Integer.MAX_VALUE - 2;
            default -> 4e15;
        };
    }

    boolean fits(double value) {
        return Math.abs(value) <= largest()
                && (type.getSort() != Type.SHORT || value <= Short.MAX_VALUE)
                && (type.getSort() != Type.CHAR || value >= 0);
    }

    /** As the parameter's type holds it. */
    double held(double value) {
        return type.getSort() == Type.FLOAT ? (float) value : Datum.isReal(type) ? value + 0.0 : Math.rint(value) + 0.0;
    }

    /** The nearest ordinary number on one side. */
    double beside(double value, int side) {
        return held(value + side * (Datum.isReal(type) ? (value == 0 ? 1 : Math.abs(value)) / 1000 : 1));
    }

    private void offer(double value, int cost) {
        if (fits(value)) {
            oddness.merge(held(value), cost, Math::min);
        }
    }

    /** A call with the typical value is refused, and one with this isn't. */
    void settleOn(double value) {
        typical = value;
        offer(value, 0);
    }

    /** The code compares the argument with this, and lets it through. */
    void noteTested(double value) {
        if (Math.abs(value) <= LARGEST_TESTED) {
            tested.add(value);
            offer(value, value == 0 && isSetting ? EDGE + 1 : EDGE);
        }
    }

    /** Once the checks are known: all that they let through between two ends is ordinary. */
    void complete() {
        DoubleStream.of(low, high).filter(Double::isFinite).forEach(end -> offer(end, EDGE));
        oddness.keySet().removeIf(value -> !isRelative && !isWithin(value));
        if (isBounded()) {
            oddness.replaceAll((value, cost) -> isWithin(value) ? Math.min(cost, EDGE) : cost);
            DoubleStream.of(0.1, 0.5, 0.75, 0.9).forEach(share -> offer(round(low + share * (high - low)), 1));
            DoubleStream.of(0, -1).filter(value -> low < value && value < high).forEach(value -> offer(value, 1));
        }
    }

    private double round(double value) {
        return Math.max(
                low,
                Math.min(high, new BigDecimal(value).round(new MathContext(2)).doubleValue()));
    }

    boolean isWithin(double value) {
        return low <= value && value <= high;
    }

    private boolean isBounded() {
        return Double.isFinite(low) && Double.isFinite(high);
    }

    /** Whether the code has looked at such a value, and not refused it. */
    boolean isVouchedFor(double value) {
        return role == Role.SWITCH
                || tested.contains(value)
                || value == low
                || (value > 0 ? Double.isFinite(high) : Double.isFinite(low));
    }

    int oddness(double value) {
        return oddness.getOrDefault(value, ABSURD);
    }

    List<Choice> choices() {
        return oddness.entrySet().stream()
                .map(each -> new Choice(each.getKey(), each.getValue()))
                .toList();
    }

    /** The less odd of two draws. */
    double draw(SplittableRandom random) {
        List<Double> values = List.copyOf(oddness.keySet());
        double first = values.get(random.nextInt(values.size()));
        return oddness(first) <= EDGE || random.nextBoolean() ? first : values.get(random.nextInt(values.size()));
    }
}
