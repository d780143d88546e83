package dev.polyinv.positivity;

import dev.polyinv.work.Work;
import java.util.List;

/** Shows by bisection that a series is negative wherever no hypothesis is. */
final class Residual {
    /** Ten times what the published systems need at degree 8. */
    private static final int MAX_CELLS = 5000;

    /** A claim that is false somewhere fails at this depth, long before the cells run out. */
    private static final int MAX_DEPTH = 40;

    private final int dimension;
    private final Work work;
    private int cells;

    Residual(int dimension, Work work) {
        this.dimension = dimension;
        this.work = work;
    }

    boolean isNegative(Series residual, List<Series> hypotheses) {
        return isNegative(residual, hypotheses, 0);
    }

    private boolean isNegative(Series residual, List<Series> hypotheses, int depth) {
        if (residual.isNegative(dimension)) {
            return true;
        }
        if (dimension == 0 || depth == MAX_DEPTH || ++cells > MAX_CELLS || work.isExhausted()) {
            return false;
        }
        // Each half of each series turns a term into a few.
        work.spend(6
                * Series.STEP
                * (residual.size() + hypotheses.stream().mapToInt(Series::size).sum()));
        int cut = mostInfluential(residual);
        return isNegativeOnHalf(residual, hypotheses, cut, -1, depth)
                && isNegativeOnHalf(residual, hypotheses, cut, 1, depth);
    }

    private boolean isNegativeOnHalf(Series residual, List<Series> hypotheses, int cut, int side, int depth) {
        List<Series> halves = hypotheses.stream().map(h -> h.half(cut, side)).toList();
        return halves.stream().anyMatch(h -> h.isNegative(dimension))
                || isNegative(residual.half(cut, side), halves, depth + 1);
    }

    private int mostInfluential(Series residual) {
        double[] influence = residual.influence(dimension);
        int best = 0;
        for (int k = 1; k < dimension; k++) {
            best = influence[k] > influence[best] ? k : best;
        }
        return best;
    }
}
