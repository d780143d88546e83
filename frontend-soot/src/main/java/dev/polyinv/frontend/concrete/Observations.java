package dev.polyinv.frontend.concrete;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the evaluator has seen during one run, beyond its values. */
public final class Observations {
    /** A test, or an operation that behaves otherwise once one operand has passed the other. */
    public record Guard(
            double left,
            double right,
            @Nullable Taint ofLeft,
            @Nullable Taint ofRight,
            boolean isModulus) {}

    /** More would only cost memory: a caller that finds the list full can't rely on it. */
    public static final int MAX_GUARDS = 50_000;

    /** Filled while it isn't null. */
    public @Nullable List<Guard> guards;

    /** Whether a test of a number that has wrapped goes the way that it would have gone without that. */
    public boolean followsExactValues;

    /** The first number that has wrapped and so turned a test the other way. */
    public Taint.@Nullable Wrapped misleading;

    /** Writes to objects that are older than the call from outside. */
    public long writes;

    public long nonFiniteWrites;

    /** Arithmetic on whole numbers outside the JDK. */
    public long operations;

    /** Arithmetic that is more than counting, indexing and hashing. */
    public long calculations;

    /** The field or the array whose writes are watched, and the latest instruction that has written it. */
    public @Nullable Instance watched;

    public int watchedCell;
    public @Nullable DecodedInstruction watchedWrite;

    /** The greatest count of a {@link Taint.Grown} that has been tested, stored or returned. */
    public int mostSums;

    /** Whether such a number has been the argument of a sine or a cosine. */
    public boolean isGrownAnAngle;

    /** Arguments that have been subtracted from an earlier one of the same parameter. */
    public final Set<Object> differenced = new HashSet<>();

    long negativeRemainder;

    void guard(double left, double right, @Nullable Object ofLeft, @Nullable Object ofRight, boolean isModulus) {
        use(ofLeft);
        use(ofRight);
        if (guards != null && guards.size() < MAX_GUARDS) {
            guards.add(new Guard(left, right, (Taint) ofLeft, (Taint) ofRight, isModulus));
        }
    }

    void use(@Nullable Object taint) {
        if (taint instanceof Taint.Grown grown) {
            mostSums = Math.max(mostSums, grown.sums());
        }
    }
}
