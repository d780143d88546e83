package dev.polyinv.frontend.confirm;

import dev.polyinv.frontend.explore.Pace;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.property.Horizon;

/** The step that a concrete run is at, as its claim counts them. */
final class StepCounter {
    private final Pace pace;
    private final Horizon horizon;
    private long step;

    /** Whether the run is at a head, or has yet to arrive anywhere since it was. */
    private boolean isAtHead;

    StepCounter(Pace pace) {
        this.pace = pace;
        horizon = pace.horizon();
    }

    /** The run has come to the head of some loop. */
    void reach(Machine machine) {
        arrive(pace.isAtLoopHead(machine));
    }

    /** A call has ended. */
    void endCall() {
        arrive(false);
    }

    /** The run is between calls, and the next one is to start. */
    void rest() {
        isAtHead = pace.areCalls();
    }

    private void arrive(boolean head) {
        step += isAtHead ? 1 : 0;
        isAtHead = head;
    }

    boolean isInHorizon() {
        return horizon.contains(step);
    }

    boolean isLast() {
        return step == horizon.within();
    }

    boolean isEarly() {
        return step < horizon.after();
    }

    /** Whether all that follows is past the horizon. */
    boolean isOver() {
        return step > horizon.within() || (isAtHead && isLast());
    }

    /** How many more times a run may do what it has just done, unseen. The last step of the horizon must be seen. */
    long room(boolean isBetweenCalls) {
        if (isBetweenCalls && !pace.areCalls()) {
            return 0;
        }
        return isAtHead ? horizon.within() - step - 1 : Long.MAX_VALUE;
    }

    void jump(long repeats) {
        step += isAtHead ? repeats : 0;
    }
}
