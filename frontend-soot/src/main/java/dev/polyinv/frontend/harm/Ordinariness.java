package dev.polyinv.frontend.harm;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import dev.polyinv.frontend.Subject;
import dev.polyinv.frontend.code.Field;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.code.Program;
import dev.polyinv.frontend.harm.Operand.Amount;
import dev.polyinv.frontend.harm.Operand.Parameter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Knows the values of each parameter, and so how unusual a scenario is. */
final class Ordinariness {
    /** Pauses in nanoseconds between calls of an object that has a clock. Their oddness follows. The usual one is first. */
    static final ImmutableMap<Long, Integer> PAUSES = ImmutableMap.of(
            10_000_000L,
            0,
            0L,
            1,
            1_000_000_000L,
            1,
            Ordinariness.LONG_PAUSE,
            2,
            60_000_000_000L,
            2,
            3_600_000_000_000L,
            3,
            86_400_000_000_000L,
            4,
            2_592_000_000_000_000L,
            5);

    /** Longer than most windows and ticks. */
    static final long LONG_PAUSE = 6_000_000_000L;

    /** Each of these that the number of calls passes adds one. */
    private static final ImmutableList<Long> LENGTHS = ImmutableList.of(3L, 100L, 100_000L);

    private final Program program;
    private final Map<Parameter, ArgumentValues> values = new LinkedHashMap<>();
    boolean hasClock;

    Ordinariness(Program program) {
        this.program = program;
    }

    Amount typical(Parameter parameter, Type type) {
        List<String> constants = type.getSort() == Type.OBJECT
                ? constants(program, type).stream().map(Field::name).toList()
                : List.of();
        return new Amount(
                type,
                values.computeIfAbsent(parameter, key -> new ArgumentValues(key, type, constants)).typical,
                parameter);
    }

    static List<Field> constants(Program program, Type type) {
        return program.fieldsOf(type.getInternalName()).stream()
                .filter(field -> field.has(Opcodes.ACC_ENUM))
                .toList();
    }

    ArgumentValues of(Parameter parameter) {
        return requireNonNull(values.get(parameter));
    }

    ArgumentValues of(Amount amount) {
        return of(amount.parameter());
    }

    long usualPause() {
        return hasClock ? PAUSES.keySet().asList().get(0) : 0;
    }

    int oddness(Amount amount) {
        return of(amount).oddness(amount.value());
    }

    boolean isVouchedFor(Amount amount) {
        return of(amount).isVouchedFor(amount.value());
    }

    /** Each parameter counts once, by its oddest value. */
    int rank(Scenario scenario) {
        Map<Parameter, Integer> oddest = new HashMap<>();
        scenario.amounts().forEach(amount -> oddest.merge(amount.parameter(), oddness(amount), Math::max));
        int pauses = scenario.moves().stream()
                .mapToInt(move -> hasClock ? PAUSES.getOrDefault(move.pause(), 0) : 0)
                .max()
                .orElse(0);
        return oddest.values().stream().mapToInt(Integer::intValue).sum()
                + pauses
                + (int) LENGTHS.stream()
                        .filter(length -> scenario.calls() > length)
                        .count()
                + Math.max(0, scenario.methods().size() - 1);
    }

    /** For the parameters that are numbers, or arrays of them. A side that nothing checks ends where the values stop being ordinary. */
    List<ClassAudit.ArgumentRange> ranges() {
        List<ClassAudit.ArgumentRange> ranges = new ArrayList<>();
        values.forEach((parameter, known) -> {
            Method method = parameter.method();
            Type type = method.parameters().get(parameter.index()).type();
            boolean isArray = type.getSort() == Type.ARRAY;
            int sort = (isArray ? type.getElementType() : type).getSort();
            if (known.isProbed && sort > Type.BOOLEAN && sort < Type.ARRAY && known.role != Role.TIMESTAMP) {
                var ordinary = known.choices().stream()
                        .filter(choice -> choice.oddness() <= ArgumentValues.EDGE && known.isWithin(choice.value()))
                        .mapToDouble(Role.Choice::value)
                        .summaryStatistics();
                ranges.add(new ClassAudit.ArgumentRange(
                        new Subject.Method(method.owner(), method.name(), method.descriptor()),
                        parameter.index(),
                        known.name + (isArray ? "[]" : ""),
                        ordinary.getMin(),
                        ordinary.getMax()));
            }
        });
        return List.copyOf(ranges);
    }
}
