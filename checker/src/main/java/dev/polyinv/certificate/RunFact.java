package dev.polyinv.certificate;

import dev.polyinv.polynomial.Polynomial;
import java.util.List;

/**
 * The system has few starts and one run from each, which is followed bit for bit until it repeats a state.
 *
 * @param last no run is followed past this step; {@link Long#MAX_VALUE} if there is none
 * @param cut a step at which a span is to begin
 * @param forms quantities whose ranges are wanted beside the variables'
 * @param work about how many instructions all runs together may take
 */
public record RunFact(long last, long cut, List<Polynomial> forms, long work) implements TimedFact {
    public RunFact {
        forms = List.copyOf(forms);
    }
}
