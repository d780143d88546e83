package dev.polyinv.engine.export;

import dev.polyinv.check.Knowledge;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.box.BoxProver;
import dev.polyinv.engine.global.PublishedProgram;
import dev.polyinv.engine.sdp.StoppingRule;
import dev.polyinv.engine.sdp.Termination;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.engine.sos.MemoryPool;
import dev.polyinv.engine.sos.SdpaFormat;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.SosSolver;
import dev.polyinv.engine.sos.TooManyMonomialsException;
import dev.polyinv.engine.sublevel.SublevelProver;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import dev.polyinv.work.Work;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The SDP of a property, under the settings' program and degree. */
public final class SdpExport {
    /** The lowest degree in the paper's tables. */
    private static final int DEFAULT_DEGREE = 4;

    private static final String TOO_LARGE = "the program is too large for any solver; lower --degree";

    private static final String ILL_POSED =
            "the program seems to have no strictly feasible solution, so solvers such as CSDP"
                    + " are likely to fail on it. Try a higher --degree, or the other --program";

    /** A larger program is written without a trial. */
    private static final double TRIAL_WORK = 3.0 * Work.SECOND;

    private static final int TRIAL_ITERATIONS = 30;

    /** A solve that can't get even this near the optimum is held back by the program, and not by rounding. */
    private static final StoppingRule TRIAL =
            StoppingRule.OPTIMUM.withResidual(1e-6).withGap(1e-4);

    private SdpExport() {}

    /** The property has no SDP. The message says why, for users. */
    public static final class NoProgramException extends Exception {
        private static final long serialVersionUID = 1;

        NoProgramException(String reason) {
            super(reason);
        }
    }

    /**
     * Writes the program in SDPA's sparse format.
     *
     * @return a warning for users, if a short trial shows that solvers are likely to fail on it
     */
    public static Optional<String> write(Pps system, Property property, Settings settings, Work work, Appendable out)
            throws NoProgramException, IOException {
        SosProgram program = program(system, property, settings, work);
        try {
            SdpaFormat format = new SdpaFormat(program);
            long bytes = format.bytes();
            if (!MemoryPool.HEAP.couldHold(bytes)) {
                throw new NoProgramException("writing the program " + MemoryPool.shortage(bytes));
            }
            format.write(out);
        } catch (TooManyMonomialsException tooLarge) {
            throw new NoProgramException(TOO_LARGE);
        }
        return warning(program, work.atMost(TRIAL_WORK));
    }

    /** An interior-point method needs a solution strictly inside the cones, and many of these programs have none. */
    private static Optional<String> warning(SosProgram program, Work work) {
        SosSolver solver = new SosSolver();
        if (!work.affords(TRIAL_ITERATIONS * solver.size(program).work())) {
            return Optional.empty();
        }
        Termination outcome = solver.solve(program, TRIAL, work).outcome();
        return outcome == Termination.INFEASIBLE || outcome == Termination.STALLED
                ? Optional.of(ILL_POSED)
                : Optional.empty();
    }

    /** The published program, or the first local program that the search would solve. */
    public static SosProgram program(Pps system, Property property, Settings settings, Work work)
            throws NoProgramException {
        Observation seen = Simulator.explore(system, property, Simulator.Effort.QUICK, work);
        Task task = new Task(property, List.of(), seen, settings, work, Progress.SILENT);
        int degree = settings.degree() > 0 ? Math.max(2, settings.degree() / 2 * 2) : DEFAULT_DEGREE;
        try {
            return settings.program() == Settings.Program.GLOBAL
                    ? global(system, task, degree)
                    : local(Knowledge.none(system, settings.arithmetic(), work), task, degree);
        } catch (TooManyMonomialsException tooLarge) {
            throw new NoProgramException(TOO_LARGE);
        }
    }

    private static SosProgram global(Pps system, Task task, int degree) throws NoProgramException {
        return PublishedProgram.of(system, task, degree)
                .orElseThrow(() -> new NoProgramException(PublishedProgram.NOT_POLYNOMIAL))
                .toSos();
    }

    private static SosProgram local(Knowledge nothing, Task task, int degree) throws NoProgramException {

        return SublevelProver.program(
                        task, BoxProver.fine().attempt(task, nothing).known(), degree)
                .orElseThrow(() -> new NoProgramException(
                        "there is no local program: simulation found no box for it, or the degree is too high."
                                + " Try a lower --degree, or --program global"));
    }
}
