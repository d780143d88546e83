package dev.polyinv.frontend.concrete;

import dev.polyinv.frontend.code.Field;
import org.jspecify.annotations.Nullable;

/** Where a number came from. The result of an operation inherits the taint of greater weight. */
public sealed interface Taint {
    int weight();

    /**
     * A caller's argument, or a number that is computed from it.
     *
     * @param source the caller's name for the parameter
     * @param derived the taint of what is computed from it; null if this is that taint
     */
    record Passed(Object source, int weight, @Nullable Passed derived) implements Taint {
        /** The weight of what configures an object. */
        public static final int SETTING = 1;

        public static final int ARGUMENT = 3;

        /** The weight of a sample or a measurement. */
        public static final int SIGNAL = 4;

        public static Passed of(Object source, int weight) {
            return new Passed(source, weight, new Passed(source, weight, null));
        }

        /** Whether the number is still the one that was passed, but for its sign and its type. */
        public boolean isIntact() {
            return derived != null;
        }
    }

    /** A number from a field that changes, or one that is computed from it and from settings. */
    record Stored(Field field) implements Taint {
        @Override
        public int weight() {
            return Passed.SETTING + 1;
        }
    }

    /** Whether a number depends on what a caller has fed the object, as opposed to its settings. */
    static boolean isFed(@Nullable Object taint) {
        return taint instanceof Passed passed && passed.weight() > Passed.SETTING;
    }

    /**
     * A number from a cell that is under suspicion of growing without end.
     *
     * @param sums how often it has swamped a signal that it was added to, or has scaled one
     */
    record Grown(int sums) implements Taint {
        @Override
        public int weight() {
            return 10;
        }
    }

    /**
     * A number that would be another had nothing wrapped around.
     *
     * @param exact what it would be
     * @param left an operand of the operation that wrapped
     */
    record Wrapped(DecodedInstruction site, double left, double right, double exact, Stage stage) implements Taint {
        /** What has become of the number since. */
        public enum Stage {
            FRESH,
            USED,
            /** It is the negative result of a {@code %}. */
            REMAINDER
        }

        @Override
        public int weight() {
            return 20;
        }

        Wrapped then(double value, Stage next) {
            return new Wrapped(site, left, right, value, next);
        }
    }

    /** NaN or an infinity that goes back to an operation on these finite operands. A function of one has it twice. */
    record NonFinite(
            DecodedInstruction site,
            double left,
            double right,
            @Nullable Taint ofLeft,
            @Nullable Taint ofRight) implements Taint {
        @Override
        public int weight() {
            return 30;
        }
    }
}
