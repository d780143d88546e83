package dev.polyinv.frontend.interpret;

import com.google.common.collect.Comparators;
import dev.polyinv.frontend.code.Loop;
import dev.polyinv.frontend.effects.Usage;
import dev.polyinv.frontend.machine.Frame;
import dev.polyinv.frontend.machine.Frame.Evidence;
import dev.polyinv.frontend.machine.Frame.Turn;
import dev.polyinv.frontend.machine.Machine;
import dev.polyinv.frontend.machine.Precision;
import dev.polyinv.frontend.machine.Workspace;
import dev.polyinv.frontend.reason.Limits;
import dev.polyinv.frontend.value.Origin;

/** Unrolls a loop for as long as constants decide whether it goes on, and it stays short. Other loops are cut. */
final class LoopUnrolling {

    private LoopUnrolling() {}

    /** Starts a turn of a loop that is being unrolled, or learns that it must be cut. */
    static Turn turn(Machine machine, Loop loop, Workspace workspace) {
        Precision precision = workspace.precision();
        Frame frame = machine.top();
        boolean cutsEarly = workspace.merging().cutsShortLoops()
                && frame.code.loops().stream().noneMatch(other -> !other.equals(loop) && other.contains(loop.head()));
        Turn last = loop.contains(frame.previous) ? frame.unrolled.get(loop.head()) : null;
        Turn next = last == null
                ? new Turn(0, 0, machine.symbolicSteps, Evidence.NONE)
                : new Turn(
                        last.turns() + 1,
                        last.symbolicTurns() + (machine.symbolicSteps > last.steps() ? 1 : 0),
                        machine.symbolicSteps,
                        Evidence.NONE);
        if (last != null
                && (last.evidence() == Evidence.NONE
                        || last.evidence() == Evidence.DATA
                        || next.turns() > Limits.CONSTANT_TURNS
                        || next.symbolicTurns()
                                > Math.max(cutsEarly ? 1 : Limits.SYMBOLIC_TURNS, machine.longestArray))) {
            precision.cut.learn(frame.site());
            if (last.evidence() == Evidence.COUNTER) {
                precision.counted.learn(frame.site());
            }
            throw new Precision.Restart();
        }
        frame.unrolled.put(loop.head(), next);
        return next;
    }

    /** A loop of the subject that data ends has the property at its head, even where it never turns. */
    static void cutIfLeftOnData(Machine machine, Workspace workspace) {
        Frame frame = machine.top();
        if (machine.frames.size() > 1
                || machine.isConcrete()
                || workspace.form() == Usage.CLASS
                || !workspace.client().calls().contains(frame.code.method())) {
            return;
        }
        for (Loop loop : frame.code.loops()) {
            Turn now = frame.unrolled.get(loop.head());
            if (now != null
                    && now.evidence() == Evidence.DATA
                    && loop.exits().contains(frame.position)
                    && loop.counterExits().isEmpty()
                    && workspace.precision().cut.learn(new Origin.Site(null, frame.code, loop.head()))) {
                throw new Precision.Restart();
            }
        }
    }

    /** The current statement is a jump. One way out that depends on data makes the count do so, unless a counter limits it. */
    static void noteJump(Frame frame, boolean isConstant) {
        for (Loop loop : frame.code.loops()) {
            Turn now = frame.unrolled.get(loop.head());
            if (now != null && loop.exits().contains(frame.position)) {
                Evidence evidence = !isConstant
                        ? Evidence.DATA
                        : loop.counterExits().contains(frame.position) ? Evidence.COUNTER : Evidence.CONSTANTS;
                frame.unrolled.put(
                        loop.head(),
                        new Turn(
                                now.turns(),
                                now.symbolicTurns(),
                                now.steps(),
                                Comparators.max(now.evidence(), evidence)));
            }
        }
    }
}
