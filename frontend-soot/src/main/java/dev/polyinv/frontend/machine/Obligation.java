package dev.polyinv.frontend.machine;

import dev.polyinv.frontend.value.Path;
import dev.polyinv.frontend.value.Risk;
import dev.polyinv.frontend.value.Term;
import dev.polyinv.polynomial.Interval;
import java.util.List;

/**
 * A run that takes a path comes to none of some hazards if, at its end, a value is finite and in a range.
 *
 * @param risks the first is that of the last operation. The others are earlier ones, whose failure it would show
 */
public record Obligation(List<Risk> risks, Path path, Term value, Interval allowed) {}
