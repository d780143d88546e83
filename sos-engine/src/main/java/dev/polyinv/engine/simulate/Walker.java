package dev.polyinv.engine.simulate;

import dev.polyinv.model.Branch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run in progress. */
final class Walker {
    final double[] state;
    private final CompiledSystem machine;
    private final boolean realOnly;
    private int location = Branch.ENTRY;
    private long steps = -1;
    private long dwell;
    private long ticks;

    /** Walks only on runs that the code can really take, if {@code realOnly}, and otherwise on all of the system's. */
    Walker(CompiledSystem machine, boolean realOnly) {
        this.machine = machine;
        this.realOnly = realOnly;
        this.state = new double[machine.dimension()];
    }

    Walker copy() {
        Walker copy = new Walker(machine, realOnly);
        copy.resume(this);
        return copy;
    }

    /** Goes on from where another run is. */
    void resume(Walker other) {
        System.arraycopy(other.state, 0, state, 0, state.length);
        location = other.location;
        steps = other.steps;
        dwell = other.dwell;
        ticks = other.ticks;
    }

    int location() {
        return location;
    }

    /** The steps since the entry branch. */
    long steps() {
        return steps;
    }

    /** The step as the property counts them. */
    long ticks() {
        return ticks;
    }

    boolean isInHorizon() {
        return machine.timing.horizon().contains(ticks);
    }

    private boolean isAtHead() {
        return location != Branch.ENTRY && machine.heads[location];
    }

    void restart() {
        ticks = 0;
        location = Branch.ENTRY;
        steps = -1;
        dwell = 0;
    }

    /** Whether the run may take this branch now, if its tests pass. Any entry branch may start a new run. */
    boolean mayTake(Routine routine) {
        boolean entry = routine.branch.isEntry();
        return (entry || routine.branch.from() == location) && (!realOnly || routine.isRealAfter(entry ? 0 : dwell));
    }

    /** Makes the move that is nearest to the wanted one, and gives it, or null where the run ends. */
    @Nullable
    Move step(Move wanted) {
        Move move = isAtHead() && ticks >= machine.timing.horizon().within() ? null : resolve(wanted);
        if (move != null) {
            move.routine.copyResults(state);
            arriveBy(move.routine);
        }
        return move;
    }

    /** Counts a step along this routine, whose results the caller has put in the state. */
    void arriveBy(Routine routine) {
        if (routine.branch.isEntry()) {
            restart();
        }
        ticks += isAtHead() ? 1 : 0;
        dwell = routine.branch.to() == location ? dwell + 1 : 0;
        location = routine.branch.to();
        steps++;
    }

    /** The possible move that is nearest to the wanted one. Its routine has just run. */
    @Nullable
    Move resolve(Move wanted) {
        if (wanted.routine.branch.isEntry() != (location == Branch.ENTRY)) {
            return null;
        }
        if (mayTake(wanted.routine) && wanted.routine.passes(state, wanted.inputs)) {
            return wanted;
        }
        Move move = fallBack(wanted, true);
        return move != null ? move : fallBack(wanted, false);
    }

    /** The first of these moves that can be made just as it is. */
    @Nullable
    Move firstPossible(List<Move> moves) {
        for (Move move : moves) {
            if (mayTake(move.routine) && move.routine.passes(state, move.inputs)) {
                return move;
            }
        }
        return null;
    }

    /** Another branch with the same inputs, or else any branch with other inputs. */
    private @Nullable Move fallBack(Move wanted, boolean sameIntent) {
        List<Routine> routines = machine.from(location);
        for (int i = 0; i < routines.size(); i++) {
            Routine routine = routines.get(i);
            if (routine != wanted.routine
                    && machine.sameIntent(routine, wanted.routine) == sameIntent
                    && mayTake(routine)
                    && routine.passes(state, wanted.inputs)) {
                return new Move(routine, wanted.inputs);
            }
        }
        Move move = sameIntent ? steer(wanted.routine, wanted.inputs) : null;
        for (int i = 0; i < routines.size() && move == null; i++) {
            Routine routine = routines.get(i);
            if (routine != wanted.routine && machine.sameIntent(routine, wanted.routine) == sameIntent) {
                move = steer(routine, wanted.inputs);
            }
        }
        return move;
    }

    /** A move along this very routine, which has then just run, with inputs near these. */
    @Nullable
    Move steer(Routine routine, double[] inputs) {
        if (!mayTake(routine)) {
            return null;
        }
        double[] steered = inputs.clone();
        return machine.steering(routine).enable(state, steered) ? new Move(routine, steered) : null;
    }
}
