package dev.polyinv.analyzer;

import static com.google.common.collect.ImmutableMap.toImmutableMap;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.frontend.BytecodeWitness;
import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.harm.Operand.Invocation;
import dev.polyinv.frontend.harm.Scenario;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.NumberType;
import dev.polyinv.model.Pps;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/**
 * A counterexample as reports give it. Each {@code long} is a {@link Long}, and so is exact. Other numbers are doubles.
 *
 * @param start what the run starts with, by name
 * @param state the last state, by name
 */
public record ExactRun(Map<String, Number> start, List<Stretch> inputs, long steps, Map<String, Number> state) {
    /**
     * Steps in a row that have the same inputs.
     *
     * @param call the method that each calls, or empty
     */
    public record Stretch(String call, Map<String, Number> values, long repeat) {}

    /** The index of a location or a branch, in a run that was found with no system. */
    private static final int NONE = -1;

    static ExactRun of(Counterexample run, Pps system) {
        Set<String> longs = Stream.concat(
                        system.variables().stream()
                                .filter(each -> each.type() == NumberType.LONG)
                                .map(each -> each.name()),
                        system.branches().stream()
                                .flatMap(branch -> branch.inputs().stream())
                                .filter(input -> input.type() == NumberType.LONG)
                                .map(input -> input.name()))
                .collect(toSet());
        return of(run, longs);
    }

    static ExactRun of(Counterexample run, Set<String> longs) {
        Function<Map<String, Double>, Map<String, Number>> exactly = values -> values.entrySet().stream()
                .collect(toImmutableMap(
                        Map.Entry::getKey,
                        each -> longs.contains(each.getKey()) && each.getValue() == Math.rint(each.getValue())
                                ? (Number) each.getValue().longValue()
                                : (Number) each.getValue()));
        return new ExactRun(
                exactly.apply(run.start()),
                run.inputs().stream()
                        .map(stretch -> new Stretch(stretch.call(), exactly.apply(stretch.values()), stretch.repeat()))
                        .toList(),
                run.steps(),
                exactly.apply(run.state()));
    }

    static ExactRun of(BytecodeWitness witness) {
        Map<String, Number> state = new LinkedHashMap<>();
        witness.breach().values().forEach(reading -> state.put(reading.name(), number(reading.value())));
        return new ExactRun(
                values(witness.steps().get(0)),
                witness.steps().stream()
                        .skip(1)
                        .map(step ->
                                new Stretch(step.call().map(Method::label).orElse(""), values(step), step.repeat()))
                        .toList(),
                witness.length(),
                ImmutableMap.copyOf(state));
    }

    /** Calls that take turns are one step, and the second use of a name in it ends in {@code #2}. */
    static ExactRun of(Scenario scenario) {
        return new ExactRun(
                values(scenario.maker().stream().toList()),
                scenario.stretches().stream()
                        .map(stretch -> {
                            List<Invocation> calls = stretch.moves().stream()
                                    .map(Scenario.Move::call)
                                    .toList();
                            return new Stretch(
                                    calls.stream()
                                            .map(call -> call.method().label())
                                            .distinct()
                                            .collect(joining(", ")),
                                    values(calls),
                                    stretch.times());
                        })
                        .toList(),
                scenario.stretches().stream().mapToLong(Scenario.Stretch::times).sum(),
                Map.of());
    }

    private static Map<String, Number> values(List<Invocation> calls) {
        Map<String, Number> values = new LinkedHashMap<>();
        Multiset<String> uses = HashMultiset.create();
        calls.stream()
                .flatMap(call -> call.amounts().stream())
                .filter(amount -> amount.type().getSort() != Type.OBJECT)
                .forEach(amount -> {
                    String name = amount.parameter().name();
                    int earlier = uses.add(name, 1);
                    values.put(
                            earlier == 0 ? name : name + "#" + (earlier + 1),
                            amount.type().getSort() == Type.LONG
                                    ? (Number) (long) amount.value()
                                    : (Number) amount.value());
                });
        return ImmutableMap.copyOf(values);
    }

    private static Map<String, Number> values(BytecodeWitness.Step step) {
        Map<String, Number> values = new LinkedHashMap<>();
        step.values().forEach(given -> values.put(given.name(), number(given.value())));
        return ImmutableMap.copyOf(values);
    }

    private static Number number(Constant value) {
        return value.type() == NumberType.LONG ? (Number) value.whole() : (Number) value.value();
    }

    /** The same with the nearest doubles. */
    Counterexample rounded() {
        return new Counterexample(
                rounded(start),
                inputs.stream()
                        .map(stretch ->
                                new Counterexample.Stretch(stretch.call, rounded(stretch.values), stretch.repeat, NONE))
                        .toList(),
                steps,
                NONE,
                rounded(state),
                NONE);
    }

    private static Map<String, Double> rounded(Map<String, Number> values) {
        return ImmutableMap.copyOf(Maps.transformValues(values, Number::doubleValue));
    }
}
