package dev.polyinv.check.polytope;

import com.google.common.primitives.Doubles;
import dev.polyinv.certificate.PolytopeFact.Face;
import dev.polyinv.check.cells.AffineForm;
import dev.polyinv.polynomial.Box;
import java.util.ArrayList;
import java.util.List;

/** The states x with normal · x ≤ limit. As a function it is the left side. Its identity is that of the object. */
public final class Halfspace implements StateFunction {
    final double[] normal;
    private final double limit;

    /** Whether the search has taken it out of its polytope. */
    boolean removed;

    public Halfspace(double[] normal, double limit) {
        this.normal = normal.clone();
        this.limit = limit;
    }

    /** The upper and then the lower end of each side, in turn. */
    public static List<Halfspace> sides(Box box) {
        List<Halfspace> sides = new ArrayList<>();
        for (int k = 0; k < box.dimension(); k++) {
            double[] normal = new double[box.dimension()];
            normal[k] = 1;
            sides.add(new Halfspace(normal, box.side(k).hi()));
            normal[k] = -1;
            sides.add(new Halfspace(normal, -box.side(k).lo()));
        }
        return sides;
    }

    public double limit() {
        return limit;
    }

    public Halfspace at(double otherLimit) {
        return new Halfspace(normal, otherLimit);
    }

    public Face face() {
        return new Face(Doubles.asList(normal), limit);
    }

    @Override
    public List<AffineForm> alternatives(List<AffineForm> state) {
        return List.of(on(state));
    }

    AffineForm on(List<AffineForm> state) {
        AffineForm sum = state.get(0).times(normal[0]);
        for (int k = 1; k < normal.length; k++) {
            sum = normal[k] == 0 ? sum : sum.plus(normal[k], state.get(k));
        }
        return sum;
    }

    /** About how far a point is outside. */
    public double excess(double[] point) {
        double sum = -limit;
        for (int k = 0; k < normal.length; k++) {
            sum += normal[k] * point[k];
        }
        return sum;
    }
}
