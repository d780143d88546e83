package dev.polyinv.engine.export;

import dev.polyinv.engine.Deadline;
import dev.polyinv.engine.Progress;
import dev.polyinv.engine.Settings;
import dev.polyinv.engine.global.PublishedProgram;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.engine.sos.SdpaFormat;
import dev.polyinv.engine.sos.SosProgram;
import dev.polyinv.engine.sos.TooManyMonomialsException;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import java.io.IOException;
import java.util.List;

/** The SDP of a property, under the settings' program and degree. */
public final class SdpExport {
    /** The lowest degree in the paper's tables. */
    private static final int DEFAULT_DEGREE = 4;

    private SdpExport() {}

    /** The property has no SDP. The message says why, for users. */
    public static final class NoProgramException extends Exception {
        private static final long serialVersionUID = 1;

        NoProgramException(String reason) {
            super(reason);
        }
    }

    /** Writes the program in SDPA's sparse format. */
    public static void write(Pps system, Property property, Settings settings, Deadline deadline, Appendable out)
            throws NoProgramException, IOException {
        try {
            SdpaFormat.write(program(system, property, settings, deadline), out);
        } catch (TooManyMonomialsException tooLarge) {
            throw new NoProgramException(String.valueOf(tooLarge.getMessage()));
        }
    }

    public static SosProgram program(Pps system, Property property, Settings settings, Deadline deadline)
            throws NoProgramException {
        Observation seen = Simulator.explore(system, property, Simulator.Effort.QUICK, deadline);
        Task task = new Task(property, List.of(), seen, settings, deadline, Progress.SILENT);
        int degree = settings.degree() > 0 ? Math.max(2, settings.degree() / 2 * 2) : DEFAULT_DEGREE;
        return PublishedProgram.of(system, task, degree)
                .orElseThrow(() -> new NoProgramException(PublishedProgram.NOT_POLYNOMIAL))
                .toSos();
    }
}
