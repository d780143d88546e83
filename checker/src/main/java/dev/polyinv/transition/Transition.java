package dev.polyinv.transition;

import dev.polyinv.model.Branch;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import dev.polyinv.polynomial.Polynomial;
import java.util.List;

/**
 * One case of a branch, in polynomials. Their variables are the system's state variables, under the same indices,
 * followed by the extras. The transition <em>covers</em> a step of a run if some values of the extras, together with the
 * state before the step, lie in the domain, make every hypothesis at least zero, and make each update true.
 *
 * <p>A polynomial here reads only variables whose side of the domain is bounded. A variable that is known to have one
 * value is usually replaced by it.
 *
 * @param hypotheses the guards, each widened by its own rounding error, the assumptions, and the extras' definitions
 * @param updates one for each state variable
 */
public record Transition(
        Branch branch, Box domain, List<Extra> extras, List<Polynomial> hypotheses, List<Update> updates) {

    /**
     * A variable besides the state.
     *
     * @param position the instruction of the branch that it comes from
     * @param input whether it is an input. If not, it stands for a value that has no polynomial, such as a square root
     */
    public record Extra(String name, int position, boolean input) {}

    /**
     * The new value lies in {@code range}, which is a side of a {@link Box}. If {@code error} is finite, the new value is
     * finite and within {@code error} of {@code value}.
     */
    public record Update(Polynomial value, double error, Interval range) {
        public boolean isFinite() {
            return Double.isFinite(error);
        }
    }

    public Transition {
        extras = List.copyOf(extras);
        hypotheses = List.copyOf(hypotheses);
        updates = List.copyOf(updates);
    }

    /** The number of state variables. */
    public int dimension() {
        return updates.size();
    }

    /** Holds the state after each step that this transition covers. */
    public Box image() {
        return Box.of(dimension(), k -> updates.get(k).range());
    }
}
