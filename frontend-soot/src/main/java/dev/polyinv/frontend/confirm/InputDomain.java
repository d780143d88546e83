package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.value.Term;
import dev.polyinv.frontend.value.Term.Constant;
import dev.polyinv.model.Enclosure;
import dev.polyinv.model.NumberType;
import java.util.List;
import java.util.SplittableRandom;

/** The values that one input may take, with those among them at which faults gather. */
record InputDomain(NumberType type, Enclosure range) {
    /** How far an ordinary value goes on a side where nothing limits it. */
    private static final double MODERATE = 1000;

    /** A sum loses a term that is smaller by this power of two. */
    private static final int ABSORBED = 60;

    private double largest() {
        return type.isWhole() ? type.range().hi() : type.floor(Double.MAX_VALUE);
    }

    /** The least ordinary value. */
    double lo() {
        return range.range().lo() <= -largest()
                ? Math.min(0, range.range().hi()) - MODERATE
                : range.range().lo();
    }

    double hi() {
        return range.range().hi() >= largest()
                ? Math.max(0, range.range().lo()) + MODERATE
                : range.range().hi();
    }

    boolean isOpen() {
        return lo() != range.range().lo() || hi() != range.range().hi();
    }

    /** The nearest value that is allowed. NaN is kept. */
    Constant fit(double value) {
        double inside = Math.max(range.range().lo(), Math.min(range.range().hi(), value));
        return new Constant(type, type.cast(type.isWhole() ? Math.rint(inside) + 0.0 : inside));
    }

    /** NaN, an infinity, an end of the type or of the range, or a value of any size. */
    Constant extreme(SplittableRandom random) {
        double sign = random.nextBoolean() ? 1 : -1;
        return switch (random.nextInt(6)) {
            case 0 -> fit(range.mayBeNaN() ? Double.NaN : 0);
            case 1 -> fit(sign * Double.POSITIVE_INFINITY);
            case 2 -> fit(sign * largest());
            case 3 -> beside(fit(sign * largest()), random);
            case 4 -> beside(fit(sign * Math.scalb(1.0, random.nextInt(Long.SIZE))), random);
            default -> fit(sign * StrictMath.pow(largest(), random.nextDouble()));
        };
    }

    /** Zero and what is next to it, a number of the code, any order of magnitude, or any ordinary value. */
    Constant inner(SplittableRandom random, List<Double> literals) {
        double share = random.nextDouble();
        double end = hi() <= 0 || (lo() < 0 && random.nextBoolean()) ? lo() : hi();
        return switch (random.nextInt(10)) {
            case 0, 1 -> fit(0);
            case 2 -> fit(random.nextInt(-1, 3));
            case 3, 4 -> fit(Math.copySign(StrictMath.expm1(share * StrictMath.log1p(Math.abs(end))), end));
            case 5 ->
                beside(
                        fit(literals.isEmpty() || share < 0.25 ? end : literals.get(random.nextInt(literals.size()))),
                        random);
            case 6 ->
                type.isWhole()
                        ? beside(
                                fit(Math.copySign(Math.scalb(1.0, (int) (share * Math.getExponent(end))), end)), random)
                        : random.nextInt(4) == 0
                                ? beside(fit(Math.copySign(0, end)), random)
                                : fit(Math.scalb(end, -random.nextInt(2 * ABSORBED)));
            default -> fit((1 - share) * lo() + share * hi());
        };
    }

    /** The value, or the next of its type on one side. A long is exact, even where no double is. */
    private Constant beside(Constant value, SplittableRandom random) {
        int side = random.nextInt(-1, 2);
        if (type.isWhole()) {
            Constant next = Term.whole(type, value.whole() + side);
            return range.range().contains(next.enclosure().range()) ? next : value;
        }
        return side == 0
                ? value
                : fit(side > 0 ? type.ceiling(Math.nextUp(value.value())) : type.floor(Math.nextDown(value.value())));
    }
}
