package dev.polyinv.certificate;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.transition.Detail;
import java.util.List;

/**
 * From step {@code first} to {@code last}, the states of a nearly linear loop stay in a box. The powers of its linear
 * part then bound each variable and each form, step by step.
 *
 * @param location the loop, which each of its turns comes straight back to
 * @param last {@link Long#MAX_VALUE} for all later steps
 * @param box a variable with a bounded side is tracked
 * @param forms linear in the tracked variables
 * @param stride how many steps are taken one by one. Later ones are taken so many at a time
 * @param cut a step at which a span is to begin
 */
public record PowerFact(
        Detail detail, int location, long first, long last, Box box, List<Polynomial> forms, int stride, long cut)
        implements TimedFact {
    public PowerFact {
        forms = List.copyOf(forms);
    }
}
