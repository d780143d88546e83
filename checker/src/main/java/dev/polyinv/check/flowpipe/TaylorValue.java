package dev.polyinv.check.flowpipe;

import dev.polyinv.model.Enclosure;
import dev.polyinv.polynomial.Interval;

/** A value of the program, which lies in the enclosure and which the model holds. If the model is finite, so is it. */
public record TaylorValue(Enclosure enclosure, TaylorModel model) {
    static TaylorValue of(Monomials monomials, Enclosure enclosure) {
        return new TaylorValue(enclosure, TaylorModel.of(monomials, enclosure.asSide()));
    }

    boolean isFinite() {
        return enclosure.isFinite() && model.isFinite();
    }

    /** As the side of a box. */
    public Interval range() {
        return enclosure.asSide();
    }

    TaylorValue with(TaylorModel other) {
        return new TaylorValue(enclosure, other);
    }
}
