package dev.polyinv.engine.cells;

import dev.polyinv.check.cells.Piece;
import dev.polyinv.polynomial.Box;
import dev.polyinv.polynomial.Interval;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Watches a trajectory over ever longer windows of steps, to tell when going on would bring nothing new. */
final class Motion {
    enum State {
        MOVING,
        /** It has shrunk, and has almost stopped. */
        RESTING,
        /** It goes round the same orbit. */
        CYCLING
    }

    private static final double WINDOW_GROWTH = 1.4;

    /** A piece whose centre stays within this radius is near enough to its fixed point to land. */
    private static final double REST = 0.04;

    /** Landing enlarges a piece, so it should first shrink to this share of what it was. */
    private static final double FADED = 0.25;

    /** A piece that shrinks by less than this share in a step will never shrink enough. */
    private static final double STAGNANT = 1e-6;

    /** Two windows show one orbit if their hulls differ by less than this share. */
    private static final double SAME_ORBIT = 0.002;

    private final SearchScale frame;
    private final double size;

    /** The origins that a contraction would forget: not those that set a parameter. */
    private final int[] fading;

    private final double firstMemory;
    private final double[] lo;
    private final double[] hi;
    private int window = 1;
    private int stepsInWindow;
    private double memory;
    private double lastMemory = Double.POSITIVE_INFINITY;
    private double lastTravel = -1;
    private Box lastHull;

    Motion(SearchScale frame, Piece first, double size) {
        this.frame = frame;
        this.size = size;
        this.fading = IntStream.range(0, first.symbols().origins())
                .filter(origin -> IntStream.range(0, frame.size())
                        .noneMatch(k -> frame.isParameter(k) && first.row(k).term(origin) != 0))
                .toArray();
        this.firstMemory = memory(first);
        this.lo = first.rows().stream().mapToDouble(row -> row.centre()).toArray();
        this.hi = lo.clone();
        this.lastHull = Box.entire(frame.size());
    }

    /** The length of the present window, which is at least a period once the trajectory is cycling. */
    int window() {
        return window;
    }

    State after(Piece piece) {
        for (int k = 0; k < lo.length; k++) {
            lo[k] = Math.min(lo[k], piece.row(k).centre());
            hi[k] = Math.max(hi[k], piece.row(k).centre());
        }
        memory = Math.max(memory, memory(piece));
        if (++stepsInWindow < window) {
            return State.MOVING;
        }
        Box hull = Box.of(lo.length, k -> new Interval(lo[k], hi[k]));
        double travel = frame.size(piece.location(), hull);
        State state = judge(hull, travel);
        lastHull = hull;
        lastTravel = travel;
        lastMemory = memory;
        memory = 0;
        stepsInWindow = 0;
        window = state == State.MOVING ? (int) Math.ceil(WINDOW_GROWTH * window) : window;
        Arrays.setAll(lo, k -> piece.row(k).centre());
        Arrays.setAll(hi, k -> lo[k]);
        return state;
    }

    private State judge(Box hull, double travel) {
        boolean forgotten =
                memory <= FADED * firstMemory || Math.abs(memory - lastMemory) <= STAGNANT * window * memory;
        if (forgotten && travel <= Math.max(size / 2, REST) && travel <= Math.max(lastTravel, STAGNANT)) {
            return State.RESTING;
        }
        double change = 0;
        for (int k = 0; k < lo.length; k++) {
            double shift = Math.max(
                    Math.abs(hull.side(k).lo() - lastHull.side(k).lo()),
                    Math.abs(hull.side(k).hi() - lastHull.side(k).hi()));
            change = Math.max(change, shift / frame.unit(k));
        }
        return (forgotten || travel > 2 * size) && change <= SAME_ORBIT * travel ? State.CYCLING : State.MOVING;
    }

    /** How much of the piece is still due to the cell that it came from. */
    private double memory(Piece piece) {
        double greatest = 0;
        for (int k = 0; k < frame.size(); k++) {
            double sum = 0;
            for (int origin : fading) {
                sum += Math.abs(piece.row(k).term(origin));
            }
            greatest = frame.matters(piece.location(), k) ? Math.max(greatest, sum / frame.unit(k)) : greatest;
        }
        return greatest;
    }
}
