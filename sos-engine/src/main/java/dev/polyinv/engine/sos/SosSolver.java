package dev.polyinv.engine.sos;

import dev.polyinv.engine.Deadline;
import dev.polyinv.engine.sdp.Goal;

/** Solves SOS programs. Keep one for a whole search: it reuses bases and sample points. Safe for several threads. */
public final class SosSolver {
    public SosResult solve(SosProgram program, Goal goal, Deadline deadline) {
        throw new UnsupportedOperationException("the interior-point method is not written yet");
    }
}
