package dev.polyinv.check.polytope;

import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.polynomial.Directed;
import dev.polyinv.polynomial.Interval;
import java.util.List;

/**
 * A bound on a form over a polytope, by weak duality: f = (f - Σλg) + Σλg for any λ, and each g is in a known range.
 *
 * @param bound at least the form's value. Minus infinity only if no state is there
 * @param looseness about how much of the bound is due to linearization
 * @param slope about how the form changes with each variable, along the constraints that stop it
 * @param symbols about where the greatest value is
 */
@SuppressWarnings("ArrayRecordComponent") // It is made for each node of a search, and never compared.
record DualBound(double bound, double looseness, double[] slope, double[] symbols) {
    /** Symbol k of every form is variable k, whose own form is the k-th of the state. */
    static DualBound of(
            AffineForm objective,
            List<AffineForm> state,
            List<Halfspace> faces,
            List<AffineForm> constraints,
            DualSimplex guess) {
        AffineForm rest = guess.seemsEmpty() ? state.get(0).times(0) : objective;
        Interval moved = Interval.ZERO;
        for (int i = 0; i < constraints.size(); i++) {
            double lambda = -guess.constraintMultiplier(i);
            if (Double.isFinite(lambda) && lambda != 0) {
                rest = rest.plus(-lambda, constraints.get(i));
                moved = moved.plus(constraints.get(i).range().times(lambda));
            }
        }
        double looseness = rest.error();
        double[] slope = new double[state.size()];
        for (int k = 0; k < slope.length; k++) {
            slope[k] = state.get(k).term(k) > 0 ? rest.term(k) / state.get(k).term(k) : 0;
        }
        for (DualSimplex.Multiplier multiplier : guess.faceMultipliers()) {
            Halfspace face = faces.get(multiplier.row());
            double lambda = multiplier.value();
            if (Double.isFinite(lambda) && lambda > 0) {
                rest = rest.plus(-lambda, face.on(state));
                moved = moved.plus(Interval.point(face.limit()).times(lambda));
            }
        }
        double bound = Directed.addUp(rest.range().hi(), moved.hi());
        if (guess.seemsEmpty()) {
            // The bound is one on zero.
            return new DualBound(
                    bound < 0 ? Double.NEGATIVE_INFINITY : objective.range().hi(),
                    Double.POSITIVE_INFINITY,
                    slope,
                    guess.vertex());
        }
        return new DualBound(Math.min(bound, objective.range().hi()), looseness, slope, guess.vertex());
    }
}
