package dev.polyinv.engine;

import dev.polyinv.check.Proof;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;

/** The engine's answer for one property. */
public sealed interface Verdict {
    /**
     * The exact checker accepted a certificate.
     *
     * @param prover {@code sos}, {@code affine} or {@code cells}
     * @param degree the degree of the SOS invariant
     * @param invariant what was shown to hold, in the annotation language
     * @param templates the proved range of each template, which is the entire line where none was proved
     * @param seen absent if no simulation was asked for
     */
    record Proved(
            Proof proof,
            String prover,
            OptionalInt degree,
            String invariant,
            List<Interval> templates,
            Optional<Observation> seen,
            List<String> warnings)
            implements Verdict {
        /** Whether a longer search might tighten a bound or a range. */
        public boolean mayBeLoose() {
            return !templates.isEmpty()
                    || seen.filter(observation -> Task.gap(proof, observation) > Task.GOOD_ENOUGH)
                            .isPresent();
        }
    }

    record Violated(Counterexample counterexample, Observation seen) implements Verdict {}

    /**
     * Neither a proof nor a counterexample was found.
     *
     * @param reason the likeliest cause and its remedy, what was proved instead, and what was tried
     * @param estimate a solver's value that the checker didn't accept
     * @param shown the locations of the sites where the property does hold
     */
    record Unknown(String reason, OptionalDouble estimate, Observation seen, Set<Integer> shown) implements Verdict {
        public Unknown(String reason, OptionalDouble estimate, Observation seen) {
            this(reason, estimate, seen, Set.of());
        }
    }

    /** Some inputs have no range. The line is the first one's source line, or 0. */
    record Unsupported(String reason, int line) implements Verdict {}

    /** No value satisfies the assumptions. */
    record Invalid(String reason) implements Verdict {}
}
