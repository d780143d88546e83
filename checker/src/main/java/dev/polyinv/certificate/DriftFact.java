package dev.polyinv.certificate;

import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import dev.polyinv.polynomial.Rational;
import dev.polyinv.transition.Detail;
import java.util.List;

/** Up to step {@code last}, each of some quantities moves by at most so much a step. */
public record DriftFact(Detail detail, long last, List<Drift> drifts) implements TimedFact {
    /**
     * At step n and at these locations, the value is finite and lies in {@code start} + n {@code rate}.
     *
     * @param rate it holds zero
     */
    public record Drift(Polynomial value, List<Integer> locations, Interval start, Interval rate) {
        public Drift {
            locations = List.copyOf(locations);
        }

        /** Holds the value at each step up to this one. */
        public Interval upTo(long step) {
            return start.plus(rate.times(Interval.around(Rational.of(step, 1))));
        }
    }

    public DriftFact {
        drifts = List.copyOf(drifts);
    }
}
