package dev.polyinv.engine.simulate;

import dev.polyinv.model.NumberType;
import dev.polyinv.polynomial.Interval;
import java.util.SplittableRandom;

/** The finite values of a type that the search tries for an input. */
record InputRange(NumberType type, double lo, double hi) {
    /** A side as far out as this was given by the type, not by an assumption or a guard. */
    private static double openFrom(NumberType type) {
        return type.isWhole() ? type.range().hi() : type == NumberType.FLOAT ? 1e38 : 1e300;
    }

    /** The values in the enclosure, which is cut off at a moderate distance where it is open. */
    static InputRange within(Interval enclosure, NumberType type, double moderate) {
        boolean openBelow = enclosure.lo() <= -openFrom(type);
        boolean openAbove = enclosure.hi() >= openFrom(type);
        double lo = openBelow ? Math.min(0, enclosure.hi()) - moderate : enclosure.lo();
        double hi = openAbove ? Math.max(0, enclosure.lo()) + moderate : enclosure.hi();
        return new InputRange(type, type.cast(lo), type.cast(hi));
    }

    double width() {
        return hi - lo;
    }

    InputRange hull(InputRange other) {
        return new InputRange(type, Math.min(lo, other.lo), Math.max(hi, other.hi));
    }

    /** The nearest value in the range. */
    double fit(double value) {
        double inside = value > hi ? hi : value >= lo ? value : lo;
        return type.isWhole() ? Math.rint(inside) + 0.0 : type.cast(inside);
    }

    /** An end with this probability. Otherwise any value, with a liking for zero, where divisions fail. */
    double draw(SplittableRandom random, double endShare) {
        if (random.nextDouble() < endShare) {
            return random.nextBoolean() ? lo : hi;
        }
        return switch (random.nextInt(16)) {
            case 0 -> fit(0);
            case 1 -> fit(lo + width() / 2);
            default -> fit(lo + width() * random.nextDouble());
        };
    }
}
