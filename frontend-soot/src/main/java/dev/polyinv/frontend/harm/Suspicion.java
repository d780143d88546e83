package dev.polyinv.frontend.harm;

import dev.polyinv.frontend.code.Method;
import dev.polyinv.frontend.concrete.DecodedInstruction;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Harm that one run has shown, and that has passed the rules against noise.
 *
 * @param scenario the calls that do the harm
 * @param sequel further calls, which show that it lasts or bring it to light
 * @param field the one that is harmed, or empty
 * @param penalty added to the rank, for signs that the code may mean it
 */
record Suspicion(
        Harm.Kind kind,
        DecodedInstruction site,
        String field,
        String message,
        Scenario scenario,
        List<Scenario.Stretch> sequel,
        Symptom symptom,
        int penalty) {
    String cause() {
        return cause(kind, site);
    }

    static String cause(Harm.Kind kind, DecodedInstruction site) {
        Method method = site.method.method;
        return method.owner().replace('/', '.') + "#" + method.label() + ": "
                + kind.name().toLowerCase(Locale.ROOT)
                + (kind == Harm.Kind.GROWTH ? "" : " at " + Idioms.operation(site));
    }

    /** The call that shows the symptom stays on its own. */
    Scenario whole() {
        Scenario all = scenario.with(
                Stream.concat(scenario.stretches().stream(), sequel.stream()).toList());
        if (symptom instanceof Symptom.BadState) {
            return all.folded();
        }
        return all.withoutLast().folded().then(all.last());
    }
}
