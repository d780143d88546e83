package standard;

import static expect.Verdict.PROVED;

import dev.polyinv.Assume;
import dev.polyinv.Invariant;
import expect.Expect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** A bare invariant says which numbers it leaves out. */
final class CollectionsGivenUp {
    private CollectionsGivenUp() {}

    static final class Sorted {
        private final List<Double> seen = new ArrayList<>();
        private double level;

        @Assume("abs(x) <= 1")
        @Invariant
        @Expect(value = PROVED, warning = "The numbers in `Sorted.seen` are not covered")
        void add(double x) {
            level = 0.5 * level + x;
            seen.add(level);
            Collections.sort(seen);
        }
    }

    static final class NeverFollowed {
        private final Set<Float> seen = new TreeSet<>();
        private float level;

        @Assume("abs(x) <= 1")
        @Invariant
        @Expect(value = PROVED, warning = "The numbers in `NeverFollowed.seen` are not covered")
        void add(float x) {
            level = 0.5f * level + x;
            seen.add(level);
        }
    }
}
