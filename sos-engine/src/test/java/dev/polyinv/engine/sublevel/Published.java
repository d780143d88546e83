package dev.polyinv.engine.sublevel;

import dev.polyinv.model.NumberType;

/** Systems from the paper of Adjé, Garoche and Magron on which the method rests. */
final class Published {
    private Published() {}

    static Loop running(NumberType type, String start) {
        return Loop.of(
                type,
                start,
                "x*x + y*y <= 1; x' = x*x + y*y*y; y' = x*x*x + y*y",
                "1 < x*x + y*y; x' = 0.5*x*x*x + 0.4*y*y; y' = -0.6*x*x + 0.3*y*y");
    }

    static Loop switched() {
        return switched("0.687");
    }

    /** The same, but for its first coefficient. */
    static Loop switched(String coefficient) {
        return Loop.of(
                "x -1 1, y -1 1",
                "y <= x; x' = " + coefficient + "*x + 0.558*y - 0.0001*x*y; y' = -0.292*x + 0.773*y",
                "x < y; x' = 0.369*x + 0.532*y - 0.0001*x*x; y' = -1.27*x + 0.12*y - 0.0001*x*y");
    }
}
