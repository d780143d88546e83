package dev.polyinv.engine.simulate;

import java.util.ArrayList;
import java.util.List;

/**
 * The decisions of an endless run: the entry move, then the steps, of which the last {@code period} repeat. The list may
 * still grow while the plan is in use, which changes none of the moves made so far.
 */
record InputSchedule(List<Move> moves, int period) {
    /** The last move repeats. */
    static InputSchedule of(List<Move> moves) {
        return new InputSchedule(moves, 1);
    }

    /** Move 0 is the entry. */
    Move move(long step) {
        int size = moves.size();
        if (step < size) {
            return moves.get((int) step);
        }
        return moves.get(period == 1 ? size - 1 : size - period + (int) ((step - size) % period));
    }

    /** The entry and the first steps, in a list of their own. */
    List<Move> unroll(long steps) {
        List<Move> unrolled = new ArrayList<>((int) steps + 1);
        for (long step = 0; step <= steps; step++) {
            unrolled.add(move(step));
        }
        return unrolled;
    }
}
