package dev.polyinv.frontend.explore;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.polyinv.frontend.annotation.Assumption;
import dev.polyinv.frontend.annotation.Binding;
import dev.polyinv.frontend.code.LocalVariable;
import dev.polyinv.frontend.explore.Names.Found;
import dev.polyinv.frontend.machine.Environment;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.reason.Invalid;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Scalars;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.frontend.value.Value;
import dev.polyinv.language.Name;
import dev.polyinv.property.Condition;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.objectweb.asm.Type;

/** One part of an assumption, which holds at one time: at the start, on entry to a call, or when an input is read. */
final class Conjunct {
    /** The most combinations of elements that one conjunct is applied to. Past that it is left out, which is sound. */
    private static final int MAX_INSTANCES = 10_000;

    private final Assumption assumption;
    private final List<Name> names;

    /** Binding takes exact arithmetic, and an input is read on every path. */
    private final Map<List<Binding>, Condition> bound = new HashMap<>();

    private final Map<List<Type>, Condition> byTypes = new HashMap<>();
    private boolean needsValues;

    private Conjunct(Assumption assumption, List<Name> names) {
        this.assumption = assumption;
        this.names = names;
    }

    static List<Conjunct> parse(List<String> texts) {
        return texts.stream()
                .flatMap(text -> Invalid.unless(() -> Assumption.parse(text)).conjuncts().stream())
                .map(part -> {
                    Map<String, Name> distinct = new LinkedHashMap<>();
                    part.names().forEach(name -> distinct.putIfAbsent(name.text(), name));
                    return new Conjunct(part, List.copyOf(distinct.values()));
                })
                .toList();
    }

    /** All of the assumption that this is part of, as written. */
    String text() {
        return assumption.text();
    }

    List<Name> names() {
        return names;
    }

    boolean mentions(Predicate<String> root) {
        return names.stream().anyMatch(name -> root.test(Names.root(name)));
    }

    boolean namesAny(List<LocalVariable> variables) {
        return variables.stream().anyMatch(variable -> mentions(variable.names()::contains));
    }

    /** The two objects, if this is {@code a != b} and both are arrays or objects. Else it is empty. */
    List<Value.Ref> objectsApart(Names scope) {
        List<Value.Ref> objects = assumption.unequalNames().stream()
                .flatMap(name -> scope.object(name).stream())
                .toList();
        if (objects.size() == 2 && objects.get(0).equals(objects.get(1))) {
            throw new Invalid("the assumptions contradict each other, or the code: the two sides in `" + text()
                    + "` are one object.");
        }
        return objects.size() == 2 ? objects : List.of();
    }

    /** What a name means. If it means nothing, the assumption is invalid. */
    Names.Meaning meaning(Name name, Names scope) {
        Names.Meaning meaning = scope.meaning(name);
        if (meaning.fault().isPresent()) {
            Bindings bindings = new Bindings(scope::inScope);
            names.stream()
                    .filter(other -> !other.equals(name))
                    .forEach(other -> bindings.put(other.text(), new Binding.Constant(1)));
            bindings.putFault(name.text(), meaning.fault().get());
            Invalid.unless(() -> assumption.bind(bindings));
        }
        return meaning;
    }

    /** Assumes it of every combination of the values that its names stand for. */
    void apply(Machine machine, Function<Name, List<Found>> values) {
        List<List<Found>> choices = names.stream().map(values).toList();
        if (choices.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b) <= MAX_INSTANCES) {
            Lists.cartesianProduct(choices).forEach(instance -> apply(machine, instance));
        }
    }

    private void apply(Machine machine, List<Found> instance) {
        List<Term> terms = instance.stream()
                .map(found -> Scalars.term(found.value()).orElseThrow())
                .toList();
        if (machine.isConcrete()) {
            if (!machine.path.script().orElseThrow().admits(new Premise(reusableCondition(instance), terms))) {
                throw new Environment.Impossible();
            }
        } else if (!machine.path.assume(new Premise(symbolicCondition(machine, instance), terms))) {
            if (terms.stream().allMatch(term -> term instanceof Term.Input && machine.path.isUntested(term))) {
                throw new Invalid("the assumptions contradict each other: no value satisfies `" + assumption.text()
                        + "` and those before it.");
            }
            throw new Environment.Impossible();
        }
    }

    /** An exact run may have another value where this path has a constant, so the condition must show that it reads one. */
    private Condition symbolicCondition(Machine machine, List<Found> instance) {
        return machine.path.coversExactRuns() ? reusableCondition(instance) : condition(instance, true);
    }

    /** Binding each value anew would take most of a long run's time, so that is done only for a divisor or the like. */
    private Condition reusableCondition(List<Found> instance) {
        if (needsValues || Iterables.any(instance, Found::isLiteral)) {
            return boundOrWithValues(instance);
        }
        List<Type> types = Lists.transform(instance, Found::type);
        Condition known = byTypes.get(types);
        if (known == null) {
            known = boundOrWithValues(instance);
            byTypes.put(List.copyOf(types), known);
        }
        return known;
    }

    private Condition boundOrWithValues(List<Found> instance) {
        try {
            return condition(instance, needsValues);
        } catch (Invalid e) {
            needsValues = true;
            return condition(instance, true);
        }
    }

    /** Variable k of the condition is value k, unless that is known and is to be put in. */
    Condition condition(List<Found> instance, boolean putsInValues) {
        Bindings bindings = new Bindings(List::of);
        for (int k = 0; k < instance.size(); k++) {
            Found found = instance.get(k);
            Term term = Scalars.term(found.value()).orElseThrow();
            if ((putsInValues || found.isLiteral())
                    && term instanceof Constant constant
                    && Double.isFinite(constant.value())
                    && found.type().getSort() != Type.BOOLEAN) {
                bindings.putValue(names.get(k).text(), found.value(), found.isLiteral());
            } else {
                bindings.putVariable(names.get(k).text(), k, term.type(), found.type());
            }
        }
        List<Binding> key =
                names.stream().flatMap(name -> bindings.lookup(name).stream()).toList();
        Condition known = bound.get(key);
        if (known == null) {
            known = Invalid.unless(() -> assumption.bind(bindings));
            if (bound.size() < MAX_INSTANCES) {
                bound.put(key, known);
            }
        }
        return known;
    }
}
