package dev.polyinv.frontend.symbolic;

import dev.polyinv.frontend.code.Loop;

/** Unrolls a loop for as long as constants decide whether it goes on, and it stays short. Other loops are cut. */
final class Unrolling {
    /** What has decided, in the current turn, that the loop goes on. */
    enum Evidence {
        NONE,
        CONSTANTS,
        COUNTER
    }

    /** The steps are the machine's symbolic steps when the current turn began. */
    record Progress(int turns, int symbolicTurns, int steps, Evidence evidence) {}

    private Unrolling() {}

    /** Starts a turn of a loop that is being unrolled, or learns that it must be cut. */
    static Progress turn(Machine machine, Loop loop, Lessons lessons) {
        Frame frame = machine.top();
        Progress last = loop.contains(frame.previous) ? frame.unrolled.get(loop.head()) : null;
        Progress next = last == null
                ? new Progress(0, 0, machine.symbolicSteps, Evidence.NONE)
                : new Progress(
                        last.turns + 1,
                        last.symbolicTurns + (machine.symbolicSteps > last.steps ? 1 : 0),
                        machine.symbolicSteps,
                        Evidence.NONE);
        if (last != null
                && (last.evidence == Evidence.NONE
                        || next.turns > Limits.CONSTANT_TURNS
                        || next.symbolicTurns > Math.max(Limits.SYMBOLIC_TURNS, machine.longestArray))) {
            lessons.cut.learn(frame.site());
            if (last.evidence == Evidence.COUNTER) {
                lessons.counted.learn(frame.site());
            }
            throw new Lessons.Restart();
        }
        frame.unrolled.put(loop.head(), next);
        return next;
    }

    /** The current statement is a jump that constants have decided. */
    static void noteConstantJump(Frame frame) {
        for (Loop loop : frame.code.loops()) {
            Progress now = frame.unrolled.get(loop.head());
            if (now != null && now.evidence != Evidence.COUNTER && loop.exits().contains(frame.position)) {
                Evidence evidence =
                        loop.counterExits().contains(frame.position) ? Evidence.COUNTER : Evidence.CONSTANTS;
                frame.unrolled.put(loop.head(), new Progress(now.turns, now.symbolicTurns, now.steps, evidence));
            }
        }
    }
}
