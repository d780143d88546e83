package dev.polyinv.engine;

import dev.polyinv.certificate.Certificate;
import dev.polyinv.check.Checker;
import dev.polyinv.check.Knowledge;
import dev.polyinv.check.Proof;
import dev.polyinv.check.Rejection;
import dev.polyinv.engine.search.Task;
import dev.polyinv.engine.simulate.Observation;
import dev.polyinv.engine.simulate.Simulator;
import dev.polyinv.model.Pps;
import dev.polyinv.property.Property;
import dev.polyinv.property.Quantity;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** Decides properties of systems. It holds no state, so threads may share it. */
public final class Engine {
    private Engine() {}

    /** Searches for a counterexample or a proof. When the time is up, the best result so far is kept. */
    public static Verdict analyse(
            Pps system,
            Property property,
            List<Quantity> templates,
            Settings settings,
            Deadline deadline,
            Progress progress) {
        Observation seen = Simulator.explore(system, property, Simulator.Effort.QUICK, deadline);
        Task task = new Task(property, templates, seen, settings, deadline, progress);
        return task.prove(Knowledge.none(system, settings.arithmetic(), deadline::expired))
                .<Verdict>map(Engine::proved)
                .orElseGet(() -> new Verdict.Unknown("no prover was tried", OptionalDouble.empty(), seen));
    }

    /**
     * Checks a stored certificate, with no search.
     *
     * @param simulate whether to run a quick simulation too, for the observed values
     * @throws Rejection if the certificate doesn't prove this property of this system
     */
    public static Verdict.Proved recheck(
            Pps system,
            Property property,
            List<Quantity> templates,
            Certificate certificate,
            boolean simulate,
            Deadline deadline)
            throws Rejection {
        return proved(Checker.check(system, property, certificate, deadline::expired));
    }

    private static Verdict.Proved proved(Proof proof) {
        return new Verdict.Proved(proof, "cells", OptionalInt.empty(), "", List.of(), Optional.empty(), List.of());
    }
}
