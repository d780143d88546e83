package dev.polyinv.analyzer;

import com.google.common.collect.ImmutableMap;
import dev.polyinv.engine.simulate.Counterexample;
import dev.polyinv.frontend.value.Spot;
import dev.polyinv.polynomial.Interval;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;

/** The answer for one property. It holds no model and no certificate, so that a large report stays small in memory. */
public sealed interface Outcome {
    Status status();

    /**
     * The exact checker accepted a certificate.
     *
     * @param bound present if the property asks for one
     * @param ranges the proved range of each variable, by name
     * @param templates the proved range of each template, by its text; the entire line where none was proved
     * @param reused whether the certificate was a stored one
     * @param contributions for a rounding error, the lines that it comes from, the largest first
     */
    record Proved(
            OptionalDouble bound,
            Map<String, Interval> ranges,
            Map<String, Interval> templates,
            String prover,
            OptionalInt degree,
            String invariant,
            boolean reused,
            List<Contribution> contributions)
            implements Outcome {
        public Proved {
            ranges = ImmutableMap.copyOf(ranges);
            templates = ImmutableMap.copyOf(templates);
            contributions = List.copyOf(contributions);
        }

        public Proved(
                OptionalDouble bound,
                Map<String, Interval> ranges,
                Map<String, Interval> templates,
                String prover,
                OptionalInt degree,
                String invariant,
                boolean reused) {
            this(bound, ranges, templates, prover, degree, invariant, reused, List.of());
        }

        @Override
        public Status status() {
            return Status.PROVED;
        }
    }

    /** The share of a rounding error's bound that the operations of one source line make up. The shares add up to 1. */
    record Contribution(int line, double share) {}

    /**
     * A concrete run breaks the property.
     *
     * @param counterexample the run with each value as a double. Its indices are -1 if it was found with no system
     * @param run the same with exact longs
     * @param replay the lines of a JUnit test that repeats the run, and fails
     * @param hazard where the run ends, if the claim is one of safety
     */
    record Violated(Counterexample counterexample, ExactRun run, List<String> replay, Optional<Spot> hazard)
            implements Outcome {
        public Violated {
            replay = List.copyOf(replay);
        }

        public Violated(Counterexample counterexample, ExactRun run, List<String> replay) {
            this(counterexample, run, replay, Optional.empty());
        }

        public Violated(Counterexample counterexample, List<String> replay) {
            this(counterexample, ExactRun.of(counterexample, Set.of()), replay);
        }

        @Override
        public Status status() {
            return Status.VIOLATED;
        }
    }

    /**
     * The property is unknown, unsupported or invalid.
     *
     * @param reason the cause and its remedy
     * @param estimate a solver's value that the checker didn't accept
     * @param open what isn't ruled out, if the claim is one of safety
     */
    record Undecided(Status status, String reason, OptionalDouble estimate, List<Spot> open) implements Outcome {
        public Undecided {
            open = List.copyOf(open);
            if (status == Status.PROVED || status == Status.VIOLATED) {
                throw new IllegalArgumentException(status + " is a decision");
            }
        }

        public Undecided(Status status, String reason, OptionalDouble estimate) {
            this(status, reason, estimate, List.of());
        }

        Undecided(Status status, String reason) {
            this(status, reason, OptionalDouble.empty());
        }
    }

    /** The analyzer itself failed on this property, which therefore is unknown. */
    record Crashed(Throwable cause) implements Outcome {
        @Override
        public Status status() {
            return Status.UNKNOWN;
        }

        public String reason() {
            if (cause instanceof OutOfMemoryError) {
                return "internal error: out of memory. Give Java more, as with -Xmx8g, or lower --max-degree.";
            }
            if (cause instanceof StackOverflowError) {
                return "internal error: the stack overflowed. Give Java more, as with -Xss64m.";
            }
            return "internal error: " + cause + ". This is a fault in polyinv; --verbose shows where.";
        }
    }
}
