package dev.polyinv.frontend.confirm;

import com.google.common.collect.Sets;
import dev.polyinv.frontend.BytecodeWitness.Given;
import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Premise;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Terms;
import dev.polyinv.model.Enclosure;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.property.Condition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** What the assumptions say of single inputs, as far as concrete runs have met them. */
final class InputRanges {
    private static final Pattern INDEX = Pattern.compile("\\[\\d+]");

    private final Map<String, Enclosure> known = new HashMap<>();

    private final Set<Condition> met = Sets.newIdentityHashSet();

    boolean isFirstSightOf(Premise premise) {
        return met.add(premise.condition());
    }

    /** The name that an input shares with its other occurrences, and with the other elements of its array. */
    static String signal(String name) {
        String stem = Given.placeOf(name);
        return stem.indexOf('[') < 0 ? stem : INDEX.matcher(stem).replaceAll("[]");
    }

    Enclosure of(String key, Enclosure declared) {
        Enclosure learned = known.get(key);
        return learned == null
                ? declared
                : new Enclosure(
                        learned.range().intersect(declared.range()).orElse(declared.range()),
                        learned.mayBeNaN() && declared.mayBeNaN());
    }

    /**
     * False if the premise narrows nothing.
     *
     * @param keys those of the terms that are inputs
     */
    boolean learn(Premise premise, Map<Term, String> keys) {
        List<Term> variables = new ArrayList<>();
        for (Term term : premise.terms()) {
            variables.add(new Term.State("v" + variables.size(), term.type()));
        }
        Path path = new Path(new Terms());
        path.assume(new Premise(premise.condition(), variables));
        boolean isNew = false;
        for (int k = 0; k < variables.size(); k++) {
            String key = keys.get(premise.terms().get(k));
            if (key != null) {
                Enclosure before = of(key, Enclosure.any(variables.get(k).type()));
                Enclosure limit = path.ranges().of(variables.get(k));
                Optional<Interval> common = before.range().intersect(limit.range());
                Enclosure after = new Enclosure(common.orElse(before.range()), before.mayBeNaN() && limit.mayBeNaN());
                known.put(key, after);
                isNew |= !after.equals(before);
            }
        }
        return isNew;
    }
}
