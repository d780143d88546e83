package dev.polyinv.engine.sublevel;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.polyinv.check.sublevel.NoisyTransition;
import dev.polyinv.polynomial.Polynomial;
import java.util.List;
import java.util.function.IntFunction;

/** A polynomial in some state variables, whose coefficients are linear in a program's unknowns. */
sealed interface Unknown permits Shape, Conserved {
    List<Integer> variables();

    /** Adds a multiple of this polynomial, at the given arguments, and returns the requirement. */
    Nonnegativity addTo(Nonnegativity requirement, double weight, IntFunction<Polynomial> argument);

    /** Whether the step, but for its errors, leaves the polynomial's value as it is, whatever the unknowns are. */
    boolean isKeptBy(NoisyTransition step);

    /** The exact polynomial that these values of the unknowns give. */
    Polynomial polynomial(ImmutableDoubleArray unknowns);
}
