package dev.polyinv.engine.simulate;

import java.util.Arrays;

/** One step's decisions: the branch to take if it can be taken, and a value for each input slot. It never changes. */
final class Move {
    final Routine routine;
    final double[] inputs;

    Move(Routine routine, double[] inputs) {
        this.routine = routine;
        this.inputs = inputs;
    }

    boolean sameAs(Move other) {
        return routine == other.routine && Arrays.equals(inputs, other.inputs);
    }

    /** The neighbour itself if it is the same move, which keeps long runs small. */
    Move sharedWith(Move neighbour) {
        return sameAs(neighbour) ? neighbour : this;
    }

    Move with(int slot, double value) {
        double[] changed = inputs.clone();
        changed[slot] = value;
        return new Move(routine, changed);
    }
}
