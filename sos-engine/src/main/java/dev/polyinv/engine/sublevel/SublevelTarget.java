package dev.polyinv.engine.sublevel;

import dev.polyinv.polynomial.Polynomial;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * A polynomial to be bounded from above at one location, wherever its guards are at least zero.
 *
 * @param level the bound to come near: what simulation reached, or 0 for a clause that must hold
 * @param unit the size of the polynomial's variation
 */
record SublevelTarget(int location, Polynomial value, List<Polynomial> guards, double level, double unit) {
    /** (value − level)/unit, which is of order one. */
    Polynomial excess() {
        return value.plus(-level).times(1 / unit);
    }

    Set<Integer> variables() {
        Set<Integer> variables = new TreeSet<>(value.variables());
        guards.forEach(guard -> variables.addAll(guard.variables()));
        return variables;
    }
}
