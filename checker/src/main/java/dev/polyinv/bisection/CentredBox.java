package dev.polyinv.bisection;

import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;

/** A bounded box, each point of which is {@code centre} plus a point of {@code steps}. */
record CentredBox(Box box, Box centre, Box steps) {
    static CentredBox of(Box box) {
        return new CentredBox(
                box,
                Box.of(box.dimension(), k -> Interval.point(box.side(k).midpoint())),
                Box.of(box.dimension(), k -> Interval.symmetric(box.side(k).radius())));
    }

    int dimension() {
        return box.dimension();
    }

    double radius(int variable) {
        return steps.side(variable).hi();
    }
}
