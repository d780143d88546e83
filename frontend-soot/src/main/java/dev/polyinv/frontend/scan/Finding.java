package dev.polyinv.frontend.scan;

import dev.polyinv.frontend.Subject;
import java.util.List;

/** What a scan says of one numeric method. The subject's name is a selector for it. */
public sealed interface Finding {
    Subject subject();

    /**
     * A method that carries numbers from step to step. Names are as an annotation would write them.
     *
     * @param step whether it keeps its state in fields from call to call. If not, the state is that of its loop
     * @param tried whether the frontend has modelled it. If not, the names are read from its instructions
     * @param state the variables that change, which a bare {@code @Invariant} bounds
     * @param inputs the values that are fresh at each step, each of which needs a range
     * @param coefficients the variables that never change, each of which needs a range
     * @param starts the state variables whose first value is given from outside, each of which needs a range
     */
    record Candidate(
            Subject subject,
            boolean step,
            boolean tried,
            List<String> state,
            List<String> inputs,
            List<String> coefficients,
            List<String> starts)
            implements Finding {
        public Candidate {
            state = List.copyOf(state);
            inputs = List.copyOf(inputs);
            coefficients = List.copyOf(coefficients);
            starts = List.copyOf(starts);
        }
    }

    /**
     * A method that carries none, or that the frontend can't model.
     *
     * @param construct a short phrase, the same for every case of its kind
     */
    record Refused(Subject subject, String construct, String reason) implements Finding {}
}
