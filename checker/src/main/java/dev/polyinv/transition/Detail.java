package dev.polyinv.transition;

import static com.google.common.base.Preconditions.checkArgument;

/**
 * How closely polynomials follow a branch. Any choice is sound; a finer one gives more or larger polynomials.
 *
 * @param order the highest degree of the polynomial that stands for {@code sin} or its kin. With 0, such a value is a
 *     variable of its own, known only by its range
 * @param cases how many transitions one branch may become, by splitting on {@code min}, {@code max}, {@code abs},
 *     {@code signum} and assumed disjunctions. One that isn't split is a variable of its own
 * @param exact whether to use the exact facts of rounding too, and to split on signs where they help
 * @param lifted whether to keep more of what isn't polynomial, in hypotheses that suit sums of squares: the rest of a
 *     straight fit is a variable in a sector, a reciprocal is exact, an extreme equals one of its operands, and the
 *     runs on which a quotient or a root may not be finite are a case of their own
 */
public record Detail(int order, int cases, boolean exact, boolean lifted) {
    public static final int MAX_ORDER = 12;
    public static final int MAX_CASES = 1024;

    /** Enough for a sine within 1e-4 over half a turn, and for three clamps in a row. */
    public static final Detail STANDARD = new Detail(5, 32);

    /** Library functions and clamps are known only by their ranges. */
    public static final Detail RANGES_ONLY = new Detail(0, 1);

    public Detail {
        checkArgument(order >= 0 && order <= MAX_ORDER, "the order must be from 0 to %s", MAX_ORDER);
        checkArgument(cases >= 1 && cases <= MAX_CASES, "the number of cases must be from 1 to %s", MAX_CASES);
    }

    public Detail(int order, int cases, boolean exact) {
        this(order, cases, exact, false);
    }

    /** Rounding is known only by its errors. */
    public Detail(int order, int cases) {
        this(order, cases, false);
    }
}
