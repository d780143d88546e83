package dev.polyinv.engine.cells;

import dev.polyinv.certificate.CellFact.Leg;
import dev.polyinv.check.cells.Piece;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What came of pushing one cell forward. */
final class Trajectory {
    /**
     * A piece that lands.
     *
     * @param cells the parts that it was last found to land in, which may have been cut since
     * @param hasty whether it landed only because the cells there were known to be safe
     */
    record Landing(Piece piece, List<Cell> cells, boolean hasty) {}

    /** A piece that passes a threshold's limit, or that is at a location without a domain if there is no threshold. */
    record Breach(Piece piece, @Nullable Threshold threshold, double reading) {}

    final List<Landing> landings = new ArrayList<>(1);

    /** The highest reading of each threshold. */
    final double[] peaks;

    /** For each coordinate of the cell, how large its share of the pieces was, summed over the steps. */
    final double[] strain;

    /** The same sum for the inputs of later steps. */
    double inputStrain;

    double greatestError;

    /** The size for new cells that it lands in. */
    double size;

    int steps = 1;

    /** Whether a guard divided the states of some piece. */
    boolean divided;

    @Nullable
    Breach breach;

    private final List<Leg> route = new ArrayList<>(1);
    private List<Integer> branches = List.of();
    private int stepsInLeg;

    Trajectory(int thresholds, int coordinates) {
        peaks = new double[thresholds];
        Arrays.fill(peaks, Double.NEGATIVE_INFINITY);
        strain = new double[coordinates];
    }

    /** The branches that were last pushed on. */
    List<Integer> branches() {
        return branches;
    }

    void follow(List<Integer> joined) {
        if (!joined.equals(branches)) {
            if (stepsInLeg > 0) {
                route.add(new Leg(branches, stepsInLeg));
            }
            branches = joined;
            stepsInLeg = 0;
        }
        stepsInLeg++;
        steps++;
    }

    List<Leg> route() {
        List<Leg> legs = new ArrayList<>(route);
        if (stepsInLeg > 0) {
            legs.add(new Leg(branches, stepsInLeg));
        }
        return legs;
    }
}
