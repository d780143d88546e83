package dev.polyinv.check.affine;

import static dev.polyinv.polynomial.Directed.addUp;
import static dev.polyinv.polynomial.Directed.multiplyUp;

import dev.polyinv.polynomial.Interval;
import java.util.List;

/** The vectors c + Σ tⱼ gⱼ + e with |tⱼ| <= 1 and |eₖ| <= rₖ. */
final class Zonotope {
    /** Twice the relative error of one operation, which leaves room for all terms of higher order. */
    static final double ROUNDOFF = 0x1p-52;

    private final double[] centre;
    private final double[][] generators;
    private final double[] radii;
    private final double floor;

    /**
     * {@link #along} works in plain doubles. No term there passes through more operations than there are coordinates and
     * generators, and two more, so its error is at most |v| times a constant vector, which is added to the radii here.
     *
     * @param floor added to the radius of every result
     */
    Zonotope(List<Interval> box, List<double[]> generators, double floor) {
        this.centre = box.stream()
                .mapToDouble(side -> side.isBounded() ? side.midpoint() : 0)
                .toArray();
        this.generators = generators.toArray(double[][]::new);
        this.radii = new double[centre.length];
        // The least normal number exceeds all that underflow can lose.
        this.floor = addUp(floor, Double.MIN_NORMAL);
        double roundoff = (centre.length + generators.size() + 2) * ROUNDOFF;
        for (int k = 0; k < radii.length; k++) {
            double size = addUp(Math.abs(centre[k]), box.get(k).radius());
            for (double[] generator : generators) {
                size = addUp(size, Math.abs(generator[k]));
            }
            radii[k] = addUp(box.get(k).radius(), multiplyUp(roundoff, size));
        }
    }

    /** Holds v · x for each of the vectors x. */
    Interval along(double[] v) {
        double middle = 0;
        double radius = 0;
        for (int k = 0; k < v.length; k++) {
            if (v[k] != 0) {
                middle += v[k] * centre[k];
                radius += Math.abs(v[k]) * radii[k];
            }
        }
        for (double[] generator : generators) {
            double product = 0;
            for (int k = 0; k < v.length; k++) {
                product += v[k] * generator[k];
            }
            radius += Math.abs(product);
        }
        radius = addUp(radius, floor);
        return Double.isFinite(middle) && Double.isFinite(radius)
                ? new Interval(-addUp(radius, -middle), addUp(middle, radius))
                : Interval.ENTIRE;
    }
}
